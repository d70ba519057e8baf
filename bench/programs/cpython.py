"""The programs beside this file, in Python. Usage: cpython.py NAME"""
import sys
from collections.abc import Callable
from typing import Optional

Function = Callable[[int], int]
List = Optional[tuple[int, "List"]]


def fib(n: int) -> int:
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def tak(x: int, y: int, z: int) -> int:
    if y >= x:
        return z
    return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))


def calls() -> int:
    return fib(36) + tak(27, 18, 9)


def compose(f: Function, g: Function) -> Function:
    return lambda x: f(g(x))


def add(k: int) -> Function:
    return lambda x: x + k


def twice(f: Function) -> Function:
    return compose(f, f)


def repeat(n: int, f: Function) -> Function:
    return f if n == 0 else twice(repeat(n - 1, f))


def count(n: int, k: Function) -> int:
    return k(0) if n == 0 else count(n - 1, lambda r: k(r + 1))


def closures() -> int:
    total = 0
    for n in range(100000, 0, -1):
        total = repeat(6, compose(add(n), add(1 - n)))(total) + count(50, add(1))
    return total


def collatz(n: int) -> int:
    steps = 0
    while n != 1:
        n = n // 2 if n % 2 == 0 else 3 * n + 1
        steps += 1
    return steps


def gcd(a: int, b: int) -> int:
    while b != 0:
        a, b = b, a % b
    return a


def arithmetic() -> int:
    return sum(collatz(n) + gcd(720720, n) for n in range(300000, 0, -1))


def random(n: int, x: int) -> List:
    return None if n == 0 else (x, random(n - 1, (x * 75 + 74) % 65537))


def keep(p: Callable[[int], bool], items: List) -> List:
    if items is None:
        return None
    x, rest = items
    return (x, keep(p, rest)) if p(x) else keep(p, rest)


def apply(f: Function, items: List) -> List:
    return None if items is None else (f(items[0]), apply(f, items[1]))


def fold(f: Callable[[int, int], int], total: int, items: List) -> int:
    while items is not None:
        total, items = f(total, items[0]), items[1]
    return total


def sort(items: List, after: List) -> List:
    if items is None:
        return after
    x, rest = items
    return sort(keep(lambda y: y < x, rest),
                (x, sort(keep(lambda y: y >= x, rest), after)))


def lists() -> int:
    return sum(fold(lambda a, x: (a * 3 + x) % 1000003, 0,
                    sort(apply(add(n), random(5000, n)), None))
               for n in range(50, 0, -1))


if __name__ == "__main__":
    sys.setrecursionlimit(100000)
    programs = {f.__name__: f for f in (calls, closures, arithmetic, lists)}
    print(programs[sys.argv[1]]())
