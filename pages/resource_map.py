"""The wind resource everywhere in a region, from a few masts."""

from collections.abc import Callable

import streamlit as st

from windcore.analysis import resource_map
from windcore.analysis.resource_map import CAVEAT, LAYERS, ResourceMap
from windcore.exports.csv import frame_csv
from windcore.exports.raster import ascii_grid
from windcore.figures import resource_map as figures
from windcore.tables import resource_map as tables
from windcore.ui import controls, frame, map_inputs, session, show, waiting

project = frame.begin("Resource map", picker=False)
result: ResourceMap | None = None


def view(found: ResourceMap) -> None:
    controls.choice("Layer", "map.layer", {key: layer.label for key, layer in LAYERS.items()})
    heights, search = found.region.mesh[2], found.settings
    with st.container(gap=None):
        if heights.high > heights.low:
            limits = {
                "min_value": heights.low,
                "max_value": heights.high,
                "step": 0.5,
                "format": "%g",
            }
            controls.linked(
                st.slider,
                "Height (m)",
                "map height",
                found.height_m,
                lambda z: session.choose({"map.height_m": z}),
                **limits,
            )
        limits = {
            "min_value": 0.01,
            "max_value": max(search.p.high, found.p, 3.0),
            "format": "%.2f",
        }
        controls.linked(
            st.slider,
            "Exponent p",
            "map p",
            max(found.p, 0.01),
            lambda p: session.choose({"map.own": (found.s, p)}),
            **limits,
        )
        limits = {"min_value": 0.0, "max_value": max(search.s.high, found.s, 5.0), "format": "%.2f"}
        controls.linked(
            st.slider,
            "Smoothing s (m)",
            "map s",
            found.s,
            lambda s: session.choose({"map.own": (s, found.p)}),
            **limits,
        )
    with st.popover("Export", icon=":material/download:", width="stretch"):
        show.download("Mesh as CSV", lambda: frame_csv(found.mesh()), "Resource mesh", "csv")
        show.download(
            "Layer as ESRI ASCII grid",
            lambda: ascii_grid(found),
            f"{found.settings.layer} {found.height_m:g} m",
            "asc",
        )


def plan(found: ResourceMap) -> None:
    left, middle, right = st.columns([9, 4, 4])
    clicked = st.session_state.get("map click", {}).get("selection", {}).get("points")
    x, y = (clicked[-1]["x"], clicked[-1]["y"]) if clicked else found.region.masts.mean(axis=0)
    with left:
        show.chart(
            figures.contour(found),
            "Resource map",
            370,
            key="map click",
            on_select="rerun",
            selection_mode="points",
        )
    with middle:
        show.chart(figures.profile(found, x, y), "Vertical profile", 345)
    with right:
        view(found)
    show.notes(
        ["Triangles are masts, and grey is extrapolated. Click the map for a profile there."]
    )


def stack(found: ResourceMap) -> None:
    left, right = st.columns([13, 4])
    with left:
        show.chart(figures.slices(found), "Resource slices", 380)
    with right:
        view(found)


def search(found: ResourceMap) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        by_error = (
            controls.buttons(
                "Show",
                options=["Spread", "Mean error"],
                default="Spread",
                label_visibility="collapsed",
            )
            != "Spread"
        )
        show.chart(figures.search(found, by_error), "Search", 320)
    with right:
        show.table(tables.best(found), height=270)
        limits = {"min_value": 0.1, "max_value": 100.0, "step": 1.0, "format": "%g", "width": 220}
        controls.setting(
            st.number_input, "Tolerance on the extremes (%)", "map.tolerance_percent", **limits
        )


def when_ready(tab: Callable[[ResourceMap], object]) -> Callable[[], object]:
    return lambda: result and tab(result)


with st.container(), show.guarded():
    if waiting.result("Search", resource_map.saved_search(project)):
        found = ResourceMap(project)
        show.merits(tables.merits(found))
        show.verdict(found.verdict)
        show.cautions(found.warnings)
        result = found
show.tabs(
    "resource_map",
    {
        "Map": when_ready(plan),
        "3D slices": when_ready(stack),
        "Search": when_ready(search),
        "Validation": when_ready(lambda found: show.table(tables.validation(found))),
        "Points": lambda: map_inputs.points(project),
        "Terrain": lambda: map_inputs.ground(project),
        "Ranges": lambda: map_inputs.ranges(project),
    },
)
if project.choices.map.own:
    st.button("Use the search's s and p", on_click=session.choose, args=({"map.own": None},))
show.notes([*(result.notes if result else ()), CAVEAT])
