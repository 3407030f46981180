import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.driver import PAGES, dashboard

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.install
def test_the_wheel_serves_the_whole_app_from_an_empty_environment(tab, tmp_path):
    subprocess.run([sys.executable, "-m", "build", "--wheel", "-o", tmp_path, ROOT], check=True)
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "env"], check=True)
    wheel, scripts = next(tmp_path.glob("*.whl")), tmp_path / "env" / "bin"
    subprocess.run(
        [scripts / "pip", "install", "-q", "-c", ROOT / "requirements.txt", wheel], check=True
    )
    with dashboard(tmp_path, command=[scripts / "windcore"]) as (url, _):
        tab.open(url)
        expect(tab.metric("Net energy a year (P50)")).to_contain_text("MWh")
        expect(tab.page.get_by_test_id("stApp")).to_have_css("color", "rgb(27, 39, 51)")
        for title in PAGES:
            tab.go(title)
            assert not tab.errors.count(), title
