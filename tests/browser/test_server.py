"""A server that a team shares: behind nginx, and with sign-in."""

import os
import shutil
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.driver import Tab, dashboard, free_port, running
from tests.synthetic import site_and_references, write_csv
from windcore import Project, Store

SNIPPET = Path(__file__).resolve().parents[2] / "deploy" / "nginx.conf"


@pytest.mark.skipif(not shutil.which("nginx") and not os.environ.get("CI"), reason="needs nginx")
def test_it_works_behind_nginx_under_a_sub_path(tab, tmp_path):
    inner, outer = free_port(), free_port()
    scratch = " ".join(
        f"{kind}_temp_path {tmp_path};"
        for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (config := tmp_path / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {tmp_path}/pid; error_log stderr; events {{}}"
        f"http {{ access_log off; {scratch} server {{ listen 127.0.0.1:{outer};\n"
        f"{SNIPPET.read_text().replace('8501', str(inner))} }} }}"
    )
    url = f"http://127.0.0.1:{outer}/wind"
    with (
        dashboard(tmp_path, port=inner, env={"STREAMLIT_SERVER_BASE_URL_PATH": "wind"}),
        running(
            ["nginx", "-e", "stderr", "-c", config], f"{url}/_stcore/health", tmp_path / "nginx.log"
        ),
    ):
        tab.open(f"{url}/data")
        tab.upload(write_csv(site_and_references()[0], tmp_path / "Site.csv"))
        tab.start_project()
        assert tab.download("CSV").read_text("utf-8-sig").splitlines()[1].startswith("Site,Site")
        tab.go("Swarm lab")
        expect(tab.page.get_by_label("Swarm playback")).to_be_visible()
        assert tab.page.url.startswith(f"{url}/swarm_lab?project=")


def test_with_sign_in_a_project_is_its_owners_until_shared(tab, browser, tmp_path):
    port, provider = free_port(), f"http://127.0.0.1:{free_port()}"
    discovery = f"{provider}/.well-known/openid-configuration"
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "secrets.toml").write_text(
        f'[auth]\nredirect_uri = "http://127.0.0.1:{port}/oauth2callback"\n'
        f'cookie_secret = "{os.urandom(32).hex()}"\nclient_id = "app"\nclient_secret = "test"\n'
        f'server_metadata_url = "{discovery}"\n'
    )
    owned = Store(tmp_path / "data", user=f"{provider} first").save(
        Project.of(site_and_references()[0])
    )
    mock = [
        Path(sys.executable).with_name("oidc-provider-mock"),
        "--port",
        provider.rsplit(":", 1)[1],
    ]

    def sign_in(visitor, name):
        visitor.open(link)
        expect(visitor.page.get_by_role("heading", level=1)).to_have_text("Sign in")
        assert "m/s" not in visitor.main.inner_text()
        # The mock's own page asks for a style sheet from outside, which is never fetched.
        visitor.page.route(lambda address: "127.0.0.1" not in address, lambda route: route.abort())
        own_requests = list(visitor.outside)
        visitor.page.get_by_role("button", name="Sign in").click()
        visitor.page.locator("input[name=sub]").fill(name)
        visitor.outside = own_requests
        visitor.page.get_by_role("button", name="Authorize").first.click()
        expect(visitor.page.get_by_role("heading", level=1)).to_have_text("Climate")
        visitor.settle()

    with (
        running(mock, discovery, tmp_path / "provider.log"),
        dashboard(tmp_path, port=port) as (url, _),
    ):
        link, other = f"{url}/climate?project={owned.id}", Tab(browser)
        sign_in(tab, "first")  # The first request after the start is this deep link.
        assert tab.project_id == owned.id
        sign_in(other, "second")
        expect(other.errors).to_contain_text("not shared with you")
        assert other.project_id == "sample"

        tab.projects()
        tab.page.get_by_text("Share with the team").click()
        tab.settle()
        other.open(link)
        assert other.project_id == owned.id
        other.projects()
        expect(other.page.get_by_role("button", name="Delete").first).to_be_disabled()
        other.page.context.close()
