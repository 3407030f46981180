"""A von Mises mixture of the wind's direction."""

import streamlit as st

from windcore.analysis import direction, inputs
from windcore.distributions.direction_fits import LABELS
from windcore.distributions.directions import PRESETS
from windcore.figures import direction as figures
from windcore.tables import direction as tables
from windcore.ui import controls, frame, lab_controls, session, show, waiting

project = frame.begin("Direction")
inputs.directed(inputs.wind(project))
settings = project.choices.direction


def mixture() -> None:
    left, right = st.columns([5, 3])
    with left:
        models = {"Swarm's fit": fit.model, "Starting estimate": result.start.model}
        show.chart(figures.flat(result.sample, models, fit.model), "Direction mixture", 350)
    with right:
        show.chart(figures.polar(result.sample, fit.model), "Direction compass", 350)


def components() -> None:
    for column, (title, own) in zip(
        st.columns(2), {"Swarm's fit": fit, "Starting estimate": result.start}.items(), strict=True
    ):
        with column:
            st.markdown(f"**{title}**")
            show.table(tables.components(own, title))


def methods() -> None:
    models = {LABELS[key]: own.model for key, own in result.fits.items()}
    show.chart(figures.flat(result.sample, models), "Direction methods", 280)
    show.table(tables.methods(result))


def multiples(grouping: direction.Grouping) -> None:
    with st.spinner("Fitting"):
        groups = direction.by_group(project, grouping)
    show.chart(figures.multiples(groups), f"Direction by {grouping}")
    show.notes(
        ["North is up, and all share one scale. Each is fitted by expectation maximisation."]
    )


with st.container():
    if found := waiting.result("Direction fit", direction.saved_fits(project)):
        result, fit = found, found.fits["pso"]
        show.merits(tables.merits(result, settings.components is None))
        show.verdict(direction.verdict(fit, result.sample))
        show.tabs(
            "direction",
            {
                "Mixture": mixture,
                "Components": components,
                "Methods": methods,
                "By month": lambda: multiples("month"),
                "By year": lambda: multiples("year"),
            },
        )
        show.notes([f"{result.sample.usage}.", *result.sample.notes])
with st.container(horizontal=True, vertical_alignment="bottom"):
    controls.pick(
        "Preset",
        "direction.preset",
        settings.preset,
        {"default": "Default", "thesis": "Sandoval's thesis"},
        lambda preset: session.choose({"direction": PRESETS[preset]}),
        controls.buttons,
    )
    lab_controls.components("direction", width=160)
    show.link("swarm_lab", "Tune the swarm in the lab")
