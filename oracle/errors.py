"""The ways in which spin-oracle declines to answer. Each message names its cause."""


class OracleError(Exception):
    """Base of every refusal. The command line prints it as one line, without a traceback."""


class InputError(OracleError, ValueError):
    """An argument, expression or file has a value that makes no sense."""


class InputTypeError(OracleError, TypeError):
    """An argument has a type that makes no sense."""


class LimitError(InputError):
    """The request is past one of the stated limits, which can be raised."""


class UndecidedError(OracleError, ArithmeticError):
    """The question is well posed, but no certain answer was reached."""
