"""The evidence for a long-term estimate."""

import numpy as np
import plotly.graph_objects as go

from windcore.figures import theme
from windcore.mcp.compare import Comparison
from windcore.mcp.methods import label

_POINTS = 3000


def trade_off(comparison: Comparison, chosen: str | None) -> go.Figure:
    """Hourly error beside the error in energy, for every method, best first."""
    scores = comparison.scores
    names = [label(key) for key in scores]
    colours = [theme.ORANGE if key == chosen else theme.BLUE for key in scores]

    def bars(values: list[float], axis: str, form: str) -> go.Bar:
        return go.Bar(
            x=values,
            y=names,
            xaxis=axis,
            orientation="h",
            marker={"color": colours},
            text=[form.format(value) for value in values],
            textposition="outside",
            cliponaxis=False,
            hoverinfo="skip",
        )

    errors, energies = (
        [s.mae for s in scores.values()],
        [s.energy_error_percent for s in scores.values()],
    )
    reach = 1.3 * max(np.nan_to_num(np.abs(energies)).max(), 1.0)
    return theme.figure(
        "Mean absolute error (m/s)",
        "",
        bars(errors, "x", "{:.3f}"),
        bars(energies, "x2", "{:+.1f}"),
        xaxis={"domain": [0, 0.47], "range": [0, 1.2 * max(errors) or 1]},
        xaxis2={
            "domain": [0.53, 1],
            "title": {"text": "Error in energy (%)"},
            "range": [-reach, reach],
            "zeroline": True,
            "zerolinecolor": theme.GREY,
        },
        yaxis={"autorange": "reversed", "dtick": 1},
        showlegend=False,
        margin={"t": 8},
        height=max(330, 24 * len(names) + 70),
    )


def scatter(comparison: Comparison, key: str) -> go.Figure:
    """Held-out predictions against observations, for an even sample of the rows."""
    every = max(len(comparison.observed) // _POINTS, 1)
    x, y = comparison.observed[::every], comparison.held_out[key][::every]
    top = float(np.nanmax([x, y]))
    return theme.figure(
        "Observed (m/s)",
        "Predicted (m/s)",
        go.Scatter(
            x=x, y=y, mode="markers", marker={"size": 4, "color": theme.tint(theme.BLUE, 0.4)}
        ),
        go.Scatter(x=[0, top], y=[0, top], mode="lines", line={"color": theme.ORANGE, "width": 2}),
        showlegend=False,
    )
