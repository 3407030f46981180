"""The choice of shear law, which the Shear and Energy pages share."""

import streamlit as st

from windcore.analysis import shear
from windcore.climate.shear import ROUGHNESS_M
from windcore.project.model import Project
from windcore.ui import controls, session


def law(project: Project) -> None:
    """The law, and its exponent or terrain where it is not fitted."""
    settings, laws = (
        project.choices.shear,
        {"exponent": "Power law, typed", "roughness": "Log law, by terrain"},
    )
    if shear.measured_fit(project):
        laws = {"power": "Power law, fitted", "log": "Log law, fitted", **laws}
    current = (
        settings.law
        if settings.law in laws
        else {"power": "exponent", "log": "roughness"}[settings.law]
    )
    controls.pick(
        "Shear law", "shear.law", current, laws, lambda new: session.choose({"shear.law": new})
    )
    if current == "exponent":
        controls.setting(
            st.number_input,
            "Shear exponent",
            "shear.exponent",
            min_value=-0.5,
            max_value=1.0,
            step=0.01,
            format="%.3f",
        )
    elif current == "roughness":
        terrains = {length: f"{name} ({length:g} m)" for name, length in ROUGHNESS_M.items()}
        controls.choice(
            "Terrain",
            "shear.roughness_m",
            {settings.roughness_m: f"{settings.roughness_m:g} m"} | terrains,
        )
