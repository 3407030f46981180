"""Fitted speed distributions."""

from windcore.analysis.speed import Fits
from windcore.tables.table import Table, table


def fits(result: Fits) -> Table:
    """Each estimator's parameters and fit measures."""
    each = list(result.fits.values())
    measures = [fit.goodness for fit in each]
    return table(
        "Speed models",
        {
            "Method": [fit.label for fit in each],
            "k|.3f": [fit.model.k for fit in each],
            "c (m/s)|.3f": [fit.model.c for fit in each],
            "RMSE|.5f": [m.rmse for m in measures],
            "Mean error (%)|+.2f": [m.mean_error_percent for m in measures],
            "Power error (%)|+.2f": [m.power_error_percent for m in measures],
        },
    )
