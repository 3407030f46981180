"""A swarm's run as one animated figure. Its frames travel with it, so it plays in the browser.

The figure is assembled from plain dictionaries and not validated: validating eighty frames would
take longer than the run, and it is redrawn at every move of a slider. It holds only
scatter traces, the one kind that Plotly animates without redrawing the whole figure.
"""

import base64
import io
from collections.abc import Callable
from typing import Any

import numpy as np
import plotly.graph_objects as go
from PIL import Image
from plotly.colors import hex_to_rgb

from windcore.distributions.directions import DirectionSample
from windcore.distributions.histogram import SpeedSample
from windcore.distributions.von_mises import VonMisesMixture
from windcore.distributions.weibull import Weibull
from windcore.figures import theme
from windcore.figures.swarm import sampled
from windcore.station import Floats
from windcore.swarm.engine import SwarmRun

Spec = dict[str, Any]
_TOP, _BOTTOM = [0.47, 1.0], [0.0, 0.27]
_MAX_DOTS = 200


def _values(array: Any, decimals: int = 3) -> list[float]:
    return np.round(array, decimals).tolist()


def _on(panel: int, /, **trace: Any) -> Spec:
    suffix = str(panel) * (panel > 1)
    return {
        "type": "scatter",
        "xaxis": f"x{suffix}",
        "yaxis": f"y{suffix}",
        "showlegend": False,
        **trace,
    }


def _axes(panel: int, across: list[float], up: list[float], x: Spec, y: Spec) -> Spec:
    suffix = str(panel) * (panel > 1)

    def axis(own: Spec, domain: list[float], anchor: str) -> Spec:
        title = {"text": own.pop("title", ""), "font": {"size": 13}, "standoff": 6}
        style = {
            "gridcolor": theme.GRID,
            "zeroline": False,
            "tickfont": {"size": 12},
            "title": title,
        }
        return {"domain": domain, "anchor": anchor, **style, **own}

    return {
        f"xaxis{suffix}": axis(x, across, f"y{suffix}"),
        f"yaxis{suffix}": axis(y, up, f"x{suffix}"),
    }


def _picture(costs: Floats) -> str:
    """Bands of equal ratio in cost, as a PNG."""
    logs = np.log(np.clip(costs, 1e-12, np.quantile(costs, 0.85)))
    level = np.floor(9 * (logs - logs.min()) / (np.ptp(logs) or 1.0))[::-1]
    pixels = np.empty((*level.shape, 4), dtype=np.uint8)
    pixels[..., :3], pixels[..., 3] = hex_to_rgb(theme.BLUE), 250 - 26 * level
    Image.fromarray(pixels).save(file := io.BytesIO(), "png")
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"


def weibull(run: SwarmRun, sample: SpeedSample, landscape: Floats) -> go.Figure:
    """Particles over the cost landscape, darker where lower, beside the best density so far."""
    speeds = np.linspace(sample.centres[0] / 4, sample.edges[-1], 60)

    def scene(particles: Floats, best: Floats) -> list[Spec]:
        return [
            {"x": _values(particles[:_MAX_DOTS, 0], 2), "y": _values(particles[:_MAX_DOTS, 1], 2)},
            {"x": [float(best[0])], "y": [float(best[1])]},
            {"y": _values(100 * Weibull(*best).pdf(speeds), 2)},
        ]

    box = {"range": [0, 20], "showgrid": False}
    stage = _axes(
        1, [0, 0.44], _TOP, {"title": "Shape k", **box}, {"title": "Scale c (m/s)", **box}
    )
    place = {
        "xref": "x",
        "yref": "y",
        "x": 0,
        "y": 20,
        "sizex": 20,
        "sizey": 20,
        "sizing": "stretch",
    }
    stage["images"] = [{"source": _picture(landscape), "layer": "below", **place}]
    fit = (sample.edges, sample.density, speeds, {"title": theme.SPEED_AXIS}, "% per m/s")
    return _animated(run, [], stage, fit, scene)


