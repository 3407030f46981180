"""Flags, periods and coverage."""

from collections.abc import Sequence

import pandas as pd

from windcore.analysis.climate import Summary
from windcore.analysis.quality import Review
from windcore.quality.periods import Period
from windcore.tables.table import Merit, Table, number, table


def merits(review: Review, channel: str, raw: Summary, cleaned: Summary | None) -> list[Merit]:
    """What cleaning does to the mean and to coverage."""
    mean, annual = (cleaned.mean_ms, cleaned.annual_mean_ms) if cleaned else (None, None)
    coverage = 100 * cleaned.coverage if cleaned else 0.0
    return [
        Merit("Cleaned mean", number(mean, ".2f", "m/s"), f"{raw.mean_ms:.2f} before cleaning"),
        Merit(
            "Mean of monthly means",
            number(annual, ".2f", "m/s"),
            f"{raw.annual_mean_ms:.2f} before cleaning",
        ),
        Merit(
            "Coverage", number(coverage, ".1f", "%"), f"{100 * raw.coverage:.1f} % before cleaning"
        ),
        Merit(
            "Records excluded",
            f"{review.count(channel, excludes=True):,}",
            f"{review.count(channel, excludes=False):,} kept for review",
        ),
    ]


def flags(review: Review) -> Table:
    """Each flag on each channel. A record can carry several."""
    order = list(review.station.frame.columns)
    each = sorted(review.flags, key=lambda flag: (not flag.excludes, order.index(flag.channel)))
    counts = review.station.frame.count()
    return table(
        "Flags",
        {
            "Channel": [flag.channel for flag in each],
            "Flag": [flag.name for flag in each],
            "Effect": ["Excluded" if flag.excludes else "For review" for flag in each],
            "Records|,.0f": [flag.mask.sum() for flag in each],
            "Share (%)|.2f": [100 * flag.mask.sum() / counts[flag.channel] for flag in each],
        },
    )


def periods(each: Sequence[Period]) -> Table:
    """The periods, in a form that can be imported again."""
    return table(
        "Periods",
        {
            "Sensor": [" + ".join(period.channels) or "All" for period in each],
            "Start": [f"{period.start:%Y-%m-%d %H:%M:%S}" for period in each],
            "Stop": [f"{period.stop:%Y-%m-%d %H:%M:%S}" for period in each],
            "Reason": [period.reason for period in each],
            "Action": [period.action.capitalize() for period in each],
        },
    )


def months(by_month: pd.DataFrame) -> Table:
    """Coverage and mean for each month of the record."""
    return table(
        "Coverage by month",
        {
            "Month": by_month.index.strftime("%Y-%m"),
            "Coverage (%)|.1f": 100 * by_month["coverage"],
            "Mean (m/s)|.2f": by_month["mean"],
        },
    )
