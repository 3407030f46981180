"""Tune a particle swarm, play its run, and race the schedules."""

import streamlit as st

from windcore.analysis import direction, lab, speed
from windcore.figures import playback
from windcore.figures import swarm as figures
from windcore.station import Floats
from windcore.tables import swarm as tables
from windcore.ui import controls, frame, lab_controls, session, show, waiting
from windcore.ui.player import player

_MOST_PINS = 6

project = frame.begin("Swarm lab")
settings = project.choices.lab
swarm, pins = project.choices.at(settings.swarm_path), settings.pinned.get(settings.problem, ())
main, side = st.columns([3, 1], gap="medium")
with side:
    lab_controls.panel(project)


def so_far(history: Floats) -> None:
    show.chart(figures.convergence({"Running": history}), "Convergence so far")


def pin(*swarms: object) -> None:
    session.choose({"lab.pinned": settings.pinned | {settings.problem: swarms[-_MOST_PINS:]}})


def pin_button() -> None:
    done, more = swarm in pins, (*pins, swarm)
    st.button("Pin this run", icon=":material/keep:", disabled=done, on_click=pin, args=more)


def adopt() -> None:
    if settings.problem == "weibull":
        session.choose({"speed.swarm": swarm, "speed.model": "pso"})
    else:
        session.choose({"direction": settings.direction})


def play() -> None:
    if isinstance(task, speed.Speeds):
        scene = playback.weibull(run, speed.sample_of(task), lab.landscape(task))
        adopted = (project.choices.speed.swarm, project.choices.speed.model) == (swarm, "pso")
    else:
        scene = playback.direction(run, direction.prepared(task)[0])
        adopted = project.choices.direction == settings.direction
    player(scene, lab.saved_run(task, swarm).key)
    page = "Speed" if settings.problem == "weibull" else "Direction"
    with st.container(horizontal=True, vertical_alignment="center"):
        pin_button()
        if adopted:
            show.link(page.lower(), f"In use on the {page} page", ":material/check:")
        else:
            st.button(f"Use on the {page} page", icon=":material/done_all:", on_click=adopt)
    if swarm.schedule == "adaptive" and not swarm.target:
        show.warnings(
            ["The adaptive schedule needs a target to adapt. Set one under Target and presets."]
        )


def pinned() -> None:
    swarms = {"Current": swarm} | {f"Pin {i + 1}": own for i, own in enumerate(pins)}
    if runs := waiting.result("Pinned runs", lab.saved_runs(task, swarms)):
        histories = {name: own.history for name, own in runs.items()}
        show.chart(figures.convergence(histories, lab.optimum(task)), "Pinned runs", 310)
        show.table(tables.runs(swarms, runs))
    with st.container(horizontal=True):
        pin_button()
        st.button("Clear the pins", disabled=not pins, on_click=pin)


def race() -> None:
    if result := waiting.result("Race", lab.saved_race(task, swarm, settings.seeds)):
        show.verdict(result.verdict)
        show.chart(figures.race(result), "Race", 280)
        show.table(tables.race(result))
        goal = "the target" if swarm.target is not None else "1 % above SciPy's optimum"
        show.notes(
            [
                f"The goal is {goal}: {result.goal:.5g}. Runs stop there.",
                "Bands hold the middle half of the seeds.",
            ]
        )
    controls.setting(st.number_input, "Seeds", "lab.seeds", min_value=2, max_value=200, width=160)


with main, show.guarded():
    task = lab.problem(project)
    if found := waiting.result("Swarm", lab.saved_run(task, swarm), preview=so_far):
        run = found
        show.merits(tables.merits(run, lab.optimum(task), settings.problem == "weibull"))
        show.tabs("swarm_lab", {"Playback": play, "Pinned runs": pinned, "Race": race})
