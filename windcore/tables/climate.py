"""The wind climate."""

import pandas as pd

from windcore.analysis.climate import Summary
from windcore.circular import compass_point
from windcore.climate.rose import Rose
from windcore.climate.seasons import MONTH_NAMES
from windcore.distributions.weibull import Weibull
from windcore.tables.table import Merit, Table, number, table


def mean_speed(summary: Summary) -> Merit:
    """The measured mean, with the mean of monthly means under it."""
    return Merit(
        "Measured mean",
        number(summary.mean_ms, ".2f", "m/s"),
        f"{summary.annual_mean_ms:.2f} with seasons balanced",
        "The mean of the cleaned records. Below it, the mean of monthly means.",
    )


def prevailing(rose: Rose) -> Merit:
    """The most frequent sector."""
    if rose.prevailing_deg is None:
        return Merit("Prevailing wind", "–", "no direction")
    share = rose.time_percent.sum(axis=1).max()
    text = f"{compass_point(rose.prevailing_deg)} ({rose.prevailing_deg:g}°)"
    return Merit("Prevailing wind", text, f"{share:.0f} % of the time")


def merits(summary: Summary, fit: Weibull | None, rose: Rose) -> list[Merit]:
    """Mean, Weibull fit, power density and prevailing direction."""
    return [
        mean_speed(summary),
        Merit(
            "Weibull k · c", f"{fit.k:.2f} · {fit.c:.2f} m/s" if fit else "–", "maximum likelihood"
        ),
        Merit(
            "Power density",
            number(summary.power_density, ",.0f", "W/m²"),
            f"energy pattern factor {number(summary.energy_pattern_factor, '.2f')}",
            "At 1.225 kg/m³. The energy pattern factor is the mean of v³ over the mean cubed.",
        ),
        prevailing(rose),
    ]


def rose_caption(rose: Rose) -> str:
    """What the petals leave out."""
    shares = f"Calm {rose.calm_percent:.1f} %; no direction {rose.no_direction_percent:.1f} %."
    return " ".join([shares, *rose.notes])


def rose_table(rose: Rose) -> Table:
    """The numbers behind the rose."""
    bands = zip(rose.band_labels, rose.time_percent.T, strict=True)
    return table(
        "Wind rose",
        {
            "Sector (°)|g": rose.centres_deg,
            "Point": map(compass_point, rose.centres_deg),
            "Time (%)|.2f": rose.time_percent.sum(axis=1),
            "Energy (%)|.2f": rose.energy_percent.sum(axis=1),
            "Mean (m/s)|.2f": rose.sector_mean_ms,
            **{f"{band} m/s (%)|.2f": shares for band, shares in bands},
        },
    )


def monthly(profile: pd.DataFrame) -> Table:
    """Speed by calendar month."""
    return table(
        "Speed by month",
        {
            "Month": [MONTH_NAMES[month - 1] for month in profile.index],
            "Mean (m/s)|.2f": profile["mean"],
            "Deviation (m/s)|.2f": profile["std"],
            "Lowest (m/s)|.2f": profile["min"],
            "Highest (m/s)|.2f": profile["max"],
            "Records|,.0f": profile["count"],
        },
    )
