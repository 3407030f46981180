"""Fitted von Mises mixtures."""

import numpy as np

from windcore.analysis.direction import DirectionFits
from windcore.circular import compass_point
from windcore.distributions.direction_fits import LABELS, DirectionFit
from windcore.tables.table import Merit, Table, number, table


def merits(result: DirectionFits, chosen_by_bic: bool) -> list[Merit]:
    """The swarm's fit."""
    fit, bearings = result.fits["pso"], np.arange(360.0)
    peak = bearings[fit.model.pdf(bearings).argmax()]
    return [
        Merit(
            "Most likely direction", f"{compass_point(peak)} ({peak:.0f}°)", "peak of the mixture"
        ),
        Merit(
            "Components", str(len(fit.model.weight)), "chosen by BIC" if chosen_by_bic else "as set"
        ),
        Merit("χ²", number(fit.chi2, ",.1f"), f"{result.start.chi2:,.1f} at the start"),
        Merit("Swarm time", number(fit.seconds, ".2f", "s"), f"{fit.iterations:,} iterations"),
    ]


def components(fit: DirectionFit, title: str = "Direction components") -> Table:
    """Each component's direction, concentration and weight."""
    model = fit.model
    return table(
        title,
        {
            "Point": map(compass_point, model.mean_deg),
            "Mean (°)|.1f": model.mean_deg,
            "κ|.2f": model.kappa,
            "Weight (%)|.1f": 100 * model.weight,
        },
    )


def methods(result: DirectionFits) -> Table:
    """The start and each method, side by side."""
    each = [result.start, *result.fits.values()]
    return table(
        "Direction methods",
        {
            "Method": ["Starting estimate", *(LABELS[key] for key in result.fits)],
            "χ²|,.1f": [fit.chi2 for fit in each],
            "Degrees of freedom|.0f": [max(fit.degrees_of_freedom, 0) for fit in each],
            "p|.3f": [fit.p_value for fit in each],
            "Largest class error (%)|.2f": [fit.largest_error_percent for fit in each],
            "Iterations|,.0f": [fit.iterations for fit in each],
            "Time (s)|.3f": [fit.seconds for fit in each],
        },
    )
