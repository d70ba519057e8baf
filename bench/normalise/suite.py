"""`nf` and `equal`, beside other normalisers."""
import random
import re
from collections.abc import Iterator
from pathlib import Path

from harness import Entry, Setting, Workload

from .term import Program, affine, binary, closed, free_names, read, writer

HERE = Path(__file__).resolve().parent
NAMES = ["numeral", "tree", "church-factorial", "subtract", "sort", "queens",
         "live-heap", "combinators", "self-interpreter", "sharing",
         "numeral-equal", "tree-equal"]
RUN_ONCE_SIZE = 200_000
GHC = ("ghc", "-v0", "-O2", f"-i{HERE}", "-rtsopts", "-with-rtsopts=-A8m")


def compiled_by_ghc(setting: Setting, name: str, program: Program) -> Entry:
    """The term as Haskell source. Compiling it is not timed."""
    write = writer("(Function (\\{} -> {}))", "({} % {})")
    # GHC would unfold a self-application for ever.
    source = setting.write(f"{name}.hs", "\n".join([
        "import Values",
        "{-# NOINLINE again #-}", "again x = x % x",
        *(f"v_{name} = {write(term)}".replace("(v_x % v_x)", "(again v_x)")
          for name, term in program.definitions),
        f"main = answer [{', '.join(map(write, program.expressions))}]"]))
    return Entry("GHC, compiled", [f"./{name}-ghc"],
                 [*GHC, "-outputdir", f"{name}-objects", source, "-o", f"{name}-ghc"])


def coq_answer(output: str) -> str:
    word = re.findall(r"= (\w+)", output)[-1]
    return {"true": "equal", "false": "not equal"}.get(word, word)


def in_coq(setting: Setting, name: str, program: Program, tactic: str) -> Entry:
    write = writer("(Closure (fun {} => {}))", "(call {} {})")
    terms = " ".join(write(closed(program, term)) for term in program.expressions)
    question = f"same 0 {terms}" if program.expressions[1:] else f"size 0 1 {terms} - 1"
    source = setting.write(
        f"{name}_{tactic}.v".replace("-", "_"),
        f"{(HERE / 'values.v').read_text()}\nEval {tactic} in {question}.\n")
    return Entry(f"Coq {tactic}", ["coqc", source], answer=coq_answer,
                 patience=3 if tactic == "lazy" else 6)


def interpreters(setting: Setting, name: str, program: Program) -> Iterator[Entry]:
    code = setting.write(f"{name}.blc", "".join(
        binary(closed(program, term)) + "\n" for term in program.expressions))
    ocaml = setting.write("interpret.ml", (HERE / "interpret.ml").read_text())
    if len(program.expressions) == 1:
        # It prints one character for each node of the normal form.
        yield Entry("nf.c", [setting.ait_nf or "nf.c", "-b", "-l"], stdin=code,
                    answer=lambda output: str(len(output) - 1))
    yield Entry("GHC NbE", ["./interpret-ghc", code],
                [*GHC, "-outputdir", "interpret-objects", HERE / "Interpret.hs",
                 "-o", "interpret-ghc"])
    yield Entry("OCaml NbE", ["./interpret-ocaml", code],
                ["ocamlopt", "-O3", ocaml, "-o", "interpret-ocaml"])


def peers(setting: Setting, name: str, program: Program) -> Iterator[Entry]:
    yield from interpreters(setting, name, program)
    yield compiled_by_ghc(setting, name, program)
    # It evaluates by value, so with Y it would never stop.
    if not any("Y" in free_names(term) for _, term in program.definitions):
        yield in_coq(setting, name, program, "vm_compute")
    yield in_coq(setting, name, program, "lazy")


def rosser(setting: Setting, path: Path, program: Program) -> Entry:
    command = ["equal"] if program.expressions[1:] else ["nf", "--show", "size"]
    return Entry("Rosser", [setting.rosser, *command, path])


def workloads(setting: Setting) -> Iterator[Workload]:
    for name in filter(lambda name: setting.wants("normalise", name), NAMES):
        path = HERE / "terms" / f"{name}.lam"
        program = read(path)
        yield Workload("normalise", name, [rosser(setting, path, program),
                                           *peers(setting, name, program)])
    if setting.wants("normalise", "run-once"):
        # Compilers are left out, since compiling would be all of the work.
        path = setting.write("run-once.lam",
                             affine(RUN_ONCE_SIZE, [], random.Random(1)) + "\n")
        program = read(path)
        yield Workload("normalise", "run-once", [
            rosser(setting, path, program),
            *interpreters(setting, "run-once", program)])
