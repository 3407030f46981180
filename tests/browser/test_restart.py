import pytest
from playwright.sync_api import expect

from tests.browser.driver import dashboard, free_port


@pytest.mark.deployment
def test_a_deep_link_is_whole_as_the_first_request_and_a_restart_keeps_the_project(
    stranger, tmp_path
):
    port = free_port()
    with dashboard(tmp_path, port=port) as (url, _):
        stranger.open(f"{url}/climate")
        expect(stranger.page.get_by_role("heading", level=1)).to_have_text("Climate")
        expect(stranger.link("Swarm lab")).to_be_visible()
        assert stranger.project_id == "sample"
        stranger.press("16 sectors")
        stranger.press("36", "radio")
        assert stranger.project_id != "sample"
        link = stranger.page.url
        stranger.page.goto("about:blank")
    with dashboard(tmp_path, port=port) as (url, _):
        stranger.open(link)
        expect(stranger.page.get_by_role("button", name="36 sectors")).to_be_visible()
        stranger.open(f"{url}/climate")
        expect(stranger.page.get_by_role("button", name="16 sectors")).to_be_visible()
