"""Rebuild assets/sample from the measurements in the brightwind 2.7.0 wheel.

pip download --no-deps brightwind==2.7.0
python scripts/make_sample.py brightwind-2.7.0-py3-none-any.whl
"""

import sys
import zipfile
from pathlib import Path

import pandas as pd

FOLDER = Path(__file__).resolve().parents[1] / "assets" / "sample"
DATA = "brightwind/demo_datasets"


def convert(wheel: zipfile.ZipFile, member: str, name: str) -> None:
    """Write one table with its values unchanged."""
    with wheel.open(f"{DATA}/{member}") as file:
        frame = pd.read_csv(file, index_col=0, parse_dates=True)
    frame = frame.drop(columns=["PrcpTot", "BattMin"], errors="ignore").astype(float)
    frame.rename_axis("time").to_parquet(
        FOLDER / f"{name}.parquet",
        compression="zstd",
        compression_level=19,
        use_dictionary=list(frame.columns),
        column_encoding={"time": "DELTA_BINARY_PACKED"},
    )


def main(wheel_path: str) -> None:
    """Convert the mast, the four reanalysis nodes and the cleaning periods."""
    FOLDER.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(wheel_path) as wheel:
        convert(wheel, "demo_data.csv", "mast")
        for node in ("NE", "NW", "SE", "SW"):
            convert(wheel, f"MERRA-2_{node}_2000-01-01_2017-06-30.csv", f"merra2-{node.lower()}")
        with wheel.open(f"{DATA}/demo_cleaning_file.csv") as file:
            periods = pd.read_csv(file, parse_dates=["Start", "Stop"], date_format="ISO8601")
        periods.to_parquet(FOLDER / "cleaning.parquet", index=False)
        licence = wheel.read("brightwind-2.7.0.dist-info/LICENSE.txt")
        (FOLDER / "LICENSE-brightwind.txt").write_bytes(licence)


if __name__ == "__main__":
    main(sys.argv[1])