def direction(run: SwarmRun, sample: DirectionSample) -> go.Figure:
    """Components moving round the compass, further out the narrower they are."""
    bearings = np.linspace(sample.edges_deg[0], sample.edges_deg[-1], 121)
    ring = np.radians(np.arange(0, 361, 6))
    faint = {"mode": "lines", "line": {"color": theme.GRID, "width": 1.5}, "hoverinfo": "skip"}
    compass = [
        _on(1, x=_values(r * np.sin(ring)), y=_values(r * np.cos(ring)), **faint) for r in (0.25, 1)
    ]
    compass.append(
        _on(
            1,
            x=[0, 1.14, 0, -1.14],
            y=[1.14, 0, -1.14, 0],
            text=list("NESW"),
            mode="text",
            hoverinfo="skip",
        )
    )

    def places(points: Floats) -> Spec:
        mean, kappa, _ = points.reshape(len(points), 3, -1).transpose(1, 0, 2).reshape(3, -1)
        radius = 0.25 + 0.75 * np.log1p(700 * kappa) / np.log1p(sample.max_kappa)
        return {
            "x": _values(radius * np.sin(2 * np.pi * mean), 2),
            "y": _values(radius * np.cos(2 * np.pi * mean), 2),
        }

    def scene(particles: Floats, best: Floats) -> list[Spec]:
        model = VonMisesMixture.from_point(best)
        sizes = {"marker": {"size": _values(6 + 26 * np.sqrt(model.weight), 0)}}
        shown = particles[: _MAX_DOTS // len(model.weight)]
        return [
            places(shown),
            places(best[np.newaxis]) | sizes,
            {"y": _values(100 * model.pdf(bearings))},
        ]

    bare = {"range": [-1.25, 1.25], "showgrid": False, "showticklabels": False}
    across = {"title": "Size: weight. Distance out: κ", **bare}
    stage = _axes(1, [0, 0.44], _TOP, across, {"scaleanchor": "x", **bare})
    fit = (
        sample.edges_deg,
        sample.density,
        bearings,
        {"title": "Direction (°)", "dtick": 90},
        "% per degree",
    )
    return _animated(run, compass, stage, fit, scene)


def _animated(
    run: SwarmRun,
    backdrop: list[Spec],
    stage: Spec,
    fit: tuple[Floats, Floats, Floats, Spec, str],
    scene: Callable[[Floats, Floats], list[Spec]],
) -> go.Figure:
    edges, density, curve_x, fit_axis, unit = fit
    shown = sampled(run.history, 120)
    # The start is drawn with the first iteration, since a logarithmic axis has no zero.
    x, history = np.maximum(shown, 1).tolist(), np.maximum(run.history, 1e-12)
    still = [
        *backdrop,
        _on(
            2,
            x=_values(edges),
            y=_values(100 * np.r_[density, density[-1]]),
            mode="lines",
            line={"shape": "hv", "width": 0},
            fill="tozeroy",
            fillcolor=theme.tint(theme.GREY, 0.45),
            name="Observed",
        ),
        _on(
            3,
            x=x,
            y=history[shown, 0].tolist(),
            mode="lines",
            line=theme.line_style(0, 2),
            name="Best cost",
        ),
        _on(
            4,
            x=x,
            y=history[shown, 1].tolist(),
            mode="lines",
            line=theme.line_style(0, 2),
            name="Diversity",
        ),
        *(
            _on(
                5,
                x=x,
                y=_values(history[shown, 2 + i]),
                mode="lines",
                name=name,
                showlegend=True,
                line=theme.line_style(2 + i, 2) | {"dash": dash},
            )
            for i, (name, dash) in enumerate({"w": "solid", "c₁": "dash", "c₂": "dot"}.items())
        ),
    ]
    cursor = {
        "mode": "markers",
        "marker": {"color": theme.ORANGE, "size": 9},
        "hoverinfo": "skip",
        "cliponaxis": False,
    }
    moving = [
        _on(
            1,
            mode="markers",
            marker={"color": theme.RED, "size": 6, "opacity": 0.7},
            name="Particle",
        ),
        _on(
            1,
            mode="markers",
            marker={"color": theme.ORANGE, "size": 13, "opacity": 0.9},
            name="Best",
        ),
        _on(2, x=_values(curve_x), mode="lines", line=theme.line_style(1, 3), name="Fit"),
        *(_on(panel, **cursor) for panel in (3, 4, 5)),
    ]
    frames: list[Spec] = []
    for j, particles, best in zip(
        run.frame_iterations.tolist(), run.frames, run.frame_best, strict=True
    ):
        marks = [
            {"x": [max(j, 1)] * len(row), "y": row.tolist()} for row in np.split(history[j], [1, 2])
        ]
        traces = list(range(len(still), len(still) + len(moving)))
        frames.append({"name": str(j), "data": [*scene(particles, best), *marks], "traces": traces})
    final = [
        theme.merged(style, last) for style, last in zip(moving, frames[-1]["data"], strict=True)
    ]
    steps = {
        "title": "Iteration",
        **theme.LOG_AXIS,
        "range": [0, float(np.log10(max(run.iterations, 2)))],
    }
    layout = {
        **stage,
        **_axes(
            2, [0.56, 1], _TOP, fit_axis, {"title": unit, "range": [0, 125 * float(density.max())]}
        ),
        **_axes(3, [0, 0.25], _BOTTOM, dict(steps), {"title": "Best cost", **theme.LOG_AXIS}),
        **_axes(4, [0.38, 0.63], _BOTTOM, dict(steps), {"title": "Diversity", **theme.LOG_AXIS}),
        **_axes(
            5, [0.73, 1], _BOTTOM, dict(steps), {"title": "Coefficients", "rangemode": "tozero"}
        ),
        **_player([frame["name"] for frame in frames]),
        "legend": {
            "orientation": "h",
            "x": 1,
            "xanchor": "right",
            "y": 0.27,
            "yanchor": "bottom",
            "bgcolor": theme.CLEAR,
            "font": {"size": 12},
        },
        "margin": {"l": 60, "r": 12, "t": 8, "b": 92},
        "height": 480,
    }
    return go.Figure(
        {"data": [*still, *final], "layout": layout, "frames": frames}, _validate=False
    )


def _player(names: list[str]) -> Spec:
    def timing(milliseconds: int) -> Spec:
        frame = {"duration": milliseconds, "redraw": False}
        return {
            "mode": "immediate",
            "fromcurrent": True,
            "frame": frame,
            "transition": {"duration": 0},
        }

    buttons = [
        {"label": "Play", "method": "animate", "args": [None, timing(130)]},
        {"label": "Pause", "method": "animate", "args": [[None], timing(0)]},
    ]
    below = {"y": -0.15, "yanchor": "top", "xanchor": "left"}
    dressed = {
        "bgcolor": "#e8eef3",
        "bordercolor": theme.GREY,
        "font": {"color": "#1b2733", "size": 13},
    }
    slider = {
        "active": len(names) - 1,
        "steps": [
            {"label": name, "method": "animate", "args": [[name], timing(0)]} for name in names
        ],
        "currentvalue": {"visible": False},
        "font": {"size": 11},
        "ticklen": 0,
        "minorticklen": 0,
        "pad": {"t": 0, "b": 0},
        "bgcolor": theme.GREY,
        "borderwidth": 0,
        "transition": {"duration": 0},
    }
    return {
        "updatemenus": [
            {
                "type": "buttons",
                "direction": "left",
                "buttons": buttons,
                "showactive": False,
                "x": -0.06,
                **below,
                **dressed,
            }
        ],
        "sliders": [{**slider, "x": 0.16, "len": 0.84, **below}],
    }
