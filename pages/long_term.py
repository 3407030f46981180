"""Compare MCP methods on held-out data, and make the long-term series."""

import streamlit as st

from windcore.analysis import long_term
from windcore.exports.csv import long_term_csv
from windcore.figures import mcp as figures
from windcore.mcp.methods import label
from windcore.mcp.recommend import recommend
from windcore.tables import mcp as tables
from windcore.ui import controls, frame, show, waiting

project = frame.begin("Long term")
if waiting.for_long_term(project):
    comparison, series = long_term.comparison(project), long_term.long_term(project)
    show.merits(tables.merits(series, comparison))
    show.verdict(recommend(comparison).reason)
    left, right = st.columns([3, 2])
    with left:
        show.chart(figures.trade_off(comparison, series.method), "Held-out errors")
    with right:
        show.chart(figures.scatter(comparison, series.method), "Held-out scatter")
    methods: dict[str | None, str] = {None: "Recommended"}
    methods.update({key: label(key) for key in comparison.scores})
    controls.choice("Method for the long-term series", "mcp.chosen", methods)
    show.download("Long-term series", lambda: long_term_csv(series), "Long-term series", "csv")
    show.table(tables.leaderboard(comparison))
    show.warnings(f"{label(key)} cannot run: {why}." for key, why in comparison.failures.items())
