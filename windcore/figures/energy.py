"""A turbine's curve and its energy."""

import numpy as np
import plotly.graph_objects as go

from windcore.analysis.energy import Energy
from windcore.energy.annual import HOURS_PER_YEAR
from windcore.figures import theme


def curve_and_yield(energy: Energy) -> go.Figure:
    """Gross energy from each 1 m/s of wind, under the power curve at the site's mean density."""
    wind, machine = energy.hub.wind, energy.machine
    edges = np.arange(np.ceil(machine.curve.operating_range[1]) + 3)
    shares = (energy.hub.weights.weights * energy.power_kw)[wind.valid]
    yields = np.histogram(wind.speed[wind.valid], edges, weights=shares)[0] * HOURS_PER_YEAR / 1000
    speeds = np.linspace(0, edges[-1], 400)
    return theme.figure(
        "Wind speed at hub height (m/s)",
        "Gross energy (MWh a year)",
        go.Bar(
            x=edges[:-1] + 0.5,
            y=yields,
            name="Energy",
            marker={"color": theme.BLUE},
            yhoverformat=",.0f",
        ),
        go.Scatter(
            x=speeds,
            y=machine.power(speeds, energy.hub.mean_density),
            name="Power curve at site density",
            yaxis="y2",
            line=theme.line_style(1),
            hovertemplate="%{x:.1f} m/s: %{y:,.0f} kW<extra></extra>",
        ),
        yaxis={"rangemode": "tozero"},
        yaxis2=theme.second_axis("Power (kW)"),
    )
