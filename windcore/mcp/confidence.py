"""How sure the long-term mean is."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from windcore import bootstrap
from windcore.climate.extremes import years_of
from windcore.climate.seasons import yearly_means
from windcore.mcp.classical import correlation
from windcore.mcp.compare import Comparison
from windcore.mcp.diagnostics import MONTH, POOR_CORRELATION
from windcore.mcp.long_term import LongTerm

TYPICAL_VARIABILITY_PERCENT = 6.0
MIN_YEARS = 5
_REPLICATES = 2000
# A method's errors persist for weeks, with the season and the weather pattern.
_BLOCK_DAYS = 30
# What a fit to one month misses of the other seasons, which its own held-out errors cannot show.
_ONE_MONTH_PERCENT = 3.0


@dataclass(frozen=True, eq=False)
class Confidence:
    """The 95 % interval of the long-term mean, and its standard uncertainty in percent.

    `variability_percent` is the deviation of the yearly means; None with under five whole years,
    or where the predictions follow the site too poorly to tell.
    """

    interval_ms: tuple[float, float]
    uncertainty_percent: float
    yearly: pd.Series
    variability_percent: float | None


def confidence(series: LongTerm, comparison: Comparison, seed: int = 0) -> Confidence:
    """Redraw month-long blocks of the method's held-out errors, and whole years of the series."""
    wind, mean = series.wind, series.mean_ms
    errors = comparison.observed - comparison.held_out[series.method]
    errors = errors[np.isfinite(errors)]
    block = bootstrap.block_numbers(len(errors), wind.step, _BLOCK_DAYS)
    draws = bootstrap.redraws(block[-1] + 1, _REPLICATES, seed)
    shifts = draws @ np.bincount(block, errors - errors.mean()) / (draws @ np.bincount(block))
    months = len(errors) * (wind.step / MONTH)
    unseen = mean * _ONE_MONTH_PERCENT / 100 * np.sqrt(max(1 / max(months, 0.1) - 1 / 12, 0.0))
    shifts += np.random.default_rng(seed + 2).normal(0, unseen, _REPLICATES)
    yearly, variability = yearly_means(wind.local_times, wind.speed, wind.step), None
    follows = (
        correlation(comparison.observed, comparison.held_out[series.method]) >= POOR_CORRELATION
    )
    if len(yearly) >= MIN_YEARS and follows:
        variability = float(100 * yearly.std() / yearly.mean())
        anomalies = (yearly - yearly.mean()).to_numpy()
        shifts += bootstrap.redraws(len(yearly), _REPLICATES, seed + 1) @ anomalies / len(yearly)
    else:
        # Where the predictions do not follow the site, only the measured years say anything.
        years = years_of(wind) if follows else max(months / 12, 1.0)
        deviation = mean * TYPICAL_VARIABILITY_PERCENT / 100 / np.sqrt(years)
        shifts += np.random.default_rng(seed + 1).normal(0, deviation, _REPLICATES)
    low, high = bootstrap.interval(mean + shifts)
    return Confidence(
        (max(low, 0.0), high), float(100 * shifts.std() / (mean or 1.0)), yearly, variability
    )
