"""`run`, beside compilers and interpreters for other languages."""
import json
from collections.abc import Iterator
from pathlib import Path

from harness import Entry, Setting, Workload

HERE = Path(__file__).resolve().parent


def ocamls(setting: Setting, name: str) -> Iterator[Entry]:
    for peer, compiler in ("ocamlopt", "ocamlopt"), ("OCaml bytecode", "ocamlc"):
        source = setting.write(f"{name}.ml", (HERE / f"{name}.ml").read_text())
        program = f"./{name}-{compiler}"
        yield Entry(peer, [program], [compiler, source, "-o", program])


def luas(setting: Setting, name: str, *arguments: Path) -> Iterator[Entry]:
    source = (HERE / f"{name}.lua").read_text()
    # LuaJIT has no integer division, and these programs divide only exactly.
    jit = setting.write(f"{name}-jit.lua", source.replace(" // ", " / "))
    yield Entry("LuaJIT", ["luajit", jit, *arguments])
    yield Entry("Lua 5.4", ["lua5.4", HERE / f"{name}.lua", *arguments])


def workloads(setting: Setting) -> Iterator[Workload]:
    for name in "calls", "closures", "arithmetic", "lists":
        yield Workload("run", name, [
            Entry("Rosser", [setting.rosser, "run", HERE / f"{name}.lam"]),
            *ocamls(setting, name), *luas(setting, name),
            Entry("CPython", ["python3", HERE / "cpython.py", name])])
    yield Workload("run", "IMP loop", [
        Entry("Rosser", [setting.rosser, "run", HERE / "counting.imp"]),
        *luas(setting, "counting")])
    yield Workload("run", "busy beaver", [
        Entry("Rosser", [setting.rosser, "run", "--json", HERE / "beaver.tm"],
              answer=lambda output: str(json.loads(output)["steps"])),
        *luas(setting, "beaver", HERE / "beaver.tm")])
