import numpy as np
import pandas as pd
import pytest
from scipy.interpolate import PchipInterpolator
from windpowerlib import power_output

from windcore.errors import WindcoreError
from windcore.turbines.catalogue import catalogue, find_turbine
from windcore.turbines.power import parked, power_kw
from windcore.turbines.turbine import PowerCurve, Turbine

RAMP = PowerCurve(speeds_ms=(3, 12, 25), power_kw=(0, 2000, 2000))
V112 = find_turbine("v112/3300").curves[0]


def test_power_stops_at_cut_out():
    power = power_kw(RAMP, [2, 24.9, 25.1, 40, np.nan], interpolation="linear")
    np.testing.assert_array_equal(power, [0, 2000, 0, 0, np.nan])


def test_iec_correction_judges_cut_out_on_the_real_speed():
    # By hand: 8·(1/1.225)^(1/3) = 7.4767 m/s, and 2000·4.4767/9 = 994.8 kW.
    assert power_kw(RAMP, [8, 20, 26], 1.0, "iec", "linear") == pytest.approx(
        [994.8, 2000, 0], abs=0.05
    )
    assert power_kw(RAMP, [24.9], 1.4, "iec", "linear") == 2000


def test_stall_power_scales_with_density():
    assert power_kw(RAMP, [20], 1.0, "stall") == pytest.approx(2000 / 1.225)


def test_the_cubic_is_scipys_monotone_one():
    speeds = np.linspace(3, 25, 500)
    expected = PchipInterpolator(V112.speeds_ms, V112.power_kw)(speeds)
    assert power_kw(V112, speeds) == pytest.approx(expected)


@pytest.mark.parametrize("density", [0.9, 1.1, 1.35])
def test_svenningsen_moves_the_curves_points(density):
    knots, speeds = np.array(V112.speeds_ms), np.linspace(3, 25, 500)
    moved = knots * (1.225 / density) ** np.interp(knots, [8, 12], [1 / 3, 2 / 3])
    expected = np.interp(speeds, moved, V112.power_kw)
    assert power_kw(V112, speeds, density, interpolation="linear") == pytest.approx(expected)


def test_the_whole_catalogue_matches_windpowerlib(sample_speeds):
    for turbine in catalogue().values():
        curve = turbine.curves[0].but(cut_out_ms=None)  # windpowerlib stops where the table does.
        peer = power_output.power_curve(pd.Series(sample_speeds), curve.speeds_ms, curve.power_kw)
        ours = power_kw(curve, sample_speeds, interpolation="linear")
        assert ours.mean() == pytest.approx(peer.mean(), rel=1e-3), turbine.name


def test_a_storm_stop_lasts_until_the_wind_drops():
    stopped = parked(np.array([23, 26, 24, 23, 21, 24, 26, np.nan, 24]), 25, 22)
    assert stopped.tolist() == [False, True, True, True, False, False, True, False, False]


def test_an_impossible_curve_is_noticed():
    turbine = Turbine(name="Small rotor", curves=(RAMP,), rated_kw=2000, rotor_diameter_m=30)
    assert "Betz" in turbine.notices(RAMP)[0]
    with pytest.raises(WindcoreError, match="must rise"):
        PowerCurve(speeds_ms=(5, 4), power_kw=(1, 2))


def test_an_unknown_turbine_gets_suggestions():
    with pytest.raises(WindcoreError, match="V112/3300"):
        find_turbine("V112")
