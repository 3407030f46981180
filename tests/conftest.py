import gc
import os
from pathlib import Path

import pytest

import windcore  # Its names load on first use, so the process that starts the workers is spared.

FIELD_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """Spare the garbage collector the libraries, while they are imported and afterwards."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


def pytest_collection_modifyitems(items):
    """Begin with tests that use few kernels, which the browser's dashboard compiles meanwhile.

    The docs' long tests come next. At the end, they would leave the other worker idle.
    """
    early = ("mcp", "quality", "readers", "tests")
    items.sort(key=lambda item: item.path.parent.name not in early)


@pytest.fixture(scope="session")
def field_data():
    """Real files from loggers and weather services. They are not ours to ship."""
    if not FIELD_DATA.is_dir():
        if os.environ.get("CI") and FIELD_DATA.parent.is_dir():
            pytest.fail("../shared is there without its data folder, so tests would be lost")
        pytest.skip("the field data folder, ../shared/data, is absent")
    return FIELD_DATA


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """No test touches the user's own projects."""
    monkeypatch.setenv("WINDCORE_DATA", str(tmp_path / "data"))
    return tmp_path / "data"


@pytest.fixture(scope="session")
def sample():
    return windcore.sample_project()


@pytest.fixture(scope="session")
def sample_speeds(sample):
    """The top anemometer of the sample mast, uncleaned."""
    return sample.site.station.values("Spd80mN")
