"""Expected values are calculated by hand."""

import numpy as np
import pandas as pd
import pytest

from tests.synthetic import wind
from windcore.climate.seasons import year_weights

DAYS = pd.date_range("2021-01-01", "2022-01-31")
TWO_JANUARIES = wind(np.where(DAYS.month == 1, 12.0, 6.0), start="2021-01-01", step="24h")


def test_a_second_january_does_not_raise_the_annual_mean():
    weights = year_weights(TWO_JANUARIES)
    assert TWO_JANUARIES.speed.mean() == pytest.approx(6.9394, abs=5e-5)
    assert weights.mean(TWO_JANUARIES.speed) == pytest.approx(6.5096, abs=5e-5)
    assert not weights.warnings


def test_a_missing_month_is_named():
    assert "no data for Jun" in year_weights(TWO_JANUARIES.take(DAYS.month != 6)).warnings[0]


def test_a_logger_that_fails_on_every_other_night_is_balanced_by_hour():
    hours = np.arange(28 * 24)
    speed = np.where(hours % 24 < 12, 4.0, 8.0)
    speed[hours % 48 < 12] = np.nan
    series = wind(speed, start="2021-02-01")
    assert year_weights(series, by_hour=True).mean(series.speed) == pytest.approx(6)
