"""Seeded operands with no symmetry that could hide a fault."""

import random

import oracle


def gaussian_rows(size, seed, bound=9):
    draw = random.Random(seed).randint
    return [
        [complex(draw(-bound, bound), draw(-bound, bound)) for _ in range(size)]
        for _ in range(size)
    ]


def dense_operator(system, seed):
    return system.from_matrix(gaussian_rows(system.dimension, seed))


def functions(spins, *texts):
    system = oracle.SpinSystem(*spins.split(","))
    return [oracle.wigner(system.operator(text)) for text in texts]
