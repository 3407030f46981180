"""Synthetic series and stations for tests."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from windcore.station import Channel, Kind, Station
from windcore.wind import Wind


def station(speed, start="2020-01-01", step="1h", name="Synthetic", height=80.0, **others):
    """A station with a channel `speed`, and one for each kind named in `others`."""
    columns = {"speed": speed, **others}
    times = pd.date_range(start, periods=len(speed), freq=step)
    channels = tuple(
        Channel(key, Kind(key), height, parent="speed" if key in ("gust", "speed_sd") else None)
        for key in columns
    )
    frame = pd.DataFrame(columns, index=times, dtype=float)
    return Station(name, frame, channels, pd.Timedelta(step), 0.0)


def wind(speed, **options):
    return Wind.of(station(speed, **options))


def weather(hours, seed=0):
    """Speed and direction that persist for about a day, with a mean near 7.5 m/s."""
    noise = np.random.default_rng(seed).normal(size=(2, hours))
    east, north = lfilter([np.sqrt(1 - 0.95**2)], [1, -0.95], noise) * 5.5 + [[-2.5], [-2]]
    return np.hypot(east, north), np.degrees(np.arctan2(east, north)) % 360


def site_and_references(site_hours=2400, hours=7200, references=2, seed=0):
    """A site whose speed is 1.1 times the weather's plus noise, and noisy references."""
    speed, direction = weather(hours, seed)
    rng = np.random.default_rng(seed + 1)
    temperature = 10 + 8 * np.sin(np.arange(hours) / 700)

    def seen(name, factor, rows):
        values = {
            "speed": np.abs(factor * speed + rng.normal(0, 1, hours)),
            "direction": (direction + rng.normal(0, 8, hours)) % 360,
            "temperature": temperature + rng.normal(0, 1, hours),
            "pressure": 1000 + rng.normal(0, 3, hours),
        }
        return station(name=name, **{key: v[:rows].round(2) for key, v in values.items()})

    return seen("Site", 1.1, site_hours), *(seen(f"Ref {i}", 1.0, hours) for i in range(references))


def write_csv(source, path):
    """The station as a file that states its units and heights."""
    names = {
        "speed": "Speed 80m (m/s)",
        "direction": "Direction 80m (deg)",
        "temperature": "Temperature (degC)",
        "pressure": "Pressure (hPa)",
    }
    source.frame.rename(columns=names).to_csv(path)
    return path
