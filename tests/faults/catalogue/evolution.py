"""Faults in time evolution."""

from tests.faults.catalogue import Fault

_EVOLUTION = "phase_space.evolution."

# fmt: off
FAULTS = (
    Fault("time runs backwards", _EVOLUTION + "certified_step",
          "{product: -I}", "{product: I}", "matrix_evolution"),
    Fault("the harmonics are not normalised", _EVOLUTION + "certified_step",
          "value * scale))", "value))", "conservation"),
    Fault("the generator has a small offset", _EVOLUTION + "certified_step",
          "ball_of(value) * time\n", "ball_of(value) * time + 0.001\n", "reversal"),
    Fault("a mode turns the other way", _EVOLUTION + "closed_form_step",
          "cos - I * sin", "cos + I * sin", "closed_form"),
    Fault("the time is squared", _EVOLUTION + "by_harmonics",
          "vector, time.ball())", "vector, time.ball() ** 2)", "composition"),
    Fault("Taylor coefficients lack n!", _EVOLUTION + "api",
          "method=method) / order", "method=method)", "taylor_series"),
    Fault("the entropy is in nats", "operators.entropy",
          "total / arb(2).log()", "total", "entropy"),
)
# fmt: on
