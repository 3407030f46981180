"""The site in view beside its references."""

from dataclasses import dataclass, replace
from datetime import date

import pandas as pd

from windcore.analysis.inputs import Selection, wind_of, within
from windcore.errors import MissingInputError, WindcoreError
from windcore.mcp.align import MIN_PAIRS, Aligned, Pairs, align
from windcore.memory import cached
from windcore.project.model import Project
from windcore.station import Mask


@dataclass(frozen=True)
class Pairing:
    """All that determines the aligned series and the rows to train on."""

    site: Selection
    references: tuple[Selection, ...]
    delays_h: tuple[float, ...]
    step_minutes: int
    min_coverage: float
    train: tuple[date, date] | None

    @classmethod
    def of(cls, project: Project) -> "Pairing":
        """As the project has it."""
        site, settings = Selection.in_view(project), project.choices.mcp
        if not project.references:
            raise MissingInputError(
                "A long-term estimate needs a reference: a nearby station or a reanalysis series "
                "with many years of data, marked as a reference."
            )
        references = tuple(map(Selection.whole, project.references))
        delays = tuple(settings.delays_h.get(r.station.name, 0.0) for r in references)
        return cls(
            site, references, delays, settings.step_minutes, settings.min_coverage, settings.train
        )


@cached
def _aligned(pairing: Pairing) -> Aligned:
    references = [
        replace(wind, times=wind.times + pd.Timedelta(hours=delay))
        for wind, delay in zip(map(wind_of, pairing.references), pairing.delays_h, strict=True)
    ]
    step = pd.Timedelta(minutes=pairing.step_minutes)
    return align(wind_of(pairing.site), references, step, pairing.min_coverage)


def aligned(pairing: Pairing) -> Aligned:
    """Every series on one grid."""
    return _aligned(replace(pairing, train=None))


def trained_on(pairing: Pairing) -> Mask:
    """Which of the concurrent rows are in the training period."""
    both = aligned(pairing)
    local = both.pairs.references.times + pd.Timedelta(hours=both.site.utc_offset_h or 0.0)
    first, last = local[0].date(), local[-1].date()
    rows = within(local, pairing.train or (first, last))
    if rows.sum() < MIN_PAIRS:
        raise WindcoreError(
            f"The training period holds {rows.sum()} concurrent records. The site and its "
            f"references overlap from {first} to {last}."
        )
    return rows


def training_pairs(pairing: Pairing) -> Pairs:
    """The rows that methods may learn from."""
    return aligned(pairing).pairs.take(trained_on(pairing))
