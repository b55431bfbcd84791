"""Section 5.3: Wigner functions and quaternions."""

from collections.abc import Sequence
from typing import Any

from oracle.exact.scalar import ONE, ZERO, I, Scalar, symbol
from oracle.paper.claim import (
    Comparisons,
    claim,
    equal,
    erratum,
)
from oracle.paper.notation import ROOT_2PI, Notation, R, dot, prod

GROUP = "Section 5.3: quaternions"

_R1, _R2, _GAMMA = symbol("r1"), symbol("r2"), symbol("gamma")
_V1, _V2 = ([symbol(f"{name}{axis}") for axis in "xyz"] for name in "uv")
_UNIT = 1 / ROOT_2PI
_X, _Z = [ONE, ZERO, ZERO], [ZERO, ZERO, ONE]


def _cross(a: Sequence[Scalar], b: Sequence[Scalar]) -> list[Scalar]:
    return [a[k - 2] * b[k - 1] - a[k - 1] * b[k - 2] for k in range(3)]


def _pauli(s: Notation, vector: Sequence[Scalar]) -> Any:
    return 2 * dot(vector, s.vector(1))


def _function(s: Notation, vector: Sequence[Scalar]) -> Any:
    return 2 * R * dot(vector, s.r(1))


def _inner(f: Any, g: Any) -> Any:
    return (f * g).integral() / 2


def _product() -> tuple[Scalar, list[Scalar]]:
    vector = zip(_V1, _V2, _cross(_V1, _V2), strict=True)
    return _R1 * _R2 - dot(_V1, _V2), [_R1 * b + _R2 * a + c for a, b, c in vector]


def _quaternions(s: Notation) -> tuple[Any, Any]:
    return s.W(_R1 - I * _pauli(s, _V1)), s.W(_R2 - I * _pauli(s, _V2))


@claim(
    "Sec. 5.3.1",
    "The quaternion units as matrices and as functions",
    r"\mathrm{i}^2 = \mathrm{j}^2 = \mathrm{k}^2 = \mathrm{ijk} = -1, \quad "
    r"\mathrm{i} \cong -i\sigma_x, \quad "
    r"W_{\mathrm{i}}\star W_{\mathrm{i}} = W_{\mathrm{i}}\star W_{\mathrm{j}}\star W_{\mathrm{k}} "
    r"= -W_1",
)
def quaternion_units(s: Notation) -> Comparisons:
    units = [-2 * I * each for each in s.vector(1)]
    functions = list(map(s.W, units))
    yield equal(*(each * each for each in units), prod(units), -s.one)
    yield equal(*(s.star(each, each) for each in functions), s.star(*functions), -_UNIT)


@claim(
    "Sec. 5.3.1, Eq. WignerQuaternionbases; Sec. 5.3.2, footnote",
    "The Wigner functions of the Pauli matrices",
    r"W_1 = 1/\sqrt{2\pi}, \quad W_x = 2R\sin\theta\cos\phi, \quad "
    r"W_y = 2R\sin\theta\sin\phi, \quad W_z = 2R\cos\theta, \quad \mathcal{W}(v\cdot\sigma) = W_v",
)
def pauli_functions(s: Notation) -> Comparisons:
    yield equal(s.W(_R1 + _pauli(s, _V1)), _R1 * _UNIT + _function(s, _V1))


@claim(
    "Sec. 5.3.2, Eq. quaternionproduct",
    "The quaternion product in scalar and vector parts",
    r"(r_1,v_1)(r_2,v_2) = (r_1r_2 - v_1\cdot v_2,\ r_1v_2 + r_2v_1 + v_1\times v_2)",
)
def quaternion_product(s: Notation) -> Comparisons:
    scalar, vector = _product()
    yield equal(
        (_R1 - I * _pauli(s, _V1)) * (_R2 - I * _pauli(s, _V2)), scalar - I * _pauli(s, vector)
    )


@claim(
    "Sec. 5.3.2, Eq. WignerScalarProd",
    "The four basis functions are orthonormal, so they project out the components",
    r"\langle f|g\rangle = \frac{1}{2}\int fg\,d\Omega, \quad "
    r"\langle W_a|W_b\rangle = \delta_{ab}, \quad v_a = \langle W_a|W_h\rangle",
)
def quaternion_components(s: Notation) -> Comparisons:
    W = _R1 * _UNIT + _function(s, _V1)
    for basis, component in zip(
        [s.one, *(2 * each for each in s.vector(1))], [_R1, *_V1], strict=True
    ):
        yield equal(_inner(s.W(basis), W), component)


@claim(
    "Sec. 5.3.2, Lemma 7",
    "The quaternion product on functions",
    r"r_3 = r_1r_2 - \langle W_{v_1}|W_{v_2}\rangle, \quad "
    r"W_{v_3} = r_1W_{v_2} + r_2W_{v_1} - \frac{1}{2}\{W_{v_1},W_{v_2}\}",
)
def quaternion_lemma(s: Notation) -> Comparisons:
    (scalar, vector), f, g = _product(), _function(s, _V1), _function(s, _V2)
    yield equal(scalar, _R1 * _R2 - _inner(f, g))
    yield equal(_function(s, vector), _R1 * g + _R2 * f - s.bracket(f, g, 1) / 2)


