"""Parsing and printing beside `luac -p`, and starting up beside Lua."""
import random
from collections.abc import Iterator

from harness import Entry, Setting, Workload

SIZE, PARTS = 400, 3000
NAMES = ["f", "x", "acc", "next", "y1", "value"]
PRINTED_DEPTH = 19


def both_ways(size: int, chance: random.Random) -> tuple[str, str]:
    """One random term, as Rosser and as Lua write it."""
    name = chance.choice(NAMES)
    if size <= 1:
        return name, name
    if chance.random() < 0.3:
        ours, lua = both_ways(size - 1, chance)
        return f"(\\{name}. {ours})", f"(function({name}) return {lua} end)"
    left = chance.randint(size // 4, 3 * size // 4)
    f, a = both_ways(left, chance), both_ways(size - 1 - left, chance)
    return f"({f[0]} {a[0]})", f"{f[1]}({a[1]})"


def sizes(setting: Setting) -> Iterator[Workload]:
    chance = random.Random(1)
    parts = [both_ways(SIZE, chance) for _ in range(PARTS)]
    ours = setting.write("large.lam", "f " + " ".join(part[0] for part in parts) + "\n")
    lua = setting.write("large.lua", "f" + "".join(f"({part[1]})" for part in parts) + "\n")

    def luac(size: int, expected: str | None = None) -> Entry:
        """Its time is scaled to that many bytes."""
        return Entry("luac -p", ["luac5.4", "-p", lua], share=lua.stat().st_size / size,
                     expected=expected)

    yield Workload("text", "parse", [
        Entry("Rosser", [setting.rosser, "nf", "--syntax-only", ours]),
        luac(ours.stat().st_size)])
    # The term is tiny, and its value a tree that shares both halves.
    tree = (f"let rec tree n = if n == 0 then \\x. x else (\\t. \\f. f t t) (tree (n - 1)) "
            f"in tree {PRINTED_DEPTH}")
    yield Workload("text", "print", [
        Entry("Rosser", [setting.rosser, "run", "--ascii", "-e", tree],
              answer=lambda output: str(len(output))),
        luac(16 * 2**PRINTED_DEPTH, expected="")])


def workloads(setting: Setting) -> Iterator[Workload]:
    if setting.wants("text", "parse") or setting.wants("text", "print"):
        yield from sizes(setting)
    for command, term in ("nf", "(\\x. x) y"), ("type", "\\x. x + 1"):
        yield Workload("start-up", command, [
            Entry("Rosser", [setting.rosser, command, "-e", term]),
            Entry("Lua 5.4", ["lua5.4", "-e", "x=1"], expected="")])
