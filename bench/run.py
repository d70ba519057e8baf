"""Times Rosser beside its peers. Run it from the project's root."""
import argparse
import importlib
import sys
from collections.abc import Iterator
from pathlib import Path

from harness import Result, Setting, Workload, measure

HERE = Path(__file__).resolve().parent


def all_workloads(setting: Setting) -> Iterator[Workload]:
    for suite in sorted(HERE.glob("*/suite.py")):
        module = importlib.import_module(f"{suite.parent.name}.suite")
        yield from module.workloads(setting)


def describe(result: Result, ours: Result) -> str:
    if result.answer is None:
        return f"no answer after {result.seconds:.1f} s"
    text = f"{result.seconds * 1000:9.1f} ms {result.seconds / ours.seconds:8.2f}×"
    if result.megabytes and ours.megabytes:
        text += f"{result.megabytes:8.0f} MB {result.megabytes / ours.megabytes:7.1f}×"
    return text


def run_workload(workload: Workload, setting: Setting) -> dict[str, Result]:
    print(f"{workload.group}: {workload.name}")
    results: dict[str, Result] = {}
    for entry in workload.entries:
        if not entry.installed():
            print(f"  {entry.name:18} skipped: not installed")
            continue
        result = results[entry.name] = measure(entry, setting.scratch)
        ours = results[workload.entries[0].name]
        print(f"  {entry.name:18}{describe(result, ours)}", flush=True)
        wanted = ours.answer if entry.expected is None else entry.expected
        if ours.answer is None or result.answer not in (None, wanted):
            sys.exit(f"{entry.name} answered {result.answer!r:.60}, not {wanted!r:.60}")
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--only", default="", help="a word in a group or a name")
    parser.add_argument("--ait-nf", type=Path, help="nf.c of tromp/AIT, built")
    options = parser.parse_args()
    build = options.build.resolve()
    setting = Setting(build / "rosser", build / "bench",
                      options.ait_nf and options.ait_nf.resolve())
    setting.scratch.mkdir(exist_ok=True)
    for workload in all_workloads(setting):
        if options.only in f"{workload.group} {workload.name}":
            run_workload(workload, setting)


if __name__ == "__main__":
    main()
