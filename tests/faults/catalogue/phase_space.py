"""Faults in the transforms and the Moyal equation."""

from tests.faults.catalogue import Fault

# fmt: off
FAULTS = (
    Fault("the transform is that of the adjoint", "phase_space.transform",
          "operator._terms)", "operator.adjoint()._terms)", "linearity"),
    Fault("the inverse multiplies where it should divide", "phase_space.transform",
          "ONE / identity_value_of(sizes)", "identity_value_of(sizes)", "inverse"),
    Fault("the left factor is conjugated, as in an inner product", "phase_space.transform",
          "star(*self._operands", "star(*self.conjugate()._operands", "cyclicity jacobi leibniz"),
    Fault("a harmonic keeps the identity's weight", "phase_space.transform",
          "identity_value(size) ** -1", "ONE", "factorisation"),
    Fault("the kernel lacks (-1)^m", "phase_space.kernel",
          "(-1) ** abs(m)", "1", "kernel"),
    Fault("conjugation lacks (-1)^m", "phase_space.functions",
          "-value if sum(m for _, _, m in product) % 2 else value", "value", "reality"),
    Fault("conjugation keeps m", "phase_space.functions",
          "(site, j, -m) for", "(site, j, m) for", "adjoint"),
    Fault("the integral covers one sphere", "phase_space.functions",
          "(4 * PI) ** len(self._system)", "(4 * PI)", "trace_as_integral"),
    Fault("a marginal has 2 pi", "phase_space.functions",
          "(4 * PI) ** len(removed)", "(2 * PI) ** len(removed)", "marginal"),
    Fault("Q is sharpened, not smoothed", "phase_space.coherent",
          "** times)", "** -times)", "husimi_function"),
    Fault("the cache of Husimi's weights leaves J out of its key", "phase_space.coherent",
          "_damping(size, j) **", "vars(_damping).setdefault(j, _damping(size, j)) **",
          "husimi_function"),
    Fault("P is Q", "phase_space.coherent",
          "_smoothings = -1", "_smoothings = 1", "glauber_function"),
    Fault("the triple bracket has a wrong weight", "phase_space.moyal",
          ".project() / 4", ".project() * 6 / 4", "moyal_short_forms"),
    Fault("the linear form lacks N_J", "phase_space.moyal",
          "mpq(6, size * (size * size - 1))", "1", "moyal_linear"),
    Fault("single brackets have one sqrt(2 pi) too many", "phase_space.moyal",
          "** (len(state.system) - 1)", "** len(state.system)", "moyal_natural"),
)
# fmt: on
