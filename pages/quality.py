"""Find the bad records, and see what leaving them out does."""

import streamlit as st

from windcore.analysis import quality
from windcore.analysis.inputs import Selection
from windcore.figures import quality as figures
from windcore.tables import quality as tables
from windcore.ui import frame, quality_tools, show

project = frame.begin("Quality")
review, channel = quality.review(project), Selection.in_view(project).channel.name
raw, cleaned = quality.before_and_after(project)
show.merits(tables.merits(review, channel, raw, cleaned))


def records() -> None:
    quality_tools.chart(project, review, channel)
    if review.flags:
        show.table(tables.flags(review))


def coverage() -> None:
    months = quality.months(project)
    left, right = st.columns([5, 2])
    with left:
        show.chart(figures.coverage_map(months), "Coverage", min(420, 150 + 5 * len(months)))
        show.warnings([*quality.thin_months(months), *(cleaned.warnings if cleaned else ())])
    with right:
        show.table(tables.months(months), height=370)


def tower_shadow() -> None:
    show.chart(figures.boom_ratios(quality.boom_pairs(project)), "Tower shadow", 350)
    quality_tools.switch("Combine each pair of booms", "combine_booms")
    st.caption(
        "Dots mark the directions in which one anemometer stands in the tower's wake. Combined, "
        "both channels of a pair hold their mean, or the clear one alone where the other is "
        "shaded or missing."
    )


show.tabs(
    "quality",
    {
        "Records": records,
        "Coverage": coverage,
        "Tower shadow": tower_shadow,
        "Periods": lambda: quality_tools.periods(project),
        "Tests": lambda: quality_tools.tests(project),
    },
)
