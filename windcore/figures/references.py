"""The references beside the site."""

import pandas as pd
import plotly.graph_objects as go

from windcore.figures import theme


def lines(table: pd.DataFrame, x: str, y: str) -> go.Figure:
    """A line for each column."""
    traces = [
        go.Scatter(
            x=table.index,
            y=values,
            name=theme.plain(str(name)),
            mode="lines+markers",
            line=theme.line_style(i, 2),
            marker={"size": 5},
            yhoverformat=".3f",
        )
        for i, (name, values) in enumerate(table.items())
    ]
    return theme.figure(x, y, *traces, showlegend=True)


def correlation_matrix(matrix: pd.DataFrame) -> go.Figure:
    """Pearson's r between every two stations."""
    names = [theme.plain(name) for name in matrix.index]
    cells = go.Heatmap(
        z=matrix,
        x=names,
        y=names,
        zmin=0.4,
        zmax=1,
        xgap=2,
        ygap=2,
        colorscale="Blues",
        showscale=False,
        texttemplate="%{z:.2f}",
        hovertemplate="%{y} and %{x}: %{z:.3f}<extra></extra>",
    )
    plain = {"type": "category", "showgrid": False}
    return theme.figure(
        "", "", cells, xaxis=plain, yaxis=plain | {"autorange": "reversed"}, margin={"t": 8}
    )
