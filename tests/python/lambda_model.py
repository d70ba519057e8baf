"""A plain model of elsa's operators, for `rosser check` to be held to.

A term is a name, ("λ", name, body) or ("@", function, argument).
"""
import random
from collections.abc import Callable, Iterator
from typing import Any

Term = Any
NAMES = "xyz"


def generate(chance: random.Random, size: int) -> Term:
    if size <= 1:
        return chance.choice(NAMES)
    kind, left = chance.random(), chance.randint(1, size - 1)
    if kind < 0.3:
        return "λ", chance.choice(NAMES), generate(chance, size - 1)
    function = generate(chance, left)
    if kind < 0.7:
        function = "λ", chance.choice(NAMES), function
    return "@", function, generate(chance, size - left)


def show(term: Term) -> str:
    if isinstance(term, str):
        return term
    if term[0] == "λ":
        return f"(\\{term[1]} -> {show(term[2])})"
    return f"({show(term[1])} {show(term[2])})"


def is_a(kind: str, term: Term) -> bool:
    return not isinstance(term, str) and term[0] == kind


def free(term: Term) -> set[str]:
    if isinstance(term, str):
        return {term}
    if term[0] == "λ":
        return free(term[2]) - {term[1]}
    return free(term[1]) | free(term[2])


def nameless(term: Term, bound: tuple[str, ...] = ()) -> Term:
    if isinstance(term, str):
        return bound.index(term) if term in bound else term
    if term[0] == "λ":
        return "λ", nameless(term[2], (term[1], *bound))
    return "@", nameless(term[1], bound), nameless(term[2], bound)


def substitute(term: Term, name: str, value: Term, careful: bool = True) -> Term:
    if name not in free(term):
        return term
    if isinstance(term, str):
        return value
    if term[0] == "@":
        return "@", *(substitute(part, name, value, careful) for part in term[1:])
    binder, body = term[1:]
    if careful and binder in free(value):
        while binder in free(value) | free(body):
            binder += "'"
        body = substitute(body, term[1], binder)
    return "λ", binder, substitute(body, name, value, careful)


def beta(term: Term, careful: bool = True) -> Term:
    if not is_a("@", term) or not is_a("λ", term[1]):
        return None
    return substitute(term[1][2], term[1][1], term[2], careful)


def careless_beta(term: Term) -> Term:
    return beta(term, careful=False)


def unblocked_beta(term: Term) -> Term:
    return beta(term) if beta(term) == careless_beta(term) else None


def eta(term: Term) -> Term:
    if not is_a("λ", term) or not is_a("@", term[2]):
        return None
    _, function, argument = term[2]
    return function if argument == term[1] and argument not in free(function) else None


def reducts(term: Term, contract: Callable[[Term], Term],
            inner_first: bool = False) -> Iterator[Term]:
    if isinstance(term, str):
        return
    own = [result] if (result := contract(term)) else []
    if not inner_first:
        yield from own
    for index in (2,) if term[0] == "λ" else (1, 2):
        for part in reducts(term[index], contract, inner_first):
            yield *term[:index], part, *term[index + 1:]
    if inner_first:
        yield from own


def first_step(term: Term, letter: str, careful: bool = True) -> list[Term]:
    steps = reducts(term, lambda redex: beta(redex, careful), letter == "p")
    return [step for step in [next(steps, None)] if step]


def closure(term: Term, steps: Callable[[Term], Any]) -> dict[Term, Term] | None:
    """All that the term leads to, by nameless form. None if that is much."""
    seen, queue = {nameless(term): term}, [term]
    for each in queue:
        if len(seen) > 60 or len(show(each)) > 400:
            return None
        for step in steps(each):
            if nameless(step) not in seen:
                seen[nameless(step)] = step
                queue.append(step)
    return seen


def any_step(term: Term) -> Iterator[Term]:
    return reducts(term, beta)


def holds(left: Term, operator: str, right: Term) -> bool:
    """The left side's closure must be small."""
    if operator == "a":
        return bool(nameless(left) == nameless(right))
    if operator in ("b", "e"):
        return right in reducts(left, eta if operator == "e" else unblocked_beta)
    if operator in ("n", "p"):
        return ([right] == first_step(left, operator)
                == first_step(left, operator, False))
    if operator == "~" and any(any_step(right)):
        return False
    reached = closure(left, any_step if len(operator) == 1
                      else lambda term: iter(first_step(term, operator[0])))
    assert reached
    return nameless(right) in reached
