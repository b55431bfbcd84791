"""The ways in which spin-oracle declines to answer. Each message names its cause."""


class OracleError(Exception):
    """The base of every refusal, so that one `except` catches them all.

    The command line prints its message as one line, without a traceback.

    Examples
    --------
    >>> try:
    ...     oracle.wigner_3j(-1, 1, 1, 0, 0, 0)
    ... except oracle.OracleError as error:
    ...     print(error)
    j1 must not be negative, but is -1
    """


class InputError(OracleError, ValueError):
    """An argument, expression or file has a value that makes no sense.

    It is also a `ValueError`. The command line exits with status 2.

    Examples
    --------
    >>> oracle.wigner_3j(0.3, 1, 1, 0, 0, 0)
    Traceback (most recent call last):
    oracle.errors.InputError: j1 must be a multiple of 1/2, not 0.3
    """


class InputTypeError(OracleError, TypeError):
    """An argument has a type that makes no sense.

    It is also a `TypeError`. The command line exits with status 2.

    Examples
    --------
    >>> oracle.Scalar([1])
    Traceback (most recent call last):
    oracle.errors.InputTypeError: the value must be an exact number, not list
    """


class LimitError(InputError):
    """The request exceeds a limit that guards against endless work or exhausted memory.

    It is an `InputError`. The message names the limit, and `oracle.limits` raises it.

    Examples
    --------
    >>> with oracle.limits(j=10):
    ...     oracle.wigner_3j(11, 11, 0, 0, 0, 0)
    Traceback (most recent call last):
    oracle.errors.LimitError: the size of j1 is 11, past the limit j = 10; raise it with ...
    """


class UndecidedError(OracleError, ArithmeticError):
    """The question is well posed, but no certain answer was reached.

    For example, no closed form is in reach, or two balls overlap however far they shrink. It is
    also an `ArithmeticError`. The command line exits with status 1, since undecided is no pass.

    Examples
    --------
    >>> x = oracle.wigner_d(1, 0, 0, 1)
    >>> x + x == 2 * x
    Traceback (most recent call last):
    oracle.errors.UndecidedError: whether two balls hold the same number is still undecided ...
    """
