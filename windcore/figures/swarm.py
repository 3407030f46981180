"""The course of a swarm."""

import numpy as np
import plotly.graph_objects as go

from windcore.figures import theme
from windcore.swarm.engine import SwarmRun


def convergence(run: SwarmRun) -> go.Figure:
    """The best cost after each iteration."""
    line = go.Scatter(x=np.arange(len(run.history)), y=run.history[:, 0], line=theme.line_style(0))
    return theme.figure(
        "Iteration", "Best cost", line, yaxis={"type": "log", "exponentformat": "power"}
    )
