"""Section 4.1.2: the CNOT gate makes a Bell state."""

from typing import Any

from oracle.exact.scalar import ONE, PI, I
from oracle.paper.claim import TWO_SPINS, Comparisons, claim, equal, erratum, vanishes
from oracle.paper.cnot import determinant, hamiltonian, projector, propagator, psi
from oracle.paper.notation import HALF, OMEGA, ROOT_2, ROOT_2PI, Notation, R, commutator, dot
from oracle.paper.phases import COS, SIN, XI, at, conjugate, d_dt, dagger

GROUP = "Section 4.1.2: entanglement"

# The two kets and the sign between them, then the signs of xx, yy and zz.
_BELL_STATES = (
    ("aa", "bb", +1, (+1, -1, +1)),
    ("aa", "bb", -1, (-1, +1, +1)),
    ("ab", "ba", +1, (+1, +1, -1)),
    ("ab", "ba", -1, (-1, -1, -1)),
)


def _gamma(s: Notation) -> Any:
    return propagator(s) * (s.ket("aa") + s.ket("ba")) / ROOT_2


def _sigma(s: Notation, degrees: int) -> Any:
    return at(projector(_gamma(s)), degrees=degrees)


def _parts(s: Notation) -> tuple[Any, Any, Any]:
    double = s.I("1x", "2x") - s.I("1y", "2y")
    return (
        (double + s.I("1x", "2a") + s.I("1a", "2a") + s.I("1b") / 2) / 2,
        (-double + s.I("1x", "2a") + s.I("1b", "2z")) / 2,
        (s.I("1y") * (s.I("2a") - s.I("2x")) - (s.I("1x") + s.I("1b")) * s.I("2y")) / 2,
    )


def _functions(s: Notation, names: str) -> list[Any]:
    return [s.W(s.I(name)) for name in names.split()]


@claim(
    "Sec. 4.1.2 and Fig. Figure8",
    "The evolving ket, which ends as a Bell state",
    r"|\gamma(t)\rangle = (\xi(t)|\alpha\alpha\rangle + |\psi(t)\rangle)/\sqrt{2}, \quad "
    r"|\gamma(T)\rangle \propto (|\alpha\alpha\rangle + |\beta\beta\rangle)/\sqrt{2}",
    TWO_SPINS,
)
def entangling_ket(s: Notation) -> Comparisons:
    yield equal(_gamma(s), (XI * s.ket("aa") + psi(s)) / ROOT_2)
    yield equal(at(_gamma(s) / XI, degrees=180), (s.ket("aa") + s.ket("bb")) / ROOT_2)


@erratum(
    "Sec. 4.1.2",
    "The density operator in four terms",
    r"\sigma(t) = I_{1\alpha}I_{2\alpha} + \rho(t) + A(t) + A^\dagger(t)",
    r"\sigma(t) = [I_{1\alpha}I_{2\alpha} + \rho(t) + A(t) + A^\dagger(t)]/2",
    "The factor 1/2 from the norm of the ket is missing, so the printed operator has trace 2. The "
    "form in Eq. RCRS has it.",
    TWO_SPINS,
)
def entangling_density_operator(s: Notation, corrected: bool) -> Comparisons:
    A = conjugate(XI) * psi(s) * dagger(s.ket("aa"))
    printed = (s.I("1a", "2a") + projector(psi(s)) + A + dagger(A)) / (2 if corrected else 1)
    yield equal(projector(_gamma(s)).trace(), printed.trace(), compared="the traces")
    yield equal(projector(_gamma(s)), printed)


