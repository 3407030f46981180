"""A Task 43 description on the Data page. The mast and its records are synthetic."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.readers.described import document, hill, logged
from windcore import Project, Store


@pytest.fixture
def files(tmp_path):
    speed = (8 * np.random.default_rng(0).weibull(2, 144)).round(2)
    columns = {"CH1Avg": speed, "CH1SD": 0.5, "CH1Max": speed + 2, "CH7Avg": 200.0}
    for name, day in (("first.csv", "2020-01-01"), ("second.csv", "2020-01-02")):
        (tmp_path / name).write_bytes(logged(day, 144, **columns))
    (tmp_path / "mast.json").write_bytes(document(hill(zone=1)))
    (tmp_path / "cut.json").write_bytes(document(hill())[:-20])
    return tmp_path


def site(tab, folder):
    return Store(folder / "data").load(tab.project_id).site.station


def add(tab, button):
    tab.press(button)
    expect(tab.main).to_contain_text("Next: see the site")
    tab.settle()


def test_a_description_dropped_with_the_data_also_serves_later_files(tab, url, folder, files):
    tab.open(f"{url}/data")
    tab.upload(files / "mast.json", files / "first.csv")
    expect(tab.main).to_contain_text("Described by mast.json")
    expect(tab.main).to_contain_text("Applied to first.csv")
    tab.start_project()
    tab.upload(files / "second.csv")
    expect(tab.main).to_contain_text("Described by mast.json")
    add(tab, "Add 1 file")
    found = site(tab, folder)
    assert (len(found.frame), found.main_speed.height_m, found.utc_offset_h) == (288, 80.5, 1)
    assert [correction.channel for correction in found.corrections] == ["CH1Avg", "CH7Avg"]


def test_a_description_dropped_later_and_taken_away(tab, url, folder, files):
    tab.open(f"{url}/data?project={Store(folder / 'data').save(Project()).id}")
    tab.upload(files / "first.csv")
    add(tab, "Add 1 file")
    assert not site(tab, folder).corrections
    tab.upload(files / "mast.json")
    expect(tab.main).to_contain_text("Read first again with it")
    add(tab, "Apply the description")
    assert len(site(tab, folder).corrections) == 2
    tab.press("Read without it")
    tab.press("Apply corrections")
    expect(tab.main).not_to_contain_text("Apply corrections")
    assert not site(tab, folder).corrections


def test_a_description_alone_or_damaged_says_so(tab, url, files):
    tab.open(f"{url}/data")
    tab.upload(files / "mast.json", files / "cut.json")
    expect(tab.errors).to_contain_text("cut short")
    expect(tab.main).to_contain_text("describes a mast and holds no measurements")
