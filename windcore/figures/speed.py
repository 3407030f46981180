"""Speed distributions."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from windcore.distributions.histogram import SpeedSample
from windcore.distributions.weibull import SpeedModel
from windcore.figures import theme

DENSITY_AXIS = "Share of time (% per m/s)"


def observed_bars(sample: SpeedSample) -> go.Bar:
    """The histogram of the speeds above zero."""
    return go.Bar(
        x=sample.centres,
        y=100 * sample.density,
        width=0.94 * np.diff(sample.edges),
        name="Observed",
        marker={"color": theme.tint(theme.GREY, 0.5)},
        hovertemplate="%{x:.1f} m/s: %{y:.2f} %<extra></extra>",
    )


def histogram(sample: SpeedSample, models: Mapping[str, SpeedModel]) -> go.Figure:
    """The observed density with each model's curve; the first is drawn boldest."""
    speeds = np.linspace(sample.centres[0] / 4, sample.edges[-1], 200)
    curves = [
        go.Scatter(
            x=speeds,
            y=100 * model.pdf(speeds),
            name=name,
            line=theme.line_style(i, 1.6 if i else 3),
            hovertemplate="%{x:.1f} m/s: %{y:.2f} %",
        )
        for i, (name, model) in enumerate(models.items())
    ]
    side = {
        "orientation": "v",
        "x": 1,
        "xanchor": "right",
        "y": 1,
        "yanchor": "top",
        "bgcolor": theme.CLEAR,
    }
    return theme.figure(
        theme.SPEED_AXIS,
        DENSITY_AXIS,
        observed_bars(sample),
        *curves,
        legend=side,
        yaxis={"range": [0, 118 * sample.density.max()]},
    )
