"""The command that compares MCP methods."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from windcore.analysis import long_term
from windcore.cli.options import Json, Reader, Seed, reads_station
from windcore.cli.output import emit, station_notes
from windcore.exports.csv import long_term_csv
from windcore.mcp.methods import METHODS, label
from windcore.mcp.recommend import recommend
from windcore.project.files import atomic
from windcore.tables import mcp as tables


@reads_station
def mcp(
    reader: Reader,
    target: Annotated[Path, typer.Argument(help="The site's file.")],
    references: Annotated[list[Path], typer.Argument(help="One or more long records.")],
    method: Annotated[
        str | None,
        typer.Option(help=f"One of {', '.join(METHODS)}; a regression may end in _spread."),
    ] = None,
    train: Annotated[
        tuple[datetime, datetime] | None,
        typer.Option(
            formats=["%Y-%m-%d"], metavar="FROM TO", help="The first and last day to train on."
        ),
    ] = None,
    series: Annotated[
        Path | None, typer.Option(metavar="OUT.csv", help="Write the long-term series.")
    ] = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Compare long-term corrections on held-out data, and apply the best."""
    changes: dict[str, object] = {
        "mcp.train": train and tuple(day.date() for day in train),
        "mcp.options.seed": seed,
    }
    if method:
        changes |= {"mcp.methods": (method,), "mcp.chosen": method}
    project = reader.project(target, *references).choose(changes)
    comparison, result = long_term.comparison(project), long_term.long_term(project)
    advice = recommend(comparison)
    if series:
        with atomic(series) as file:
            file.write(long_term_csv(result))
    facts = {
        "recommended": advice.key,
        "reason": advice.reason,
        "method": result.method,
        "long_term_mean_ms": result.mean_ms,
        "methods": {key: vars(scores) for key, scores in comparison.scores.items()},
    }
    outcome = f"Long-term mean {result.mean_ms:.2f} m/s, by {label(result.method)}."
    notes = [f"{label(key)} cannot run: {why}." for key, why in comparison.failures.items()]
    parts = (tables.leaderboard(comparison), advice.reason, outcome)
    emit(as_json, facts, parts, [*notes, *station_notes(project)])