@claim(
    "Sec. 5.3.2, proof of Lemma 7",
    "The scalar and cross products on functions",
    r"\langle W_{v_1}|W_{v_2}\rangle = v_1\cdot v_2 = v_xv_x + v_yv_y + v_zv_z, \quad "
    r"-\{W_a,W_b\}/2 = \sum_c\epsilon_{abc}W_c",
    reading="In each product of components, one factor belongs to each vector.",
)
def scalar_and_cross_products(s: Notation) -> Comparisons:
    f, g = _function(s, _V1), _function(s, _V2)
    yield equal(_inner(f, g), dot(_V1, _V2))
    yield equal(-s.bracket(f, g, 1) / 2, _function(s, _cross(_V1, _V2)))


@claim(
    "Secs. 5.3.3 and 5.3.4",
    "The bracket term of the star product is the cross product",
    r"-\frac{i}{2}\mathcal{P}\{W_{s_1},W_{s_2}\} = \frac{i}{2}\{W_{v_1},W_{v_2}\} "
    r"= -iW_{v_1\times v_2}",
)
def quaternion_bracket_term(s: Notation) -> Comparisons:
    yield equal(
        -I / 2 * s.P(s.bracket(*_quaternions(s), 1)),
        I / 2 * s.bracket(_function(s, _V1), _function(s, _V2), 1),
        -I * _function(s, _cross(_V1, _V2)),
    )


@claim(
    "Sec. 5.3.3, Eq. first_term",
    "The pointwise term of the star product",
    r"\sqrt{2\pi}\mathcal{P}(W_{s_1}W_{s_2}) "
    r"= r_1r_2W_1 - ir_1W_{v_2} - ir_2W_{v_1} - \sqrt{2\pi}\mathcal{P}(W_{v_1}W_{v_2})",
)
def quaternion_pointwise_term(s: Notation) -> Comparisons:
    f, g = _function(s, _V1), _function(s, _V2)
    yield equal(
        ROOT_2PI * s.P(prod(_quaternions(s))),
        _R1 * _R2 * _UNIT - I * _R1 * g - I * _R2 * f - ROOT_2PI * s.P(f * g),
    )


@claim(
    "Secs. 5.3.3 and 5.3.4",
    "The projected product of two vectors is their scalar product",
    r"\sqrt{2\pi}\mathcal{P}(W_{v_1}W_{v_2}) "
    r"= \sqrt{2\pi}Y_{00}\int Y^*_{00}W_{v_1}W_{v_2}d\Omega = \langle W_{v_1}|W_{v_2}\rangle W_1 "
    r"= (v_1\cdot v_2)W_1",
)
def quaternion_scalar_term(s: Notation) -> Comparisons:
    f, g, Y = _function(s, _V1), _function(s, _V2), s.Y(1, 0, 0)
    yield equal(
        ROOT_2PI * s.P(f * g),
        ROOT_2PI * Y * (Y * f * g).integral(),
        _inner(f, g) * _UNIT,
        dot(_V1, _V2) * _UNIT,
    )


@claim(
    "Sec. 5.3.3, Eq. starprodquateernion",
    "The star product is the quaternion product",
    r"W_{s_1}\star W_{s_2} "
    r"= (r_1r_2 - v_1\cdot v_2)W_1 - i[r_1W_{v_2} + r_2W_{v_1} + W_{v_1\times v_2}]",
)
def quaternion_star_product(s: Notation) -> Comparisons:
    scalar, vector = _product()
    yield equal(s.star(*_quaternions(s)), scalar * _UNIT - I * _function(s, vector))


@erratum(
    "Sec. 5.3.4",
    "The motion of the state's vector",
    r"\partial_tW_{v_\rho} = 2W_{v_\rho\times v_H}",
    r"\partial_tW_{v_\rho} = 2W_{v_H\times v_\rho}",
    "The sign is reversed: by Lemma 7 the bracket is -2 times the cross product. As printed, Ix "
    "would turn towards -Iy under Iz, against the paper's first example.",
)
def vector_equation_of_motion(s: Notation, corrected: bool) -> Comparisons:
    for state, field in ((_X, _Z), (_V1, _V2)):
        turned = _cross(field, state) if corrected else _cross(state, field)
        yield equal(
            s.W(s.rate(_pauli(s, field), _pauli(s, state))),
            2 * _function(s, turned),
            v_rho=state,
            v_H=field,
        )


@erratum(
    "Sec. 5.3.4",
    "The classical equation in a magnetic field",
    r"v_H = \gamma B/2 \Rightarrow \partial_tW_{v_\rho} = \gamma W_{v_\rho\times B}",
    r"v_H = -\gamma B/2 \Rightarrow \partial_tW_{v_\rho} = \gamma W_{v_\rho\times B}",
    "The final equation is the usual one, but it follows from the Zeeman Hamiltonian with its "
    "usual minus sign. In print, that sign and the one in the equation before cancel.",
)
def classical_equation_of_motion(s: Notation, corrected: bool) -> Comparisons:
    for state, field in ((_X, _Z), (_V1, _V2)):
        H = (-1 if corrected else 1) * _GAMMA * _pauli(s, field) / 2
        yield equal(
            s.W(s.rate(H, _pauli(s, state))),
            _GAMMA * _function(s, _cross(state, field)),
            v_rho=state,
            B=field,
        )
