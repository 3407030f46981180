"""The registry of quality tests."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from windcore.quality import faults, shadow, suspects
from windcore.quality.thresholds import Thresholds
from windcore.station import Station

Action: TypeAlias = Literal["exclude", "review", "off"]


@dataclass(frozen=True)
class Check:
    """A test and what is done by default with the records it finds.

    One that runs `after_faults` sees the station without its faulty records, so that a dead sensor
    does not make its neighbours suspect.
    """

    label: str
    find: Callable[[Station, Thresholds], faults.Found]
    action: Action
    after_faults: bool = False


CHECKS: Mapping[str, Check] = {
    "impossible": Check("Impossible value", faults.impossible, "exclude"),
    "stuck": Check("Stuck sensor", faults.stuck, "exclude"),
    "dead": Check("Dead sensor", faults.dead, "exclude"),
    "icing": Check("Icing", faults.icing, "exclude"),
    "constant": Check("Never changes", faults.constant, "review"),
    "range": Check("Out of range", suspects.out_of_range, "review", True),
    "trend": Check("Sudden change", suspects.trend, "review", True),
    "relation": Check("Sensors disagree", suspects.relation, "review", True),
    "shadow": Check("Tower shadow", shadow.tower_shadow, "review", True),
}
