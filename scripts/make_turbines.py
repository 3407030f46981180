"""Rebuild assets/turbines from the figures in the turbine-models 0.2.2 wheel.

pip download --no-deps turbine-models==0.2.2
python scripts/make_turbines.py turbine_models-0.2.2-py3-none-any.whl
"""

import json
import re
import sys
import zipfile
from pathlib import Path

import pandas as pd

FOLDER = Path(__file__).resolve().parents[1] / "assets" / "turbines"
# The archive's file, then the maker and name in windcore.
MACHINES = {
    "Distributed/EntegrityEW50_50kW_15": ("Entegrity", "EW50"),
    "Distributed/NPS100C-24_95kW_24.4": ("Northern Power", "NPS100C-24"),
    "Onshore/VestasV82_1.65MW_82": ("Vestas", "V82/1650"),
    "Onshore/IEA_Reference_3.4MW_130": ("Reference", "IEA-3.4MW"),
    "Offshore/NREL_Reference_5MW_126": ("Reference", "NREL-5MW"),
    "Offshore/DTU_Reference_v1_10MW_178": ("Reference", "DTU-10MW"),
    "Offshore/IEA_Reference_15MW_240": ("Reference", "IEA-15MW"),
}


def turbine(wheel: zipfile.ZipFile, file: str, maker: str, name: str) -> dict[str, object]:
    """One machine, in the form of `windcore.turbines.turbine.Turbine`."""
    text = wheel.read(f"turbine_models/specs/{file}.yaml").decode()
    facts = dict(re.findall(r"^(\w+): *([^#\n]*?) *(?:#|$)", text, re.MULTILINE))
    with wheel.open(f"turbine_models/data/{file}.csv") as table:
        points = pd.read_csv(table, usecols=[0, 1]).dropna().round(3).to_numpy()
    curve = {
        "speeds_ms": points[:, 0].tolist(),
        "power_kw": points[:, 1].tolist(),
        "cut_out_ms": float(facts["cut_out_wind_speed"]),
    }
    return {
        "name": name,
        "maker": maker,
        "rated_kw": float(facts["rated_power"]),
        "rotor_diameter_m": float(facts["rotor_diameter"]),
        # Active stall holds rated power by turning the blades, as a pitch machine does.
        "control": "stall" if facts["control"].startswith("Stall") else "pitch",
        "curves": [curve],
    }


def main(wheel_path: str) -> None:
    """Write the machines, one a line, and the licence."""
    with zipfile.ZipFile(wheel_path) as wheel:
        lines = [json.dumps(turbine(wheel, file, *names)) for file, names in MACHINES.items()]
        (FOLDER / "reference.jsonl").write_text("\n".join(lines) + "\n")
        licence = wheel.read("turbine_models-0.2.2.dist-info/licenses/LICENSE.txt")
        (FOLDER / "LICENSE-turbine-models.txt").write_bytes(licence)


if __name__ == "__main__":
    main(sys.argv[1])
