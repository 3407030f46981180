"""Reading the sample mast's CSV, beside brightwind, and at ten times its length; and refusals."""

import gzip
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd
import xlsxwriter

from benchmarks.timing import BRIGHTWIND_PYTHON, in_turns, report
from windcore.readers.limits import WORKBOOK_MEMORY_MB

_ROOT = Path(__file__).resolve().parents[1]
_ROUNDS = 5
_LOCATE = "import importlib.util as u; print(u.find_spec('brightwind').origin)"
_OURS = "from windcore.readers import read_station as load"
_THEIRS = "from brightwind import load_csv as load"
# The peak comes from /proc, since getrusage carries over the peak of the parent process.
_MEASURE = """
import re, statistics, sys, time
{load}
def kilobytes(key):
    return int(re.search(key + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
before, times = kilobytes("VmRSS"), []
for run in range(int(sys.argv[2])):
    began = time.perf_counter()
    load(sys.argv[1])
    times.append(time.perf_counter() - began)
    if not run:
        peak = kilobytes("VmHWM") - before
print(statistics.median(times), peak / 1024)
"""
# For a workbook, the bound on its helper process is added to this peak.
_REFUSE = """
import re, sys, time
from windcore.errors import WindcoreError
from windcore.readers import read_station
began = time.perf_counter()
try:
    read_station(sys.argv[1])
except WindcoreError:
    peak = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
    print(time.perf_counter() - began, peak / 1024)
"""


def _run(python: Path | str, *arguments: str) -> str:
    command = [str(python), "-c", *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True, cwd=_ROOT).stdout


def _measure(python: Path | str, load: str, path: Path, runs: int) -> tuple[float, float]:
    """Median seconds, and the megabytes that the first load adds, in a fresh process."""
    seconds, megabytes = _run(python, _MEASURE.format(load=load), str(path), str(runs)).split()[-2:]
    return float(seconds), float(megabytes)


def _lengthen(source: Path, target: Path, times: int) -> None:
    """The same rows several times over, on stamps that carry on."""
    header, *rows = source.read_text(encoding="utf-8").splitlines()
    stamps = pd.date_range("2000", periods=times * len(rows), freq="10min").astype(str)
    with target.open("w", encoding="utf-8") as stream:
        stream.write(f"{header}\n")
        for stamp, row in zip(stamps, rows * times, strict=True):
            stream.write(f"{stamp},{row.partition(',')[2]}\n")


def _refusals() -> None:
    """Small files that would unfold to gigabytes."""
    with tempfile.TemporaryDirectory() as folder:
        stray, packed = Path(folder, "stray.xlsx"), Path(folder, "large.csv.gz")
        with xlsxwriter.Workbook(stray) as book:
            sheet = book.add_worksheet()
            sheet.write_column("A1", ["speed", 4.0, 5.0])
            sheet.write("Z1048576", "x")
        packed.write_bytes(gzip.compress(b"5\n" * 2**23) * 130)
        seconds, megabytes = map(float, _run(sys.executable, _REFUSE, str(stray)).split())
        gz_seconds, gz_megabytes = map(float, _run(sys.executable, _REFUSE, str(packed)).split())
    report("A stray cell at Z1048576: time", seconds, "s", at_most=2)
    report("A stray cell at Z1048576: memory", megabytes + WORKBOOK_MEMORY_MB, "MB", at_most=500)
    detail = f"{gz_seconds:.1f} s"
    report("A .gz of 2,080 MB: memory", gz_megabytes, "MB", at_most=500, detail=detail)


def main() -> None:
    """Run the benchmarks."""
    _refusals()
    if not BRIGHTWIND_PYTHON.exists():
        print("  Skipped: the sample CSV and the peer come from .venv-brightwind, which is absent.")
        return
    package = Path(_run(BRIGHTWIND_PYTHON, _LOCATE).strip()).parent
    with tempfile.TemporaryDirectory() as folder:
        sample, long = Path(folder, "mast.csv"), Path(folder, "long.csv")
        shutil.copyfile(package / "demo_datasets" / "demo_data.csv", sample)
        _lengthen(sample, long, 10)
        times = []
        for _ in range(_ROUNDS):
            our_seconds, memory = _measure(sys.executable, _OURS, sample, 5)
            times.append((our_seconds, _measure(BRIGHTWIND_PYTHON, _THEIRS, sample, 5)[0]))
        long_time, long_memory = _measure(sys.executable, _OURS, long, 3)
    in_turns("17 MB CSV against brightwind.load_csv", times, 2)
    ours = statistics.median(our_seconds for our_seconds, _ in times)
    report(
        "Ten times the rows: time", long_time / ours, "×", at_most=12, detail=f"{long_time:.2f} s"
    )
    sizes = f"{long_memory:.0f} MB against {memory:.0f} MB"
    report("Ten times the rows: peak memory", long_memory / memory, "×", at_most=12, detail=sizes)
