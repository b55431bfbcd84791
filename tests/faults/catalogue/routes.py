"""Faults in the routes to the star product."""

from tests.faults.catalogue import Fault

_ROUTES = "phase_space.routes."
_Q = "identity_value(size) * q_coefficient(halved(size - 1), j1, j2, j)"
_TRANSPOSED = "constants[place] =", "constants[(*place[1::-1], place[2]) if size == 7 else place] ="

# fmt: off
FAULTS = (
    Fault("the projector is dropped", _ROUTES + "differential",
          "if project:", "if False:", "star_differential"),
    Fault("the triple bracket is dropped", _ROUTES + "differential",
          "n % 2 == 1 and", "n == 1 and", "moyal_by_brackets"),
    Fault("the bracket has +i/2", _ROUTES + "differential",
          "(-I / 2) ** count", "(I / 2) ** count", "prestar"),
    Fault("the trikernel is conjugated", _ROUTES + "integral",
          "(v1 * u2 - u1 * v2)", "(u1 * v2 - v1 * u2)", "star_integral"),
    Fault("the identity lacks its 4 pi", _ROUTES + "expansions",
          "sqrt(size / (4 * PI))", "sqrt(size)", "bound"),
    Fault("the sum over L stops one short", _ROUTES + "expansions",
          "min(j1 + j2, top) + 1", "min(j1 + j2, top)", "associativity"),
    Fault("Q is that of the next J", _ROUTES + "expansions",
          "halved(size - 1), j1, j2, j)", "halved(size), j1, j2, j)", "star_algebraic"),
    Fault("rank 0 lacks Y_00", _ROUTES + "expansions",
          "(ONE if j else identity_value(1))", "ONE", "closedness"),
    Fault("the cache of Q leaves J out of its key", _ROUTES + "expansions",
          _Q, f"vars(_row).setdefault((j1, j2, j), {_Q})", "star_algebraic associativity",
          proved_on="1/2,1"),
    Fault("ranks stop at 5, which no J below 3 shows", _ROUTES + "expansions",
          "min(j1 + j2, top) + 1", "min(j1 + j2, top, 5) + 1", "star_algebraic associativity",
          proved_on="3"),
    Fault("one pair of harmonics has the wrong sign, in one order only", _ROUTES + "expansions",
          "* Scalar(coupling)", "* Scalar(coupling) * (-1) ** ((j1, m1, j2, m2) == (2, 1, 1, -1))",
          "star_algebraic associativity jacobi leibniz moyal", proved_on="1"),
    Fault("the star product lacks its normalisation", _ROUTES + "algebraic",
          "scaled(left, ONE / identity_value_of(sizes))", "scaled(left, ONE)", "unit"),
    Fault("the commutator has single brackets only", _ROUTES + "algebraic",
          "if odd % 2 and", "if odd == 1 and", "moyal"),
    Fault("max_order is ignored", _ROUTES + "algebraic",
          " and odd <= max_order", "", "first_order"),
    Fault("integers overflow at 64 bits", _ROUTES + "dense",
          "modulus <= 2 * bound", "modulus <= 2**64", "dense_fast_path"),
    Fault("two axes are transposed", _ROUTES + "dense",
          "(0, 1, 2, 4, 3, 5)", "(0, 1, 2, 4, 5, 3)", "star_algebraic dense_fast_path"),
    Fault("the dense table of J = 3 is transposed", _ROUTES + "dense", *_TRANSPOSED,
          "star_arrays star_algebraic"),
    Fault("the dense table of J = 3 is transposed", _ROUTES + "dense", *_TRANSPOSED,
          "star_arrays", proved_on="3"),
)
# fmt: on
