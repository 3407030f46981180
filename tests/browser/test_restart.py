from playwright.sync_api import expect

from tests.browser.driver import dashboard, free_port


def test_a_deep_link_is_whole_as_the_first_request_and_a_restart_keeps_the_project(tab, tmp_path):
    port = free_port()
    with dashboard(tmp_path, port=port) as (url, _):
        tab.open(f"{url}/climate")
        expect(tab.page.get_by_role("heading", level=1)).to_have_text("Climate")
        expect(tab.link("Swarm lab")).to_be_visible()
        assert tab.project_id == "sample"
        tab.press("16 sectors")
        tab.press("36", "radio")
        assert tab.project_id != "sample"
        link = tab.page.url
        tab.page.goto("about:blank")
    with dashboard(tmp_path, port=port) as (url, _):
        tab.open(link)
        expect(tab.page.get_by_role("button", name="36 sectors")).to_be_visible()
        tab.open(f"{url}/climate")
        expect(tab.page.get_by_role("button", name="16 sectors")).to_be_visible()
