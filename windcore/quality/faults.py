"""Tests for records that cannot be right: impossible, stuck, dead or iced."""

import numpy as np
import pandas as pd

from windcore.quality.runs import bridged, in_run, lasting, run_numbers, unlikely_length
from windcore.quality.thresholds import Thresholds
from windcore.station import POSSIBLE, Channel, Floats, Kind, Mask, Station

Found = dict[str, Mask]
_AT_REST_MS = 0.5  # A cup that stands still reports its calibration offset, which is below this.
_TURNING_MS = 2.0
_FROZEN_VANE_DEG = 0.5
_PRESSURE_SWING_HPA = 120


def _records(station: Station, hours: float, at_least: int) -> int:
    return max(round(pd.Timedelta(hours=hours) / station.step), at_least)


def _strongest(station: Station, channels: list[Channel]) -> Floats:
    speeds = [station.values(channel.name) for channel in channels]
    return np.fmax.reduce(speeds) if speeds else np.full(len(station.frame), np.nan)


def _others_turn(station: Station, cup: Channel) -> Mask:
    """Where an anemometer at a similar or lower height shows wind. Higher ones may, in a calm."""
    reach = 1.5 * (cup.height_m or 0.0)
    peers = [c for c in station.of_kind(Kind.SPEED) if c != cup and (c.height_m or np.inf) <= reach]
    return _strongest(station, peers) > _TURNING_MS


def _windy(station: Station, vane: Channel) -> Mask:
    cup = station.nearest(Kind.SPEED, vane.height_m)
    level = [c for c in station.of_kind(Kind.SPEED) if cup and c.height_m == cup.height_m]
    return _strongest(station, level) > _TURNING_MS


def impossible(station: Station, limits: Thresholds) -> Found:
    """Values that nature does not produce."""
    found = {}
    for channel in station.channels:
        values, (low, high) = station.values(channel.name), POSSIBLE[channel.kind]
        if channel in station.of_kind(Kind.PRESSURE):
            usual = np.nanmedian(values)
            low, high = (
                max(low, usual - _PRESSURE_SWING_HPA),
                min(high, usual + _PRESSURE_SWING_HPA),
            )
        found[channel.name] = (values < low) | (values > high)
    return found


def _unchanging(station: Station, limits: Thresholds, kind: Kind) -> tuple[Found, bool]:
    """The stuck records of one kind of sensor, and whether they are nearly all that it has."""
    found, nothing_else = {}, True
    for channel in station.of_kind(kind):
        values = station.values(channel.name)
        runs, known = run_numbers(values), np.isfinite(values)
        telling = values > _AT_REST_MS if kind is Kind.SPEED else _windy(station, channel)
        lengths, long = in_run(runs, telling), _records(station, limits.stuck_hours, 6)
        found[channel.name] = lengths >= max(long, unlikely_length(values, 1e-10))
        nothing_else &= bool((lengths >= long).sum() > 0.9 * known.sum())
    return found, nothing_else


def stuck(station: Station, limits: Thresholds) -> Found:
    """A cup, or a vane in wind, that repeats one value for longer than chance allows."""
    kinds = (_unchanging(station, limits, kind) for kind in (Kind.SPEED, Kind.DIRECTION))
    return {name: mask for found, alone in kinds if not alone for name, mask in found.items()}


def constant(station: Station, limits: Thresholds) -> Found:
    """Stuck throughout, with no working sensor of its kind: excluding it would leave nothing."""
    kinds = (_unchanging(station, limits, kind) for kind in (Kind.SPEED, Kind.DIRECTION))
    return {name: mask for found, alone in kinds if alone for name, mask in found.items()}


def dead(station: Station, limits: Thresholds) -> Found:
    """A cup at rest for hours while its neighbours turn, or for days where it has none.

    Records without dates have no known duration, so a lone cup's rest may be an ordinary calm.
    """
    found = {}
    for cup in station.of_kind(Kind.SPEED):
        resting = station.values(cup.name) <= _AT_REST_MS
        runs = run_numbers(resting)
        contradicted = in_run(runs, resting & _others_turn(station, cup))
        long = in_run(runs, resting) >= _records(station, limits.dead_hours, 10)
        long &= station.dated
        flat = in_run(run_numbers(station.values(cup.name)), resting) >= 3
        found[cup.name] = resting & ((contradicted >= _records(station, 2, 3)) | (long & flat))
    return found


def icing(station: Station, limits: Thresholds) -> Found:
    """Cold, damp spells in which a vane stops moving in wind, or a cup stops while others turn.

    A frozen vane flags only itself. A stalled cup flags every cup and vane, since the ice that
    stops one slows the rest. A stop that goes on into mild weather is a failure, and not ice.
    """
    thermometer, hygrometer = (station.nearest(k, None) for k in (Kind.TEMPERATURE, Kind.HUMIDITY))
    if thermometer is None:
        return {}
    temperature = station.values(thermometer.name)
    cold, mild = temperature < limits.icing_celsius, temperature > limits.icing_celsius + 5
    if hygrometer:
        cold &= ~(station.values(hygrometer.name) < limits.icing_humidity)

    def spells(still: Mask, contradicted: Mask) -> Mask:
        runs = run_numbers(still)
        evidence = in_run(runs, still & contradicted & cold) >= _records(station, 0.3, 2)
        iced = still & cold & evidence & (in_run(runs, still & mild) == 0)
        return bridged(iced, _records(station, 2, 0))

    cups = station.of_kind(Kind.SPEED)
    stalled = np.zeros(len(cold), dtype=bool)
    for cup in cups:
        stalled |= spells(station.values(cup.name) <= _AT_REST_MS, _others_turn(station, cup))
    found = {cup.name: stalled for cup in cups}
    for vane in station.of_kind(Kind.DIRECTION):
        if deviation := station.companion(vane.name, Kind.DIRECTION_SD):
            still = lasting(station.values(deviation.name) < _FROZEN_VANE_DEG, 2)
        else:
            values = station.values(vane.name)
            runs = run_numbers(values)
            still = in_run(runs, np.isfinite(values)) >= unlikely_length(values, 1e-7)
        found[vane.name] = stalled | spells(still, _windy(station, vane))
    return found
