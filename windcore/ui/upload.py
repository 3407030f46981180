"""From dropped files to stations in a project."""

from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from windcore.project import intake
from windcore.project.model import SAMPLE_ID, Entry, Project
from windcore.readers import MAX_UPLOAD_MB, Reading, ReadOptions, same_logger
from windcore.station import Station
from windcore.tables.stations import span_text, step_text
from windcore.ui import session, show
from windcore.ui.reading_form import ReadingForm

_MERGE = "merge"


@dataclass
class _Arrival:
    """A file that could be read, and what the user wants done with it."""

    file: Any
    form: ReadingForm
    reading: Reading
    stations: list[Station]
    role_slot: Any
    columns: bool = False
    role: str = "site"


def panel(project: Project) -> bool:
    """The drop zone and a card for each file in it. True while there are such files."""
    files = st.file_uploader(
        "Drop station files here, as they came from the logger or the weather service",
        accept_multiple_files=True,
        key=f"uploads {session.state().uploads}",
        max_upload_size=MAX_UPLOAD_MB,
        help="Text, CSV, Excel, ODS or Parquet, also inside .zip or .gz.",
    )
    if not files:
        return False
    actions = st.container(horizontal=True, vertical_alignment="center")
    arrivals = [arrival for file in files if (arrival := _card(file))]
    if not arrivals:
        return True
    with actions:
        label = "Start a project with" if project.from_sample else "Add"
        count = f"{len(arrivals)} file{'s' * (len(arrivals) > 1)}"
        pressed = st.button(f"{label} {count}", type="primary", icon=":material/add:")
        fresh = project.from_sample and not st.checkbox("Add to the sample's stations instead")
    target = Project() if fresh else project
    _choose_roles(target, arrivals)
    if pressed:
        with st.spinner("Saving"):
            added = session.attempt(lambda current: _add(target if fresh else current, arrivals))
        if added:
            session.state().uploads += 1
            session.state().read_options.clear()
        st.rerun()
    return True


def _card(file: Any) -> _Arrival | None:
    with st.container(border=True):
        heading = st.empty()
        heading.markdown(f"**{show.text(file.name)}**")
        form = ReadingForm(file.file_id, file.name, file.getvalue, ReadOptions())
        if (reading := form.read()) is None:
            return None
        badge = " :orange-badge[No unit stated: check it]" * reading.unit_assumed
        heading.markdown(
            f"**{show.text(file.name)}** &nbsp; :gray[{show.text(_facts(reading))}]{badge}"
        )
        with st.container(horizontal=True):
            arrival = _Arrival(file, form, reading, list(reading.stations), st.empty())
            form.essentials(reading)
        if len(reading.stations) > 1:
            by_name = {station.name: station for station in reading.stations}
            default = list(by_name) if len(by_name) <= 10 else None
            names = st.multiselect(
                "Stations to add", list(by_name), default, key=f"{form.key} stations"
            )
            arrival.stations = [by_name[name] for name in names]
        elif reading.stations and intake.side_by_side(station := reading.stations[0]):
            arrival.columns = st.checkbox(
                "Each speed column is a station of its own", key=f"{form.key} split"
            )
            if arrival.columns:
                speeds = [c.name for c in station.channels if c.kind == "speed"]
                arrival.stations = [intake.one_column(station, name) for name in speeds]
        form.details(reading)
        return arrival if arrival.stations or reading.table else None


def _facts(reading: Reading) -> str:
    if reading.table:
        return f"{reading.format} · frequency table · mean {reading.table.mean_ms:.2f} m/s"
    station = reading.stations[0]
    facts = [reading.format, f"{reading.rows:,} rows", span_text(station)]
    facts += [f"every {step_text(station.step)}"] * station.dated
    if len(reading.stations) == 1:
        facts.append(f"mean {station.frame[station.main_speed.name].mean():.2f} m/s")
    return " · ".join(facts)


def _choose_roles(project: Project, arrivals: list[_Arrival]) -> None:
    series = [arrival for arrival in arrivals if arrival.stations]
    known = [entry.station for entry in project.entries if entry.sources and not entry.column]
    continues: list[Station | None] = []
    for arrival in series:
        single = len(arrival.stations) == 1 and not arrival.columns
        earlier = next((s for s in known if single and same_logger(s, arrival.stations[0])), None)
        continues.append(earlier)
        known += arrival.stations if single and not earlier else []
    new = [a.stations[0] for a, earlier in zip(series, continues, strict=True) if not earlier]
    suggested = iter(intake.suggested_roles(project, new))
    for arrival, earlier in zip(series, continues, strict=True):
        several = len(arrival.stations) > 1
        roles = {"site": "First is the site" if several else "Site", "reference": "Reference"}
        if earlier:
            roles[_MERGE] = f"More of {earlier.name}"
        default = _MERGE if earlier else next(suggested)
        arrival.role = arrival.role_slot.selectbox(
            "Role",
            list(roles),
            list(roles).index(default),
            roles.get,
            key=f"{arrival.form.key} {default} {several}",
        )


def _add(project: Project, arrivals: list[_Arrival]) -> Project:
    store = session.store()
    if project.id == SAMPLE_ID:
        project = store.save(project)
    unnamed = not project.entries and not project.tables and project.name == Project().name
    for arrival in arrivals:
        if arrival.reading.table:
            name = project.unused_name(arrival.reading.table.name)
            project = replace(
                project, tables=(*project.tables, replace(arrival.reading.table, name=name))
            )
            continue
        options = arrival.form.options
        source = store.keep_source(project.id, arrival.file.getvalue(), arrival.file.name, options)
        for i, station in enumerate(arrival.stations):
            if len(arrival.reading.stations) > 1:
                source = source.but(options=options.model_copy(update={"station": station.name}))
            entry = Entry(
                station,
                role="site" if arrival.role == "site" and i == 0 else "reference",
                sources=(source,),
                column=station.name if arrival.columns else None,
            )
            project = intake.add(project, entry, merge=arrival.role == _MERGE)
    if unnamed:
        project = replace(
            project, name=(project.site.station if project.entries else project.tables[0]).name
        )
    return store.save(project)