@claim(
    "Sec. 4.1.2, Eq. RCRS and Fig. Figure7",
    "The density operator in a constant, a cosine and a sine part",
    r"\sigma(t) = R_0 + \cos(\omega t)R_c + \sin(\omega t)R_s, \quad "
    r"2R_0 = I_{1x}I_{2x} - I_{1y}I_{2y} + I_{1x}I_{2\alpha} + I_{1\alpha}I_{2\alpha} "
    r"+ I_{1\beta}/2, \quad "
    r"2R_c = -I_{1x}I_{2x} + I_{1y}I_{2y} + I_{1x}I_{2\alpha} + I_{1\beta}I_{2z}, \quad "
    r"2R_s = I_{1y}(I_{2\alpha} - I_{2x}) - (I_{1x} + I_{1\beta})I_{2y}",
    TWO_SPINS,
)
def entangling_parts(s: Notation) -> Comparisons:
    constant, cosine, sine = _parts(s)
    yield equal(projector(_gamma(s)), constant + COS * cosine + SIN * sine)


@claim(
    "Sec. 4.1.2, first footnote",
    "The constant part commutes with the Hamiltonian",
    r"[H,R_0] = 0",
    TWO_SPINS,
)
def entangling_constant_part(s: Notation) -> Comparisons:
    constant, cosine, _ = _parts(s)
    yield vanishes(commutator(hamiltonian(s), constant), unlike=commutator(hamiltonian(s), cosine))


@erratum(
    "Sec. 4.1.2, first footnote",
    "The commutators of the cosine and sine parts",
    r"[H,R_c]/i = R_s, \quad [H,R_s]/i = -R_c",
    r"[H,R_c]/i = \omega R_s, \quad [H,R_s]/i = -\omega R_c",
    "The Hamiltonian that the footnote names carries a factor ω, which both right sides lack. "
    "They hold at ω = 1.",
    TWO_SPINS,
)
def entangling_commutators(s: Notation, corrected: bool) -> Comparisons:
    (_, cosine, sine), factor = _parts(s), OMEGA if corrected else ONE
    yield equal(commutator(hamiltonian(s), cosine) / I, factor * sine)
    yield equal(commutator(hamiltonian(s), sine) / I, -factor * cosine)


@claim(
    "Sec. 4.1.2, Eq. fnsst",
    "The density operator at the start and at the end",
    r"\sigma(0) = R_0 + R_c = (\mathbb{1}/2 + I_{1x})I_{2\alpha}, \quad "
    r"\sigma(T) = R_0 - R_c = \mathbb{1}/4 + I_{1x}I_{2x} - I_{1y}I_{2y} + I_{1z}I_{2z}",
    TWO_SPINS,
)
def entangling_end_points(s: Notation) -> Comparisons:
    constant, cosine, _ = _parts(s)
    yield equal(_sigma(s, 0), constant + cosine, (HALF + s.I("1x")) * s.I("2a"))
    yield equal(
        _sigma(s, 180),
        constant - cosine,
        s.one / 4 + s.I("1x", "2x") - s.I("1y", "2y") + s.I("1z", "2z"),
    )


@claim(
    "Sec. 4.1.2, Eq. Wigner_ent",
    "The Wigner function at the start",
    r"W_\sigma(0) = 2\pi(\frac{1}{4\pi} + W_{1x})W_{2\alpha}",
    TWO_SPINS,
)
def entangling_initial_function(s: Notation) -> Comparisons:
    x1, alpha2 = _functions(s, "1x 2a")
    yield equal(s.W(_sigma(s, 0)), 2 * PI * (1 / (4 * PI) + x1) * alpha2)


@erratum(
    "Sec. 4.1.2, Eq. Wigner_ent",
    "The Wigner function of the Bell state",
    r"W_\sigma(T) = 2\pi(\frac{1}{8\pi} + W_{1x}W_{2x} - W_{1y}W_{2y} + W_{1z}W_{2z})",
    r"W_\sigma(T) = \frac{1}{8\pi} + 2\pi(W_{1x}W_{2x} - W_{1y}W_{2y} + W_{1z}W_{2z})",
    "The constant belongs outside the bracket. The end of the section gives the same function "
    "with the right constant.",
    TWO_SPINS,
)
def entangling_final_function(s: Notation, corrected: bool) -> Comparisons:
    x1, y1, z1, x2, y2, z2 = _functions(s, "1x 1y 1z 2x 2y 2z")
    constant = 1 / (8 * PI) if corrected else 2 * PI / (8 * PI)
    yield equal(s.W(_sigma(s, 180)), constant + 2 * PI * (x1 * x2 - y1 * y2 + z1 * z2))


