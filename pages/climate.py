"""The rose, the histogram, and speed through the year and the day."""

import streamlit as st

from windcore.analysis import climate, inputs, speed
from windcore.climate.rose import SECTOR_CHOICES
from windcore.figures import climate as figures
from windcore.figures import series
from windcore.figures import speed as speed_figures
from windcore.tables import climate as tables
from windcore.ui import controls, frame, show

project = frame.begin("Climate")
wind, summary, rose = inputs.wind(project), climate.summary(project), climate.wind_rose(project)
fit = speed.weibull(project)
show.merits(tables.merits(summary, fit, rose))


def rose_and_histogram() -> None:
    left, right = st.columns(2)
    with left, show.guarded():
        inputs.directed(wind)
        show.chart(figures.rose(rose), "Wind rose")
        with st.container(horizontal=True):
            sectors = {count: str(count) for count in SECTOR_CHOICES}
            controls.choice("Sectors", "climate.sectors", sectors, controls.buttons)
            controls.setting(
                st.number_input,
                "Calm below (m/s)",
                "climate.calm_ms",
                min_value=0.0,
                max_value=5.0,
                step=0.1,
            )
        show.notes([tables.rose_caption(rose)])
    with right:
        sample = speed.sample(project)
        show.chart(speed_figures.histogram(sample, {"Weibull": fit}), "Speed distribution")
        show.notes([f"{sample.usage}.", *sample.notes])
    show.table(tables.rose_table(rose))


def profiles() -> None:
    monthly, hourly = climate.speed_profiles(project)
    left, right = st.columns(2)
    with left:
        show.chart(figures.monthly(monthly), "Speed by month")
    with right:
        if hourly is None:
            st.info("The records are daily, so there is no profile by hour.")
        else:
            show.chart(figures.hourly(hourly), "Speed by hour")
    show.table(tables.monthly(monthly))


show.tabs(
    "climate",
    {
        "Rose and histogram": rose_and_histogram,
        "Month and hour": profiles,
        "Time series": lambda: show.chart(series.speed_series(wind), "Time series"),
    },
)
show.warnings(summary.warnings)
