"""The resource map's search and validation."""

import numpy as np

from windcore.analysis.resource_map import ResourceMap
from windcore.tables.table import Merit, Table, number, table

_BEST = 20


def merits(result: ResourceMap) -> list[Merit]:
    """The range of the layer in view, the pair in use, and the error on a mast left out."""
    x, y = (axis.values for axis in result.region.mesh[:2])
    values = result.values(x, y, np.array([result.height_m]))
    values = values[np.isfinite(values)]
    form = ",.0f" if values.max(initial=0) >= 100 else ".2f"
    span = f"{values.min():{form}}–{values.max():{form}}" if values.size else "–"
    origin = (
        "as set"
        if result.settings.own
        else "chosen by the search"
        if result.feasible
        else "nearest to feasible"
    )
    return [
        Merit(result.layer.label, span, f"at {result.height_m:g} m"),
        Merit("Exponent p · smoothing s", f"{result.p:.3f} · {result.s:.3g}", origin),
        Merit("Feasible pairs", f"{result.feasible:,}", f"of {result.search.spread.size:,}"),
        Merit(
            "Error in c",
            number(result.validation["One whole mast", "UPD"][1], ".2f", "m/s"),
            "on a mast left out",
        ),
    ]


def best(result: ResourceMap) -> Table:
    """The best pairs, or the nearest if none is feasible."""
    found, (rows, columns) = result.search, np.array(result.ranked[:_BEST]).T
    return table(
        "Best pairs" if result.feasible else "Nearest pairs",
        {
            "p|.5f": found.p[columns],
            "s (m)|.3f": found.s[rows],
            "Spread|.4f": found.spread[rows, columns],
            "Mean error|.5f": found.mean_error[rows, columns],
            "Extremes off by (%)|.1f": found.miss_percent[rows, columns],
        },
    )


def validation(result: ResourceMap) -> Table:
    """The root mean square errors on what was left out."""
    found = result.validation
    return table(
        "Leave-one-out errors",
        {
            "Left out": [left_out for left_out, _ in found],
            "Method": [method for _, method in found],
            "RMS error in k|.3f": [errors[0] for errors in found.values()],
            "RMS error in c (m/s)|.3f": [errors[1] for errors in found.values()],
        },
    )


def points(result: ResourceMap) -> Table:
    """The points as the estimator has them."""
    region = result.region
    headings = (
        "x (m)|,.0f",
        "y (m)|,.0f",
        "Height (m)|g",
        "k|.2f",
        "c (m/s)|.2f",
        "Elevation (m)|.1f",
        "Roughness (m)|.3f",
    )
    columns = np.c_[region.places, region.values, region.ground].T
    return table("Map points", dict(zip(headings, columns, strict=True)))
