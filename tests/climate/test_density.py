from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from tests.synthetic import station
from windcore.climate import density
from windcore.climate.air import air_at
from windcore.station import Position


def test_moist_air_matches_coolprop():
    from CoolProp.HumidAirProp import HAPropsSI  # It takes seconds, so only one worker loads it.

    for t, p, rh in product((1, 10, 20, 35, 50), (600, 800, 1013.25, 1050), (0, 50, 100)):
        expected = 1 / HAPropsSI("Vha", "T", t + 273.15, "P", 100 * p, "R", rh / 100)
        assert density.moist_air(t, p, rh) == pytest.approx(expected, rel=5e-5)


def test_standard_atmosphere_at_1000_m():
    # The International Standard Atmosphere's table.
    assert density.standard_atmosphere(1000) == pytest.approx(1.1116, abs=5e-5)


def test_without_sensors_the_standard_atmosphere_is_named():
    air = air_at(replace(station([5.0]), position=Position(elevation_m=900)), 100)
    assert np.isnan(air.density).all()
    assert air.standard == pytest.approx(1.1116, abs=5e-5)
    assert "standard atmosphere at 900 m" in air.standard_basis


def test_sea_level_pressure_is_brought_to_the_station():
    # The standard atmosphere at 1,000 m: 8.5 °C and 1.1116 kg/m³ dry; real air is 0.04 % denser.
    high = station([5.0], height=2, temperature=[8.5], sea_level_pressure=[1013.25], humidity=[0])
    air = air_at(replace(high, position=Position(elevation_m=998)), 2)
    assert air.density[0] == pytest.approx(1.1116, rel=6e-4)
