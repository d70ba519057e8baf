"""Usage: run.py BUILD [WORD]

Runs the cmocka programs in BUILD/tests/unit, and every transcript: the files
in tests/transcripts, the `console` blocks of the docs, and the examples in
--help. WORD picks the tests whose name contains it.

A transcript is shell commands after "$ " (continued after "> "), each followed
by what it prints on both streams, and then by "[N]" if it exits with N. A line
"..." stands for any lines. The commands of one transcript share a scratch
folder, in which examples/, rules/ and tests/ lead to the project's own.
"""
import difflib
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SECONDS = 300

# For each case, None if it passed, or else what went wrong.
Results = list[str | None]


@dataclass
class Case:
    command: str
    expected: list[str]


def parse(transcript: str) -> list[Case]:
    """Comments start with "# ", and stand after a blank line."""
    cases: list[Case] = []
    text = re.sub(r"(?m)(?:\A|^\n)(?:# .*\n|#\n)+", "", transcript)
    for line in text.splitlines():
        if line.startswith("$ "):
            cases.append(Case(line[2:], []))
        elif cases and not cases[-1].expected and line[:2] in ("> ", ">"):
            cases[-1].command += "\n" + line[2:]
        elif cases:
            cases[-1].expected.append(line)
    return cases


def matches(expected: list[str], actual: list[str]) -> bool:
    pattern = "".join(
        r"(?:.*\n)*?" if line == "..." else re.escape(line) + "\n"
        for line in expected)
    text = "".join(line + "\n" for line in actual)
    return re.fullmatch(pattern, text) is not None


def trimmed(lines: list[str]) -> list[str]:
    return "\n".join(line.rstrip() for line in lines).rstrip().splitlines()


def run_case(case: Case, folder: str, build: Path) -> str | None:
    environment = {**os.environ, "BUILD": str(build), "COLUMNS": "80",
                   "PATH": f"{build}:{os.environ['PATH']}",
                   "LC_ALL": "C.UTF-8"}
    try:
        done = subprocess.run(
            ["bash", "-c", case.command], cwd=folder, env=environment,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, timeout=SECONDS)
    except subprocess.TimeoutExpired:
        return f"$ {case.command}\nno answer in {SECONDS} s"
    actual = done.stdout.decode(errors="replace").splitlines()
    if done.returncode:
        actual.append(f"[{done.returncode}]")
    expected, actual = trimmed(case.expected), trimmed(actual)
    if matches(expected, actual):
        return None
    difference = difflib.unified_diff(expected, actual, "expected", "actual",
                                      lineterm="")
    return "\n".join([f"$ {case.command}", *difference])[:4000]


def run_transcript(text: str, build: Path) -> Results:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("examples", "include", "rules", "scripts", "tests"):
            Path(folder, name).symlink_to(ROOT / name)
        return [run_case(case, folder, build) for case in parse(text)]


def run_unit(program: Path) -> Results:
    done = subprocess.run([program], cwd=ROOT, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, timeout=SECONDS)
    output = done.stdout.decode(errors="replace")
    results: Results = [None] * output.count("[       OK ]")
    return results + [output[-4000:]] * (done.returncode != 0)


def help_examples(build: Path) -> Iterator[tuple[str, str]]:
    def help_for(*words: str) -> str:
        return subprocess.check_output([build / "rosser", *words, "--help"],
                                       encoding="utf-8")

    listing = help_for().split("Commands:\n")[1].split("\n\n")[0]
    for line in listing.splitlines():
        command = line.split()[0]
        examples = help_for(command).split("Examples:\n")[1]
        yield f"{command} --help", re.sub(r"(?m)^  ", "", examples)


def transcripts(build: Path) -> Iterator[tuple[str, str]]:
    for path in sorted(ROOT.glob("tests/transcripts/**/*.txt")):
        yield str(path.relative_to(ROOT)), path.read_text(encoding="utf-8")
    for path in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]:
        blocks = re.findall(r"(?ms)^```console\n(.*?)^```",
                            path.read_text(encoding="utf-8"))
        yield str(path.relative_to(ROOT)), "".join(blocks)
    yield from help_examples(build)


def all_tests(build: Path) -> Iterator[tuple[str, Callable[[], Results]]]:
    for source in sorted(ROOT.glob("tests/unit/test_*.c")):
        name = source.relative_to(ROOT).with_suffix("")
        yield str(name), partial(run_unit, build / name)
    for title, text in transcripts(build):
        yield title, partial(run_transcript, text, build)


def main(build: str, word: str = "") -> int:
    tests = [test for test in all_tests(Path(build).resolve())
             if word in test[0]]
    passed = failed = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for name, job in [(name, pool.submit(run)) for name, run in tests]:
            results = job.result()
            failures = [result for result in results if result is not None]
            for failure in failures:
                print(f"FAIL {name}\n{failure}\n", flush=True)
            passed += len(results) - len(failures)
            failed += len(failures)
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0 or passed == 0)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    sys.exit(main(*sys.argv[1:]))
