"""Which method to trust."""

from dataclasses import dataclass

from windcore.mcp.compare import Comparison
from windcore.mcp.methods import label

_POWER_MARGIN, _ENERGY_MARGIN = 3.0, 1.5


@dataclass(frozen=True)
class Recommendation:
    """A method, and the reason in a sentence."""

    key: str
    reason: str


def recommend(comparison: Comparison) -> Recommendation:
    """The least hourly error among the methods that keep the energy."""
    scores = comparison.scores
    excess = {
        key: max(
            abs(score.power_error_percent) / _POWER_MARGIN,
            abs(score.energy_error_percent) / _ENERGY_MARGIN,
        )
        for key, score in scores.items()
    }
    key = next(key for key in scores if not excess[key] > min(excess.values()) + 1)
    return Recommendation(
        key,
        f"{label(key)} has the least hourly error ({scores[key].mae:.2f} m/s) among the methods "
        f"that keep the energy ({scores[key].energy_error_percent:+.1f} % on held-out data).",
    )
