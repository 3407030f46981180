"""Bytes to stations: named formats above one generic table reader."""

from windcore.readers.limits import MAX_UPLOAD_MB
from windcore.readers.merging import merge, same_logger
from windcore.readers.options import ColumnChoice, ReadOptions
from windcore.readers.reading import file_bytes, read, read_file, read_station
from windcore.readers.result import Reading
from windcore.readers.units import UNITS

__all__ = [
    "MAX_UPLOAD_MB",
    "UNITS",
    "ColumnChoice",
    "ReadOptions",
    "Reading",
    "file_bytes",
    "merge",
    "read",
    "read_file",
    "read_station",
    "same_logger",
]
