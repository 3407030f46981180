import numpy as np

from tests.synthetic import weather, wind
from windcore.figures.series import speed_series


def test_thinning_keeps_the_peak_and_shows_the_gap():
    speed = weather(100_000)[0]
    speed[12_345] = 55.0
    series = wind(speed).take((np.arange(100_000) // 10_000) != 5)
    drawn = speed_series(series).data[0].y
    assert len(drawn) <= 1801
    assert np.nanmax(drawn) == 55
    assert np.isnan(drawn).sum() == 1
