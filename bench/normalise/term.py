"""Pure λ-terms: reading the workloads, and writing them for each peer."""
import random
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Lambda:
    name: str
    body: "Term"


@dataclass(frozen=True)
class Apply:
    function: "Term"
    argument: "Term"


Term = str | Lambda | Apply


@dataclass(frozen=True)
class Program:
    definitions: list[tuple[str, Term]]
    expressions: list[Term]  # One to normalise, or two to compare.


def parse(tokens: list[str]) -> Term:
    """Takes tokens from the end of the list, up to a closing parenthesis."""
    parts: list[Term] = []
    while tokens and tokens[-1] != ")":
        token = tokens.pop()
        if token == "\\":
            names = list(iter(tokens.pop, "."))
            parts.append(parse(tokens))
            for name in reversed(names):
                parts[-1] = Lambda(name, parts[-1])
        elif token == "(":
            parts.append(parse(tokens))
            tokens.pop()
        else:
            parts.append(token)
    term = parts[0]
    for part in parts[1:]:
        term = Apply(term, part)
    return term


def lines_of(path: Path) -> Iterator[str]:
    for line in path.read_text().splitlines():
        if line.startswith("import "):
            yield from lines_of(path.parent / line.split('"')[1])
        elif line and not line.startswith("--"):
            yield line


def read(path: Path) -> Program:
    program = Program([], [])
    for line in lines_of(path):
        name, _, text = line.rpartition(" = ")
        term = parse(re.findall(r"\w+|\S", text)[::-1])
        if name:
            program.definitions.append((name, term))
        else:
            program.expressions.append(term)
    return program


def free_names(term: Term) -> set[str]:
    if isinstance(term, Lambda):
        return free_names(term.body) - {term.name}
    if isinstance(term, Apply):
        return free_names(term.function) | free_names(term.argument)
    return {term}


def closed(program: Program, term: Term) -> Term:
    """Binds the definitions that the term needs, with redexes."""
    needed = free_names(term)
    for name, value in reversed(program.definitions):
        if name in needed:
            term = Apply(Lambda(name, term), value)
            needed = needed - {name} | free_names(value)
    return term


def binary(term: Term, scope: tuple[str, ...] = ()) -> str:
    """Tromp's code: 00 for λ, 01 for application, and an index in unary."""
    if isinstance(term, Lambda):
        return "00" + binary(term.body, (term.name, *scope))
    if isinstance(term, Apply):
        return "01" + binary(term.function, scope) + binary(term.argument, scope)
    return "1" * (scope.index(term) + 1) + "0"


def writer(function: str, call: str) -> Callable[[Term], str]:
    """Writes terms in a language that has these two forms."""
    def write(term: Term) -> str:
        if isinstance(term, Lambda):
            return function.format(f"v_{term.name}", write(term.body))
        if isinstance(term, Apply):
            return call.format(write(term.function), write(term.argument))
        return f"v_{term}"
    return write


def affine(size: int, names: list[str], chance: random.Random) -> str:
    """A random term that uses no variable twice, so no code runs twice."""
    if size <= 1:
        return names[0] if names else r"(\x. x)"
    name = f"x{size}"
    left = chance.randint(size // 3, 2 * size // 3)
    cut = chance.randint(0, len(names))
    body = affine(left, [name, *names[:cut]], chance)
    argument = affine(size - 1 - left, names[cut:], chance)
    return chance.choice([rf"((\{name}. {body}) {argument})",
                          rf"((\k. k {argument}) (\{name}. {body}))",
                          rf"(\{name} k. k {body} {argument})"])
