from dataclasses import replace

import numpy as np
import pytest
from windpowerlib import WindTurbine, power_output, wind_speed

from tests.synthetic import station
from windcore import Project, annual_energy
from windcore.analysis import inputs, shear


def test_energy_agrees_with_windpowerlib_on_the_sample(sample):
    raw = sample.with_entry(replace(sample.site, quality=sample.site.quality.but(enabled=False)))
    same_settings = {
        "shear.law": "exponent",
        "shear.exponent": 0.2,
        "energy.source": "measured",
        "energy.turbine": "E-126/4200",
        "energy.hub_height_m": 135,
        "energy.interpolation": "linear",
        "energy.balance_seasons": False,
    }
    ours = annual_energy(raw.choose(same_settings))
    curve = WindTurbine(hub_height=135, turbine_type="E-126/4200").power_curve
    speed = wind_speed.hellman(sample.site.station.frame["Spd80mN"], 80, 135, hellman_exponent=0.2)
    arguments = (speed.to_numpy(), curve["wind_speed"], curve["value"], ours.hub.wind.density)
    watts = power_output.power_curve(*arguments, density_correction=True)
    assert ours.gross_mwh == pytest.approx(watts.mean() * 8760 / 1e6, rel=1e-3)


def test_the_samples_shear_is_brightwinds(sample):
    assert shear.shear_fit(sample).exponent == pytest.approx(0.143, abs=5e-4)


def test_energy_follows_the_curve_and_not_the_nameplate():
    steady = Project.of(station(np.full(8760, 15.0), start="2021-01-01"))
    result = annual_energy(steady.choose({"energy.turbine": "E-82/2300", "energy.density": 1.225}))
    assert result.gross_mwh == pytest.approx(2350 * 8.76)
    assert any("nameplate is 2,300 kW" in warning for warning in result.warnings)


def test_a_changed_input_is_never_answered_from_the_cache(sample):
    measured = sample.choose({"energy.source": "measured"})
    changes = [
        {},
        {"view.channel": "Spd40mN"},
        {"view.period": ("2016-02-01", "2016-12-31")},
        {"shear.law": "log"},
        {"energy.hub_height_m": 120},
        {"energy.density": 1.1},
        {"energy.losses": {"Wakes": 20}},
    ]
    assert len({annual_energy(measured.choose(c)).net_mwh for c in changes}) == len(changes)


def test_a_period_includes_its_last_day(sample):
    assert (
        len(inputs.wind(sample.choose({"view.period": ("2016-02-01", "2016-02-02")})).times) == 288
    )
