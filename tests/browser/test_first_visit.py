"""What the command's server does to get a first visit going."""

import re
from pathlib import Path

import pytest
import streamlit
from PIL import Image
from playwright.sync_api import expect

from windcore import Project, Store, sample_project, wind_rose

SCRIPTS = Path(streamlit.__file__).parent / "static" / "static" / "js"


def test_the_overviews_charts_are_read_off_and_saved(tab, url):
    tab.open(url)
    rose = tab.page.get_by_label("Wind rose")
    box, expected = rose.bounding_box(), wind_rose(sample_project())
    # Just west of the rose's middle, which lies 45 pixels left of the chart's.
    rose.hover(position={"x": box["width"] / 2 - 45 - 10, "y": box["height"] / 2})
    share = expected.time_percent[expected.centres_deg == 270, 0].item()
    expect(tab.page.locator(".readout").first).to_have_text(f"W, 0.5–4 m/s: {share:.1f} %")
    tab.page.get_by_label("Speed distribution").hover()
    expect(tab.page.locator(".readout").last).to_contain_text("% per m/s")
    with tab.page.expect_download() as started:
        tab.page.get_by_role("button", name="PNG").first.click()
    assert started.value.suggested_filename == "wind-rose.png"
    assert Image.open(started.value.path()).height == 2 * box["height"]


@pytest.mark.parametrize("page", ["", "explore", "?project={empty}"])
def test_plotly_is_run_before_any_chart_asks_for_it(tab, url, folder, page):
    tab.open(f"{url}/{page.format(empty=Store(folder / 'data').save(Project()).id)}")
    assert not tab.page.get_by_test_id("stPlotlyChart").count()
    tab.page.wait_for_function("window.Plotly !== undefined")


def test_the_scripts_are_streamlits_own_and_an_unknown_name_gives_none(tab, url):
    page = tab.page.request.get(f"{url}/climate", headers={"accept": "text/html"}).text()
    names = re.findall(r"'./static/js/([^']+)'", page)
    assert len(names) == 6 and page.endswith("</script>")
    for name in names:
        reply = tab.page.request.get(f"{url}/static/js/{name}")
        assert reply.body() == (SCRIPTS / name).read_bytes()
    unknown = tab.page.request.get(f"{url}/static/js/absent.js")
    assert "javascript" not in unknown.headers["content-type"]
