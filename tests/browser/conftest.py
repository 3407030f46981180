import os

import pytest

from tests.browser import driver

# Pages live too briefly for V8's last compiler to pay, and a large heap spares collections.
V8_FLAGS = (
    "--no-turbofan --min-semi-space-size=64 --max-semi-space-size=64 "
    "--initial-old-space-size=512 --no-flush-bytecode --no-memory-reducer"
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep the shared dashboard's tests on one worker, so that it starts and warms up once."""
    for item in items:
        if "window" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("dashboard"))


@pytest.fixture(scope="session")
def browser():
    if driver.CHROMIUM is None and not os.environ.get("CI"):
        pytest.skip("Chromium is not on PATH or in WINDCORE_CHROMIUM")
    with driver.chromium(f"--js-flags={V8_FLAGS}") as browser:
        yield browser


@pytest.fixture
def stranger(browser):
    """A visitor with an empty browser cache, none of whose requests may leave this machine."""
    visitor = driver.Tab(browser, animated=False)
    yield visitor
    visitor.page.context.close()
    assert not visitor.outside


@pytest.fixture(scope="session")
def window(browser):
    """One window for all visits to the shared dashboard: a new one costs 3 s of compiling."""
    return driver.Tab(browser, animated=False)


@pytest.fixture
def tab(window, url):
    """A visitor to the shared dashboard, none of whose requests may leave this machine."""
    window.outside.clear()
    yield window
    window.leave(url)
    assert not window.outside


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="session")
def url(folder):
    """A dashboard that tests share. Its log must stay free of warnings."""
    with driver.dashboard(folder) as (address, _):
        yield address
    log = (folder / "server.log").read_text()
    assert not any(word in log.lower() for word in ("warning", "traceback", "deprecat")), log
