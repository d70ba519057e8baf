"""Grades a class of 1,000, half of whom have made some slip.

The assignment is like a first homework on elsa: steps by hand, and Church
arithmetic to define. The yardstick is one process for each submission, which is
how elsa is run.
"""
import random
from collections.abc import Iterator
from pathlib import Path

from harness import Entry, Setting, Workload

HOMEWORK = Path(__file__).resolve().parents[2] / "examples" / "homework"
CLASS_SIZE, SAMPLE = 1000, 100

RIGHT = {
    "PLUS": r"\m n s z -> m s (n s z)",
    "TIMES": r"\m n s -> m (n s)",
    "PRED": r"\n s z -> n (\g h -> h (g s)) (\u -> z) (\u -> u)",
    "FACT": r"FIX (\f n -> n (\u -> NO) YES (\s z -> s z) (TIMES n (f (PRED n))))",
}
WRONG = {"PLUS": r"\m n s z -> m s z", "TIMES": r"\m n -> m n", "PRED": r"\n -> n"}


def numeral(number: int) -> str:
    return r"(\s z -> " + "s (" * number + "z" + ")" * (number + 1)


def arithmetic(definitions: dict[str, str]) -> str:
    text = "let FIX = \\f -> (\\x -> f (x x)) (\\x -> f (x x))\n"
    text += "".join(f"let {name} = {term}\n" for name, term in definitions.items())
    for a, b in (0, 2), (2, 3), (4, 5):
        left, right = numeral(a), numeral(b)
        text += (f"eval plus{a} : PLUS {left} {right} =~> {numeral(a + b)}\n"
                 f"eval times{a} : TIMES {left} {right} =*> {numeral(a * b)}\n"
                 f"eval pred{b} : PRED {right} =~> {numeral(b - 1)}\n")
    return text + f"eval fact4 : FACT {numeral(4)} =~> {numeral(24)}\n"


def submission(chance: random.Random) -> str:
    answers = sorted((HOMEWORK / "class").glob("*.lc"))
    steps, definitions = HOMEWORK / "class" / "correct.lc", dict(RIGHT)
    if chance.random() < 0.5:
        steps = chance.choice(answers)
        slip = chance.choice(sorted(WRONG))
        definitions[slip] = WRONG[slip]
        # With a wrong PRED the factorial never ends, and would only time the limit.
        if slip == "PRED":
            definitions["FACT"] = r"\n -> n"
    return steps.read_text() + arithmetic(definitions)


def workloads(setting: Setting) -> Iterator[Workload]:
    chance = random.Random(1)
    assignment = setting.write(
        "assignment.lc", (HOMEWORK / "assignment.lc").read_text()
        + arithmetic(dict.fromkeys(RIGHT, "TODO")))
    files = [setting.write(f"submission{i}.lc", submission(chance)).name
             for i in range(CLASS_SIZE)]
    # The exit status is 1, since some answers are wrong.
    grade = f"'{setting.rosser}' check --against '{assignment}' --format csv"
    yield Workload("check", "1,000 submissions", [
        Entry("Rosser", ["sh", "-c", f'{grade} "$@"; [ $? = 1 ]', "sh", *files],
              answer=lambda out: f"{len(out.splitlines()) - 1} rows"),
        Entry("a process each",
              ["sh", "-c", f'for file; do {grade} "$file"; done; true', "sh",
               *files[:SAMPLE]],
              answer=lambda out: f"{len(out.splitlines()) // 2} rows",
              share=SAMPLE / CLASS_SIZE, expected=f"{SAMPLE} rows"),
    ])
