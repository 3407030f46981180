"""The charts that windcore's own scripts draw on a canvas: a swarm's run, and Explore's series."""

from collections.abc import Callable
from functools import cache
from typing import Any

import pandas as pd
import streamlit as st
from pydantic_core import to_json

from windcore.checks import Span
from windcore.figures.scenes import Scene
from windcore.paths import ASSETS


@cache
def _sources(name: str) -> tuple[str, ...]:
    """A view's markup, its styles, and its script after the one that the views share."""
    html, css, script = (
        (ASSETS / name / f"{name}.{extension}").read_text(encoding="utf-8")
        for extension in ("html", "css", "js")
    )
    return html, css, (ASSETS / "canvas.js").read_text(encoding="utf-8") + script


def _show(name: str, scene: Scene, **callbacks: Any) -> None:
    html, css, script = _sources(name)
    component = st.components.v2.component(f"windcore_{name}", html=html, css=css, js=script)
    # As bytes, since Streamlit would encode these thousands of numbers twice, and more slowly.
    component(data=to_json(scene, inf_nan_mode="null"), key=name, **callbacks)


def player(scene: Scene, run_id: str) -> None:
    """Play a run from its first frame. Playing and scrubbing never call the server.

    Args:
        scene: From `figures.playback`.
        run_id: Names the run. The playback begins again whenever this changes.
    """
    _show("player", scene | {"id": run_id})


def timeline(scene: Scene, selected: Span | None, on_drag: Callable[[Span], object]) -> None:
    """Show stacked time series, across which a period can be dragged.

    Args:
        scene: From `figures.timeline`.
        selected: A period to show as selected.
        on_drag: Called with each period that is dragged, to the second.
    """

    def dragged() -> None:
        if ends := st.session_state["timeline"].get("dragged"):
            start, stop = (pd.Timestamp(round(end), unit="s") for end in ends)
            on_drag((start, stop))

    seconds = selected and [time.timestamp() for time in selected]
    _show("timeline", scene | {"selected": seconds}, on_dragged_change=dragged)
