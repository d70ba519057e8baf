"""What a benchmark is, and how one is timed.

A suite is a module with a function `workloads(setting)`. Each workload has
entries, Rosser's first, which are whole processes that print the same answer.
"""
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

PATIENCE = 10.0  # Seconds, after which a process is stopped.
ENOUGH = 1.0  # Seconds of runs, after which no more are started.
MOST_RUNS = 101


@dataclass(frozen=True)
class Setting:
    rosser: Path
    scratch: Path  # The working directory, kept so that builds are reused.
    ait_nf: Path | None

    def write(self, name: str, text: str) -> Path:
        path = self.scratch / name
        if not path.exists() or path.read_text() != text:
            path.write_text(text)
        return path


@dataclass(frozen=True)
class Entry:
    name: str
    command: Command
    build: Command = ()  # Run first, and not timed.
    answer: Callable[[str], str] = str.strip  # From standard output.
    # The part of Rosser's work that this entry does, for a peer that is too
    # slow for all of it. Its time is divided by this.
    share: float = 1.0
    expected: str | None = None  # If its answer cannot be Rosser's.

    def installed(self) -> bool:
        return shutil.which((self.build or self.command)[0]) is not None


@dataclass(frozen=True)
class Workload:
    group: str
    name: str
    entries: Sequence[Entry]


@dataclass(frozen=True)
class Result:
    answer: str | None  # None if it failed, or ran out of patience.
    seconds: float
    megabytes: float | None


def run_once(command: Command, folder: Path) -> tuple[str | None, float]:
    with open(folder / "output", "wb") as output:
        start = time.perf_counter()
        done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL,
                              stdout=output, stderr=subprocess.DEVNULL)
        seconds = time.perf_counter() - start
    if done.returncode != 0:
        return None, seconds
    return (folder / "output").read_text(), seconds


def run_watched(entry: Entry, folder: Path) -> Result:
    """A child of Python would report Python's memory, so GNU time starts it."""
    meter: Command = ()
    if shutil.which("time"):
        meter = ("time", "-f", "%M", "-o", "peak")
    output, seconds = run_once(
        [*meter, "timeout", "-k1", str(PATIENCE), *entry.command], folder)
    if output is None:
        return Result(None, seconds / entry.share, None)
    peak = int((folder / "peak").read_text()) / 1024 if meter else None
    return Result(entry.answer(output), seconds / entry.share, peak)


def measure(entry: Entry, folder: Path) -> Result:
    """The time is the median run's. A slow entry runs only once."""
    if entry.build:
        subprocess.run(entry.build, cwd=folder, check=True,
                       stdout=subprocess.DEVNULL)
    first = run_watched(entry, folder)
    spent = first.seconds * entry.share
    if first.answer is None or spent > ENOUGH / 2:
        return first
    times: list[float] = []
    while len(times) < 3 or (sum(times) < ENOUGH / 3 and len(times) < MOST_RUNS):
        times.append(run_once(entry.command, folder)[1])
    return Result(first.answer, statistics.median(times) / entry.share,
                  first.megabytes)
