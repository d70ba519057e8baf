"""Well-typed terms from the same typing rules, beside PLT Redex.

Redex only generates its terms. Rosser also checks each one's type, runs it, and
checks the type again after every step. Both times include starting up.
"""
import json
from collections.abc import Iterator
from pathlib import Path

from harness import Entry, Setting, Workload

HERE = Path(__file__).resolve().parent
TERMS, REDEX_TERMS = 20000, 500
SIZE, REDEX_DEPTH = 42, 2  # These make the terms alike in size.


def size_band(nodes: int, terms: int) -> str:
    mean = nodes / terms
    return "20 to 26 nodes a term" if 20 <= mean <= 26 else f"{mean} nodes a term"


def workloads(setting: Setting) -> Iterator[Workload]:
    model = setting.write("stlc.rkt", (HERE / "stlc.rkt").read_text())
    yield Workload("falsify", "well-typed terms", [
        Entry("Rosser",
              [setting.rosser, "falsify", "safety", HERE / "stlc.rules", "cbv",
               "--json", "--tries", str(TERMS), "--size", str(SIZE)],
              answer=lambda out: size_band(json.loads(out)["total_nodes"], TERMS)),
        Entry("PLT Redex", ["racket", model, str(REDEX_TERMS), str(REDEX_DEPTH)],
              build=["raco", "make", model], share=REDEX_TERMS / TERMS,
              answer=lambda out: size_band(int(out), REDEX_TERMS)),
    ])
