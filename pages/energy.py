"""A turbine's annual energy at this site."""

import streamlit as st

from windcore.analysis import energy, hub
from windcore.figures import energy as figures
from windcore.tables import energy as tables
from windcore.ui import energy_controls, frame, show, waiting

project = frame.begin("Energy")
headline = st.container()
main, side = st.columns([3, 1], gap="medium")
with side:
    energy_controls.panel(project)
with main:
    if not hub.uses_long_term(project) or waiting.for_long_term(project):
        result = energy.energy(project)
        with headline:
            show.merits(tables.merits(result))
            show.notes(f"{name}: {words}." for name, words in tables.basis(result).items())
        show.chart(figures.curve_and_yield(result), "Energy by speed")
        show.warnings(result.warnings)
