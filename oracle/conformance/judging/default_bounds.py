"""The bounds that hold when none is asked for. Only these give way to single precision."""


class Default(float):
    """Tells a bound that was left alone from the same number, asked for."""


RTOL, ATOL = Default(1e-10), Default(1e-14)
_IN_SINGLE_PRECISION: dict[float, float] = {RTOL: 1e-4, ATOL: 1e-5}


def in_single_precision(bound: float) -> float:
    return _IN_SINGLE_PRECISION[bound] if isinstance(bound, Default) else bound
