"""What the command's server does to get a first visit going."""

import re
from pathlib import Path

import streamlit

SCRIPTS = Path(streamlit.__file__).parent / "static" / "static" / "js"


def test_plotly_is_run_before_any_chart_asks_for_it(tab, url):
    tab.open(f"{url}/explore")
    assert not tab.page.get_by_test_id("stPlotlyChart").count()
    tab.page.wait_for_function("window.Plotly !== undefined")


def test_the_scripts_are_streamlits_own_and_an_unknown_name_gives_none(tab, url):
    page = tab.page.request.get(url, headers={"accept": "text/html"}).text()
    names = re.findall(r'static/js/([^"]+)" data-early', page)
    assert len(names) == 5 and page.endswith("</script>")
    for name in names:
        reply = tab.page.request.get(f"{url}/static/js/{name}")
        assert reply.body() == (SCRIPTS / name).read_bytes()
    unknown = tab.page.request.get(f"{url}/static/js/absent.js")
    assert "javascript" not in unknown.headers["content-type"]
