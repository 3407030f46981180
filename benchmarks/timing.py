"""Timing, and printing a figure beside its target."""

import statistics
import time
from collections.abc import Callable, Sequence
from pathlib import Path

BRIGHTWIND_PYTHON = Path(__file__).resolve().parents[1] / ".venv-brightwind" / "bin" / "python"
FIELD_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def seconds(work: Callable[[], object], repeats: int = 5, warm_up: bool = True) -> float:
    """The median time of some runs."""
    times = []
    for _ in range(repeats + warm_up):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times[warm_up:])


def report(
    what: str,
    value: float,
    unit: str,
    at_least: float | None = None,
    at_most: float | None = None,
    detail: str = "",
) -> None:
    """One figure. A missed target is said, and is no failure of the run."""
    target = ""
    if at_least is not None:
        target = f"target ≥ {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    elif at_most is not None:
        target = f"target ≤ {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    print(f"  {what:<58} {value:>9.4g} {unit:<4} {target:<24} {detail}".rstrip(), flush=True)


def versus(what: str, ours: float, peer: float, at_least: float, detail: str = "") -> None:
    """How many times faster than a peer, from both times in seconds."""
    times = f"{1000 * ours:.4g} ms against {1000 * peer:.4g} ms"
    report(what, peer / ours, "×", at_least, detail=f"{times}; {detail}".rstrip("; "))


def side_by_side(
    what: str,
    ours: Callable[[], object],
    peer: Callable[[], object],
    at_least: float,
    rounds: int = 5,
) -> None:
    """How many times faster than a peer: the median of some rounds in which the two take turns."""
    ours(), peer()
    times = [(seconds(ours, 1, False), seconds(peer, 1, False)) for _ in range(rounds)]
    in_turns(what, times, at_least)


def in_turns(what: str, times: Sequence[tuple[float, float]], at_least: float) -> None:
    """How many times faster than a peer, from our seconds and the peer's in each round."""
    ratios = [theirs / our_s for our_s, theirs in times]
    our_ms, theirs = (1000 * statistics.median(side) for side in zip(*times, strict=True))
    detail = f"{min(ratios):.3g} to {max(ratios):.3g}; {our_ms:.4g} ms against {theirs:.4g} ms"
    report(what, statistics.median(ratios), "×", at_least, detail=detail)
