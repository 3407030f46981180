from pathlib import Path

import pytest

FIELD_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def field_data():
    """Real files from loggers and weather services. They are not ours to ship."""
    if not FIELD_DATA.is_dir():
        pytest.skip("the field data folder, ../shared/data, is absent")
    return FIELD_DATA
