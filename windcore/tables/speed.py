"""Fitted speed distributions."""

from collections.abc import Iterable, Mapping

from windcore.analysis.speed import GroupFit
from windcore.distributions.comparison import LABELS, Fit, Fits
from windcore.distributions.weibull import Weibull
from windcore.tables.table import Merit, Table, number, table

Interval = tuple[float, float]


def merits(
    result: Fits, key: str, estimator: str, intervals: tuple[Interval, Interval] | None
) -> list[Merit]:
    """An estimator's k and c with their intervals, and the errors of the model in use."""
    fit, single = result.fits[key], result.fits[estimator].model
    assert isinstance(single, Weibull)
    ranges = (
        [f"95 %: {low:.2f} to {high:.2f}" for low, high in intervals] if intervals else ["", ""]
    )
    origin = f"Estimator: {LABELS[estimator]}. The interval is by block bootstrap over weeks."
    return [
        Merit("Shape k", number(single.k, ".2f"), ranges[0], origin),
        Merit("Scale c", number(single.c, ".2f", "m/s"), ranges[1], origin),
        Merit(
            "Error in power density",
            number(fit.goodness.power_error_percent, "+.1f", "%"),
            f"{number(fit.goodness.mean_error_percent, '+.1f', '%')} in mean speed",
        ),
        Merit(
            "Calm", number(100 * result.sample.calm_share, ".1f", "%"), "zero speeds, kept apart"
        ),
    ]


def _parameters(each: list[Fit]) -> dict[str, Iterable[object]]:
    return {
        "k|.3f": [getattr(fit.model, "k", None) for fit in each],
        "c (m/s)|.3f": [getattr(fit.model, "c", None) for fit in each],
        "Mean error (%)|+.2f": [round(fit.goodness.mean_error_percent, 9) + 0 for fit in each],
        "Power error (%)|+.2f": [round(fit.goodness.power_error_percent, 9) + 0 for fit in each],
        "RMSE|.5f": [fit.goodness.rmse for fit in each],
    }


def fits(each: Iterable[Fit], title: str = "Speed models") -> Table:
    """Each model's parameters and fit measures."""
    each = list(each)
    measures = [fit.goodness for fit in each]
    return table(
        title,
        {
            "Model": [fit.label for fit in each],
            **_parameters(each),
            "r|.4f": [m.r for m in measures],
            "R²|.4f": [m.r2 for m in measures],
            "Reduced χ²|.1e": [m.reduced_chi2 for m in measures],
            "Bias|.5f": [m.bias for m in measures],
            "Rel. bias (%)|+.2f": [m.relative_bias_percent for m in measures],
            "KS|.4f": [m.ks for m in measures],
        },
    )


def notes(result: Fits) -> list[str]:
    """What was fitted, the mixtures' parameters, and what could not be fitted."""
    sample = result.sample
    mixtures = (fit for fit in result.fits.values() if not isinstance(fit.model, Weibull))
    return [
        *[f"{sample.usage}."] * (sample.records is not None),
        *sample.notes,
        *(f"{fit.label}: {fit.model}." for fit in mixtures),
        *(f"{LABELS[key]} could not be fitted: {why}." for key, why in result.failures.items()),
    ]


def groups(found: Mapping[str, GroupFit], grouping: str) -> Table:
    """The fit to each group."""
    return table(
        f"Weibull by {grouping}",
        {
            grouping.capitalize(): found,
            "Records|,.0f": [group.sample.records for group in found.values()],
            "Mean (m/s)|.2f": [
                g.sample.moment(1) * (1 - g.sample.calm_share) for g in found.values()
            ],
            **_parameters([group.fit for group in found.values()]),
        },
    )
