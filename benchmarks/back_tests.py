"""Nine back-tests on three KNMI stations: train on one year, and judge on the other nine."""

from itertools import product

import numpy as np
import pandas as pd

from benchmarks.timing import FIELD_DATA, report
from windcore import Project, long_term, read_station
from windcore.analysis.alignment import Pairing, aligned, trained_on
from windcore.mcp.scores import scores

FOLDER = FIELD_DATA / "backtest"
_TO_HUB = 1.5


def main() -> None:
    """Run the benchmarks."""
    if not FOLDER.is_dir():
        print("  Skipped: the field data folder, ../shared/data, is absent.")
        return
    stations, rows = [read_station(path) for path in sorted(FOLDER.glob("*.zip"))], []
    for site, year in product(stations, (2012, 2015, 2018)):
        project = Project.of(site, *(other for other in stations if other is not site))
        project = project.choose({"mcp.train": (f"{year}-01-01", f"{year}-12-31")})
        pairing = Pairing.of(project)
        rest = aligned(pairing).pairs.take(~trained_on(pairing))
        for chosen in (None, "least_squares", "variance_ratio"):
            series = long_term(project.choose({"mcp.chosen": chosen}))
            predicted = series.wind.speed[series.wind.times.get_indexer(rest.references.times)]
            found = vars(scores(predicted, rest.speed, _TO_HUB))
            rows.append({"choice": chosen or "recommended", "method": series.method, **found})
    table = pd.DataFrame(rows).set_index("choice")
    print("  Recommended:", table.loc["recommended", "method"].value_counts().to_dict())
    means = np.abs(table.drop(columns="method")).groupby("choice").mean()
    print(means.drop(columns=["mare", "r2"]).round(3).to_string())
    ours = means.loc["recommended"]
    gain = 100 * (1 - ours["mae"] / means.loc["least_squares", "mae"])
    report("Hourly error below least squares", gain, "%", at_least=15)
    report("Error in mean speed", ours["mean_error_percent"], "%", at_most=0.9)
    report("Error in power density", ours["power_error_percent"], "%", at_most=2.6)
    rival = round(means.loc["variance_ratio", "energy_error_percent"], 3)
    report(
        "Error in energy, against the variance ratio's",
        ours["energy_error_percent"],
        "%",
        at_most=rival,
    )
