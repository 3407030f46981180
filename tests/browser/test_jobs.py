"""An analyst's jobs, done in Chromium."""

import re

from playwright.sync_api import expect

import windcore
from tests.browser.driver import PAGES
from tests.synthetic import site_and_references, write_csv
from windcore.tables.energy import mwh


def test_from_two_files_to_the_energy_that_the_api_gives(tab, url, folder, tmp_path):
    paths = [write_csv(s, tmp_path / f"{s.name}.csv") for s in site_and_references(references=1)]
    tab.open(url)
    tab.press("Start from your own file", "link")
    tab.upload(*paths)
    tab.press("Start a project with 2 files")
    stored = windcore.Store(folder / "data").load(tab.project_id)
    assert [(e.station.name, e.role) for e in stored.entries] == [
        ("Site", "site"),
        ("Ref 0", "reference"),
    ]

    for title in PAGES:
        tab.go(title)
        assert not tab.errors.count(), title

    tab.go("Swarm lab")
    before = tab.metric("Weibull k · c").inner_text()
    tab.page.get_by_role("slider", name="Iterations").press("Home")
    expect(tab.metric("Weibull k · c")).not_to_have_text(before)

    tab.go("Energy")
    tab.type("Hub height (m)", 110)
    project = windcore.Project.of(*map(windcore.read_station, paths))
    expected = mwh(windcore.annual_energy(project.choose({"energy.hub_height_m": 110})).net_mwh)
    expect(tab.metric("Net energy a year (P50)")).to_have_text(expected)
    tab.page.reload()
    expect(tab.metric("Net energy a year (P50)")).to_have_text(expected)


def test_an_unreadable_file_names_the_cause_and_changes_nothing(tab, url, tmp_path):
    (path := tmp_path / "report.pdf").write_bytes(b"%PDF-1.7 not a table")
    tab.open(f"{url}/data")
    tab.upload(path)
    expect(tab.errors).to_contain_text("not text, a workbook")
    assert tab.project_id == "sample"
    assert not tab.page.get_by_role("button", name=re.compile("Start a project")).count()


def test_the_page_asks_whether_the_day_comes_first(tab, url, folder, tmp_path):
    rows = "".join(f"01/02/2020 {hour}:00,{3 + hour % 7}\n" for hour in range(24))
    (path := tmp_path / "day.csv").write_text(f"time,speed\n{rows}")
    tab.open(f"{url}/data")
    tab.upload(path)
    tab.press(re.compile("day first"))
    tab.press("Start a project with 1 file")
    assert windcore.Store(folder / "data").load(tab.project_id).site.station.times[0].month == 2

    tab.select("Speed unit", "km/h")
    tab.press("Apply corrections")
    station = windcore.Store(folder / "data").load(tab.project_id).site.station
    assert station.values("speed")[0] == 3 * (1 / 3.6)
