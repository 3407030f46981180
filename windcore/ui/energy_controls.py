"""The choices on the Energy page."""

import streamlit as st

from windcore.analysis import energy
from windcore.analysis.inputs import Selection
from windcore.project.model import Project
from windcore.turbines.turbine import Turbine
from windcore.ui import controls, session


def turbine_label(turbine: Turbine) -> str:
    """Maker and model."""
    return f"{turbine.maker} {turbine.name}".strip()


def panel(project: Project) -> None:
    """Turbine, hub height, wind, shear and density."""
    settings, measured = project.choices.energy, Selection.in_view(project).channel.height_m
    labels = {name: turbine_label(turbine) for name, turbine in energy.turbines(settings).items()}
    controls.pick(
        "Turbine",
        "energy.turbine",
        settings.turbine,
        labels,
        lambda name: session.choose(
            {"energy.turbine": name, "energy.curve": 0, "energy.control": None}
        ),
    )
    controls.linked(
        st.number_input,
        "Hub height (m)",
        "energy.hub_height_m",
        measured and (settings.hub_height_m or measured),
        lambda height: session.choose({"energy.hub_height_m": height}),
        min_value=0.1,
        max_value=400.0,
        step=10.0,
        format="%g",
        disabled=measured is None,
        placeholder="Measured height unknown",
    )
    sources = (
        {"best": "Long-term", "measured": "Measured"}
        if project.references
        else {"best": "Measured"}
    )
    controls.choice("Wind", "energy.source", sources)
    controls.setting(
        st.number_input,
        "Air density (kg/m³)",
        "energy.density",
        min_value=0.5,
        max_value=1.8,
        step=0.005,
        format="%.3f",
        placeholder="From the data",
    )
    controls.setting(
        st.number_input,
        "Shear exponent, with one height",
        "shear.exponent",
        min_value=-0.5,
        max_value=1.0,
        format="%.3f",
    )