@erratum(
    "Sec. 4.1.2, Eq. Wigner_ent",
    "The Wigner function of the Hamiltonian",
    r"W_H = 2\pi W_{1\beta}W_{2x} + W_{1z}/2",
    r"W_H = \omega(2\pi W_{1\beta}W_{2x} + W_{1z}/2)",
    "The factor ω is missing. Eq. CNOTWignerF and the footnote that follows both have it.",
    TWO_SPINS,
)
def entangling_hamiltonian_function(s: Notation, corrected: bool) -> Comparisons:
    beta1, x2, z1 = _functions(s, "1b 2x 1z")
    yield equal(s.W(hamiltonian(s)), (OMEGA if corrected else 1) * (2 * PI * beta1 * x2 + z1 / 2))


@claim(
    "Sec. 4.1.2 and second footnote",
    "The Wigner function obeys the equation of motion",
    r"W_\sigma(t) = W_{R_0} + \cos(\omega t)W_{R_c} + \sin(\omega t)W_{R_s}, \quad "
    r"\partial_tW_\sigma(0) = \omega W_{R_s}",
    TWO_SPINS,
)
def entangling_equation_of_motion(s: Notation) -> Comparisons:
    constant, cosine, sine = map(s.W, _parts(s))
    W = constant + COS * cosine + SIN * sine
    rate = ROOT_2PI * s.P(s.brackets(W, s.W(hamiltonian(s)), 1))
    yield equal(d_dt(W, OMEGA), rate)
    yield equal(at(rate, degrees=0), OMEGA * sine)


@erratum(
    "Sec. 4.1.2, second footnote",
    "The bracket on the first sphere",
    r"\{W_\sigma(0),W_H\}^{\{1\}} "
    r"= \omega[-(2\pi)^2\{W_{1x},W_{1\beta}\}^{\{1\}}W_{2\alpha}W_{2x} "
    r"+ \pi\{W_{1x},W_{1z}\}^{\{1\}}W_{2\alpha}]",
    r"\{W_\sigma(0),W_H\}^{\{1\}} "
    r"= \omega[(2\pi)^2\{W_{1x},W_{1\beta}\}^{\{1\}}W_{2\alpha}W_{2x} "
    r"+ \pi\{W_{1x},W_{1z}\}^{\{1\}}W_{2\alpha}]",
    "The first term should have a plus sign. The minus sign would be right with I1z in place of "
    "I1β in that bracket.",
    TWO_SPINS,
)
def entangling_first_bracket(s: Notation, corrected: bool) -> Comparisons:
    x1, z1, beta1, x2, alpha2 = _functions(s, "1x 1z 1b 2x 2a")
    first = (1 if corrected else -1) * (2 * PI) ** 2 * s.bracket(x1, beta1, 1) * alpha2 * x2
    yield equal(
        s.bracket(s.W(_sigma(s, 0)), s.W(hamiltonian(s)), 1),
        OMEGA * (first + PI * s.bracket(x1, z1, 1) * alpha2),
    )


@claim(
    "Sec. 4.1.2, second footnote",
    "The bracket on the second sphere",
    r"\{W_\sigma(0),W_H\}^{\{2\}} "
    r"= \omega(2\pi)^2\{W_{2\alpha},W_{2x}\}^{\{2\}}[W_{1x} + (4\pi)^{-1}]W_{1\beta}",
    TWO_SPINS,
)
def entangling_second_bracket(s: Notation) -> Comparisons:
    x1, beta1, x2, alpha2 = _functions(s, "1x 1b 2x 2a")
    yield equal(
        s.bracket(s.W(_sigma(s, 0)), s.W(hamiltonian(s)), 2),
        OMEGA * (2 * PI) ** 2 * s.bracket(alpha2, x2, 2) * (x1 + 1 / (4 * PI)) * beta1,
    )


