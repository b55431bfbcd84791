"""Check a certificate of `spin-oracle prove`: python check_certificate.py FILE

This file uses the standard library alone and nothing of the engine, so it can be read apart.
Exit status: 0 verified, 1 rejected, 2 unreadable.

A certificate is JSON. "systems" lists spin systems, as "1/2,1", and "tables" has for each:
- "basis": for each label "j1,m1 j2,m2 ...", the nonzero entries "row,column" of a matrix T;
- "products": for each "a * b", the nonzero c_label in the star product Y_a * Y_b = sum c Y_label;
- "array products", since version 2: the same, from the engine's path for dense functions. It is
  there if no J is above 4 and the dimension is at most 64.
Every number is a signed square: "-3/4" is -sqrt(3/4).

Verified: each label and each pair is there exactly once; the T are the products of tensor operators
(commutators, norm and sign leave no other choice); and T_a T_b = sum c T_label for every pair.
"""

import json
import re
import sys
from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from math import gcd, isqrt, prod
from pathlib import Path
from typing import Any

Root = tuple[int, Fraction]  # (n, q) is q sqrt(n), with n squarefree
Matrix = dict[tuple[int, int, int], Fraction]  # (row, column, n): q
ONE: Root = (1, Fraction(1))


class Rejected(Exception):
    pass


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Rejected(complaint)


def root(signed_square: Fraction | int) -> Root:
    """Roots of distinct squarefree numbers are linearly independent, so sums compare exactly."""
    rest, free, whole = abs(signed_square.numerator) * signed_square.denominator, 1, 1
    for prime in range(2, 1000):
        if rest <= 1:
            break
        while rest % prime**2 == 0:
            rest, whole = rest // prime**2, whole * prime
        if rest % prime == 0:
            rest, free = rest // prime, free * prime
    require(isqrt(rest) ** 2 == rest, f"{signed_square} has a prime factor that no spin gives")
    size = Fraction(whole * isqrt(rest), signed_square.denominator)
    return free, size if signed_square > 0 else -size


def number(text: Any) -> Root:
    valid = isinstance(text, str) and re.fullmatch(r"-?[1-9][0-9]*(/[1-9][0-9]*)?", text)
    require(valid, f"{text!r} is not a nonzero signed square")
    return root(Fraction(text))


def added(terms: Iterable[tuple[int, int, Root, Root]]) -> Matrix:
    """The matrix with the sum of these products x y at each row and column."""
    sums: Matrix = {}
    for row, column, (m, x), (n, y) in terms:
        key = row, column, m * n // gcd(m, n) ** 2
        sums[key] = sums.get(key, 0) + x * y * gcd(m, n)
    return {key: value for key, value in sums.items() if value}


def combination(terms: Iterable[tuple[Root, Matrix]]) -> Matrix:
    return added((r, c, x, (n, q)) for x, matrix in terms for (r, c, n), q in matrix.items())


def times(a: Matrix, b: Matrix) -> Matrix:
    pairs = product(a.items(), b.items())
    return added((r, c, (m, x), (n, y)) for ((r, k, m), x), ((l, c, n), y) in pairs if k == l)


def spin_operators(sizes: list[int], spin: int) -> dict[int, Matrix]:
    """I+, Iz and I-, by the change that they make to m."""
    size, step = sizes[spin], prod(sizes[spin + 1 :])
    states = [(row, row // step % size) for row in range(prod(sizes))]
    raising = added((row - step, row, ONE, root(k * (size - k))) for row, k in states if k)
    along_z = added((row, row, ONE, (1, Fraction(size - 1 - 2 * k, 2))) for row, k in states)
    return {1: raising, 0: along_z, -1: {(c, r, n): q for (r, c, n), q in raising.items()}}


def name(label: Iterable[tuple[int, int]]) -> str:
    return " ".join(f"{j},{m}" for j, m in label)


def check_basis(sizes: list[int], entries: Any) -> dict[str, Matrix]:
    states = range(prod(sizes))
    require(len(entries) == len(states) ** 2, "the basis is incomplete")
    labels = list(product(*([(j, m) for j in range(n) for m in range(-j, j + 1)] for n in sizes)))
    require(entries.keys() == set(map(name, labels)), "the basis has wrong labels")
    places = {f"{row},{column}": (row, column) for row in states for column in states}
    basis = {
        label: added((*places[place], ONE, number(value)) for place, value in matrix.items())
        for label, matrix in entries.items()
    }
    operators = [spin_operators(sizes, spin) for spin in range(len(sizes))]
    for label in labels:
        tensor, what = basis[name(label)], f"T({name(label)})"
        require(sum(q * q * n for (_, _, n), q in tensor.items()) == 1, f"{what} has not norm 1")
        if all(j == m for j, m in label):
            sign = (-1) ** sum(j for j, _ in label)
            require(all(q * sign > 0 for q in tensor.values()), f"{what} has the wrong sign")
        for (spin, (j, m)), step in product(enumerate(label), (1, 0, -1)):
            by = operators[spin][step]
            found = combination([(ONE, times(by, tensor)), (root(-1), times(tensor, by))])
            moved = basis.get(name([*label[:spin], (j, m + step), *label[spin + 1 :]]), {})
            factor = root((j - step * m) * (j + step * m + 1) if step else m * abs(m))
            require(found == combination([(factor, moved)]), f"{what} breaks Racah's commutators")
    return basis


def check_system(spins: str, table: Any, version: int) -> int:
    require(re.fullmatch(r"[0-9]{1,3}(/2)?(,[0-9]{1,3}(/2)?)*", spins), f"{spins!r} are no spins")
    sizes = [int(2 * Fraction(spin)) + 1 for spin in spins.split(",")]
    basis = check_basis(sizes, table["basis"])
    pairs = {f"{a} * {b}": (a, b) for a in basis for b in basis}
    has_arrays = version > 1 and max(sizes) <= 9 and prod(sizes) <= 64
    paths = ["products", "array products"] if has_arrays else ["products"]
    require(table.keys() == {"basis", *paths}, f"the tables of {spins} are not those expected")
    for path in paths:
        require(table[path].keys() == pairs.keys(), f"the {path} of {spins} are incomplete")
    for pair, (a, b) in pairs.items():
        true = times(basis[a], basis[b])
        for path in paths:
            claimed = combination((number(v), basis[c]) for c, v in table[path][pair].items())
            require(true == claimed, f"the {path[:-1]} {pair} of {spins} is wrong")
    return len(pairs)


def check(certificate: Any) -> str:
    try:
        kind, version = certificate["format"], certificate["schema"]
        is_known = kind == "spin-oracle certificate" and repr(version) in ("1", "2")
        require(is_known, "it is no certificate of version 1 or 2")
        systems, tables = certificate["systems"], certificate["tables"]
        require(systems and sorted(systems) == sorted(tables), "systems and tables do not match")
        count = sum(check_system(spins, tables[spins], version) for spins in systems)
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise Rejected(f"an entry is missing or malformed ({error!r})") from None
    return f"verified: all {count} products for spins {'; '.join(systems)}"


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "an entry is repeated")
    return dict(pairs)


def main(arguments: list[str]) -> int:
    if len(arguments) != 1:
        print("usage: python check_certificate.py FILE", file=sys.stderr)
        return 2
    try:
        print(check(json.loads(Path(arguments[0]).read_bytes(), object_pairs_hook=without_repeats)))
    except Rejected as reason:
        print(f"rejected: {reason}", file=sys.stderr)
        return 1
    except (OSError, ValueError, RecursionError) as error:
        print(f"cannot read {arguments[0]}: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
