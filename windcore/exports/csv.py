"""Tables and series as CSV."""

import re

import pandas as pd

from windcore.mcp.long_term import LongTerm
from windcore.station import Station
from windcore.tables.table import Table


def file_name(title: str, extension: str) -> str:
    """A name that is safe on any file system, whatever the title holds."""
    stem = re.sub(r"[\W_]+", "-", title.lower()).strip("-")[:80]
    return f"{stem or 'windcore'}.{extension}"


def _as_text(cell: object) -> object:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    return f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell) else cell


def frame_csv(frame: pd.DataFrame) -> bytes:
    """UTF-8, with numbers to ten significant figures and ISO stamps."""
    text = {name: frame[name].map(_as_text) for name in frame.select_dtypes(["str", "object"])}
    safe = frame.assign(**text).rename(columns=_as_text)
    return safe.to_csv(index=False, float_format="%.10g", date_format="%Y-%m-%d %H:%M:%S").encode()


def table_csv(table: Table) -> bytes:
    """A table, with the byte-order mark that Excel needs to show its units."""
    return "\ufeff".encode() + frame_csv(table.frame)


def long_term_csv(series: LongTerm) -> bytes:
    """The long-term series. Stamps start each period, in UTC where the zone is known."""
    wind = series.wind
    columns = {
        "time": wind.times,
        "speed_ms": wind.speed.round(4),
        "direction_deg": wind.direction.round(1),
        "density_kgm3": wind.density.round(4),
        "fallback": series.fallback.astype(int),
    }
    return frame_csv(pd.DataFrame(columns))


def station_csv(station: Station) -> bytes:
    """A station's channels in windcore's units, which their headings state."""
    columns = {f"{c.name} ({c.kind.unit})": station.values(c.name) for c in station.channels}
    time = "time" + " (UTC)" * (station.utc_offset_h is not None)
    return frame_csv(pd.DataFrame(({time: station.times} if station.dated else {}) | columns))
