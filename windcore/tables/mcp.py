"""The comparison of MCP methods, and the long-term result."""

from windcore.mcp.compare import Comparison
from windcore.mcp.long_term import LongTerm
from windcore.mcp.methods import label
from windcore.tables.table import Merit, Table, number, table


def long_term_mean(series: LongTerm) -> Merit:
    """The long-term mean speed and the years it covers."""
    first, last = series.wind.local_times[[0, -1]]
    return Merit("Long-term mean", number(series.mean_ms, ".2f", "m/s"), f"{first:%Y} to {last:%Y}")


def merits(series: LongTerm, comparison: Comparison) -> list[Merit]:
    """The long-term mean, and the held-out errors of the method that made it."""
    score = comparison.scores[series.method]
    return [
        long_term_mean(series),
        Merit(
            "Held-out error",
            number(score.mae, ".2f", "m/s"),
            f"mean absolute; R² {number(score.r2, '.2f')}",
        ),
        Merit(
            "Held-out energy", number(score.energy_error_percent, "+.1f", "%"), "generic turbine"
        ),
    ]


def leaderboard(comparison: Comparison) -> Table:
    """Every method's held-out scores, least hourly error first."""
    scores = comparison.scores.values()
    return table(
        "MCP methods",
        {
            "Method": map(label, comparison.scores),
            "MAE (m/s)|.3f": [s.mae for s in scores],
            "MARE (%)|.1f": [100 * s.mare for s in scores],
            "R²|.3f": [s.r2 for s in scores],
            "Mean speed (%)|+.2f": [s.mean_error_percent for s in scores],
            "Power density (%)|+.1f": [s.power_error_percent for s in scores],
            "Energy (%)|+.1f": [s.energy_error_percent for s in scores],
            "Distribution (%)|.1f": [s.distribution_error_percent for s in scores],
            "Time (s)|.2f": [comparison.seconds[key] for key in comparison.scores],
        },
    )