@claim(
    "Sec. 4.1.2, second footnote",
    "Two projections and two elementary brackets",
    r"\mathcal{P}^{\{2\}}W_{2\alpha}W_{2x} = W_{2x}/(4\pi), \quad "
    r"\mathcal{P}^{\{1\}}W_{1x}W_{1\beta} = W_{1x}/(4\pi), \quad "
    r"\{W_{1x},W_{1\beta}\}^{\{1\}} = -W_{1y}/\sqrt{2\pi}, \quad "
    r"\{W_{2\alpha},W_{2x}\}^{\{2\}} = -W_{2y}/\sqrt{2\pi}",
    TWO_SPINS,
)
def entangling_elementary_steps(s: Notation) -> Comparisons:
    x1, y1, beta1, x2, y2, alpha2 = _functions(s, "1x 1y 1b 2x 2y 2a")
    yield equal(s.P(alpha2 * x2, 2), x2 / (4 * PI))
    yield equal(s.P(x1 * beta1, 1), x1 / (4 * PI))
    yield equal(s.bracket(x1, beta1, 1), -y1 / ROOT_2PI)
    yield equal(s.bracket(alpha2, x2, 2), -y2 / ROOT_2PI)


@claim(
    "Sec. 4.1.2, Figs. Figure7 and Figure8",
    "The state begins as one unentangled product, and ends maximally entangled, needing four",
    r"\mathrm{tr}[(\mathrm{tr}_2\sigma(0))^2] = 1, \quad \mathrm{tr}_2\sigma(T) = \mathbb{1}/2",
    TWO_SPINS,
)
def entanglement_grows(s: Notation) -> Comparisons:
    start, end = _sigma(s, 0), _sigma(s, 180)
    lengths = [sum((each * state).trace() ** 2 for each in s.vector(1)) for state in (start, end)]
    yield equal(lengths[0], ONE / 4)
    yield vanishes(lengths[1], unlike=lengths[0])
    # The least number of products is the rank of the matrix of coefficients.
    first, second = ([s.one, *s.vector(k)] for k in s.spins)
    yield equal(bool(determinant([[(a * b * end).trace() for b in second] for a in first])), True)


@claim(
    "Sec. 4.1.2",
    "The density matrices of the four Bell states",
    r"|\phi^\pm\rangle\langle\phi^\pm| "
    r"= \mathbb{1}/4 \pm I_{1x}I_{2x} \mp I_{1y}I_{2y} + I_{1z}I_{2z}, \quad "
    r"|\psi^\pm\rangle\langle\psi^\pm| "
    r"= \mathbb{1}/4 \pm I_{1x}I_{2x} \pm I_{1y}I_{2y} - I_{1z}I_{2z}",
    TWO_SPINS,
)
def bell_density_matrices(s: Notation) -> Comparisons:
    for first, second, sign, signs in _BELL_STATES:
        state = projector((s.ket(first) + sign * s.ket(second)) / ROOT_2)
        yield equal(state, s.one / 4 + dot(signs, (s.I(f"1{a}", f"2{a}") for a in "xyz")))


@claim(
    "Sec. 4.1.2",
    "Maximally entangled states are scalar products with some entries negated",
    r"\mathcal{W}(|\psi^-\rangle\langle\psi^-|) = 1/(8\pi) - R^2\,r_1\cdot r_2, \quad "
    r"\mathcal{W}(|\phi^+\rangle\langle\phi^+|) = 1/(8\pi) + R^2(x_1x_2 - y_1y_2 + z_1z_2)",
    TWO_SPINS,
    reading="The states meant are the four Bell states; any other needs a rotation of one vector "
    "as well.",
)
def bell_wigner_functions(s: Notation) -> Comparisons:
    for first, second, sign, signs in _BELL_STATES:
        state = projector((s.ket(first) + sign * s.ket(second)) / ROOT_2)
        yield equal(
            s.W(state),
            1 / (8 * PI) + R**2 * dot(signs, (a * b for a, b in zip(s.r(1), s.r(2), strict=True))),
        )
