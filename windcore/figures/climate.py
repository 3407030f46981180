"""Roses and profiles."""

import pandas as pd
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from windcore.circular import compass_point
from windcore.climate.rose import Rose
from windcore.climate.seasons import MONTH_NAMES
from windcore.figures import theme


def rose(result: Rose, by_energy: bool = False) -> go.Figure:
    """Petals stacked by speed band, as percentages of the time or of the wind's energy."""
    shares = result.energy_percent if by_energy else result.time_percent
    colours = sample_colorscale(theme.SCALE, [0.1 + 0.17 * i for i in range(shares.shape[1])])
    petals = [
        go.Barpolar(
            r=shares[:, i],
            theta=result.centres_deg,
            width=0.92 * 360 / len(shares),
            name=band,
            marker={"color": colours[i], "line": {"width": 0}},
            customdata=[compass_point(centre) for centre in result.centres_deg],
            hovertemplate=f"%{{customdata}}, {band} m/s: %{{r:.1f}} %<extra></extra>",
        )
        for i, band in enumerate(result.band_labels)
    ]
    title = f"% of {'energy' if by_energy else 'time'}<br>by m/s"
    return theme.polar(
        *petals, suffix=" %", legend={"title": {"text": title}, "traceorder": "reversed"}
    )


def monthly(table: pd.DataFrame) -> go.Figure:
    """Mean speed by calendar month."""
    bars = go.Bar(
        x=[MONTH_NAMES[month - 1] for month in table.index],
        y=table["mean"],
        marker={"color": theme.BLUE},
        hovertemplate="%{x}: %{y:.2f} m/s<extra></extra>",
    )
    return theme.figure("Month", "Mean speed (m/s)", bars)


def hourly(table: pd.DataFrame) -> go.Figure:
    """Mean speed by hour of the day."""
    line = go.Scatter(
        x=table.index,
        y=table["mean"],
        mode="lines+markers",
        line=theme.line_style(0),
        hovertemplate="%{x}:00: %{y:.2f} m/s<extra></extra>",
    )
    return theme.figure("Hour of day (local time)", "Mean speed (m/s)", line, xaxis={"dtick": 3})
