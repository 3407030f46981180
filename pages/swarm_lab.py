"""Tune a particle swarm and watch it converge."""

import streamlit as st

from windcore.analysis import speed
from windcore.distributions.weibull import Weibull
from windcore.figures import speed as speed_figures
from windcore.figures import swarm as figures
from windcore.swarm.schedules import SCHEDULES
from windcore.tables.table import Merit
from windcore.ui import controls, frame, session, show

project = frame.begin("Swarm lab")
settings = project.choices.lab.weibull
main, side = st.columns([3, 1], gap="medium")
with side:
    controls.setting(st.slider, "Particles", "lab.weibull.particles", min_value=2, max_value=200)
    controls.setting(st.slider, "Iterations", "lab.weibull.iterations", min_value=1, max_value=2000)
    for name, parameter in SCHEDULES[settings.schedule].parameters.items():
        controls.linked(
            st.slider,
            parameter.label,
            name,
            settings.values[name],
            lambda value, name=name: session.choose(  # type: ignore[misc]
                {"lab.weibull.parameters": settings.parameters | {name: value}}
            ),
            min_value=0.0,
            max_value=parameter.maximum,
        )
    controls.setting(st.slider, "Seed", "lab.weibull.seed", min_value=0, max_value=100)
with main:
    run = speed.swarm_run(project)
    fit = Weibull(*run.best)
    show.merits(
        [
            Merit("Weibull k · c", f"{fit.k:.3f} · {fit.c:.3f}"),
            Merit("Best cost", f"{run.cost:.4g}"),
            Merit("Time", f"{1000 * run.seconds:.0f} ms"),
        ]
    )
    left, right = st.columns(2)
    with left:
        show.chart(figures.convergence(run), "Convergence")
    with right:
        show.chart(speed_figures.histogram(speed.sample(project), {"Swarm": fit}), "Fitted density")
