"""Real files. The expected values were computed separately, and lie beside them."""

import json

import pandas as pd
import pytest

from tests.readers.samples import KNOT
from windcore.errors import WindcoreError
from windcore.readers import ReadOptions, read_station


@pytest.mark.parametrize(
    "file",
    [
        "irish_wind/wind-original.data",
        "excel/speeds-only-no-header.xls",
        "excel/viento-u-v.xlsx",
        "era5/bremen-u10-v10.csv",
    ],
)
def test_generic_files(field_data, file):
    entries = json.loads((field_data / "expected.json").read_text(encoding="utf-8"))
    expected = next(entry for entry in entries if entry["file"] == file)
    unit = "kt" if expected["source_speed_unit"] == "knots" else None
    found = read_station(field_data / file, ReadOptions(speed_unit=unit))
    speed = found.frame[found.main_speed.name]
    assert speed.count() == expected["valid_speed_count"]
    assert speed.mean() == pytest.approx(expected["mean_speed_ms"], abs=1e-4)
    assert speed.max() == pytest.approx(expected["max_speed_ms"], abs=1e-4)
    assert found.dated == (expected["first_time"] is not None)
    if found.dated:
        assert found.times[0].isoformat() == expected["first_time"]
        assert found.times[-1].isoformat() == expected["last_time"]
    if columns := expected.get("all_speed_columns"):
        means = [column["mean_ms"] for column in columns.values()]
        assert found.frame.mean().tolist() == pytest.approx(means, abs=1e-4)


def test_valparaiso(field_data):
    path = field_data / "papers/valparaiso-2015-01.csv"
    found = read_station(path)
    assert found.frame["speed_kt"].mean() == pytest.approx(pd.read_csv(path).speed_kt.mean() * KNOT)
    assert (found.utc_offset_h, found.step) == (0, pd.Timedelta(hours=3))


@pytest.mark.parametrize(
    "file", ["era5/seagreen-u100-v10-mismatch.csv", "open_meteo/berlin-daily-max-mph.csv"]
)
def test_files_without_a_mean_speed(field_data, file):
    with pytest.raises(WindcoreError, match=r"different heights|only gusts"):
        read_station(field_data / file)
