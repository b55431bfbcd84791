"""Titles and comments: which of them could change what the numbers beside them mean.

A reader skips a line only after asking here. The test is wide for a title, which has no mark, and
narrow for a comment, whose mark is how a user tells us that a line is harmless.
"""

import re

from oracle.errors import InputError
from oracle.exact.language.typography import plain_signs
from oracle.files.delimited import is_comment, uncommented
from oracle.files.text import FilePath, at_line, quoted

_LONGEST = 2000  # of the start and of the end of a line that are searched

_CONSTANT = r"(?:(?<![a-z])(?:sqrt|pi|hbar|frac)(?![a-z])|[√πħℏ])"
_NUMERAL = r"(?:[0-9]++[.,]?[0-9]*+|\.[0-9]++)(?:[ed][+-]?[0-9]++)?"
_IN_WORDS = r"(?:half|halves|quarter|two|three|four|ten|hundred|thousand|million|billion)s?\b"
_UNIT = r"(?<![a-z])(?:i|im)(?![a-z0-9])"
_AMOUNT = rf"[-+(\[ \\]*+(?:{_NUMERAL}|√|π|sqrt|pi\b|frac|{_IN_WORDS}|{_UNIT}|(?:hbar|ħ|ℏ|h) ?/)"
_TIMES = r"(?:\*|(?<![a-z])x(?![a-z])|\\?\btimes\b|\\cdot)"
_ARITHMETIC = re.compile(rf"(?:{_NUMERAL}|{_CONSTANT}|{_UNIT}|{_TIMES}|[-+/^.()\[\]{{}}\\$ ])++")
_OPERAND = re.compile(rf"[0-9]|{_CONSTANT}|{_UNIT}")
_DATE = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{2,4}")
_SCALING = (
    r"(?:(?:re|pre)?scal(?:ed?|ing)|(?:pre-?)?fa[ck]t(?:ors?|eur)|multipl(?:y|ied|ier|es)"
    r"|divi(?:ded?|sor)|denominator|(?<!at )times(?! ?[:=])|units?(?: of|(?= ?[:=]))|exponent"
    r"|normali[sz](?:ed by|ation))"
)
_FILLER = (
    r"(?:by|of|is|with|an?|the|all|each|every|them|it|this|these|one|to|up|down|constant|overall"
    r"|common|values?|entry|entries|elements?|numbers?|matrix|everything|results?|below|above"
    r"|for|entire|whole|here|was|are|in|front)"
)
# A factor 1, the unit 1/s, and a phase convention such as (-1)^m.
_NO_FACTOR = r"1(?:\.0*+)?[ .]*+$|1/s\b|\(-1\) ?(?:\^|\*\*)"
_STATED_FACTOR = re.compile(
    rf"(?<![a-z]){_SCALING}(?![a-z])(?:[ :=,;_\t]++|{_FILLER}\b)*+(?!{_NO_FACTOR}){_AMOUNT}"
    rf"|(?<![0-9] )(?<![\w*])(?:x|\*) ?(?:10 ?(?:\^|\*\*)|1(?:\.0*+)?e[+-]?[0-9]|100++\b)"
    rf"|\b(?:values?|entries|elements|numbers|all|everything)(?: are)? ?"
    rf"(?:{_TIMES}|/|over) ?{_AMOUNT}"
    r"|\bin (?:hundred|thousand|million)(?:th)?s\b|\bin (?:per ?cent|%)"
)
_DANGLING = re.compile(
    rf"(?:[0-9.)\]}}πħℏ]|\bpi|\bhbar|{_UNIT}) ?{_TIMES}[ :(]*+$|^(?:{_TIMES}|/) ?{_AMOUNT}"
    r"|[\w)] ?(?:\*|\\cdot|\btimes)[ :(]*+$|= ?-$|^[^-+].* [-+]$|\bhalf(?: of)?:?$"
)
_LOOSE_SIGN = rf"(?<![^ ,;]){_TIMES} ?{_AMOUNT}|^/|[0-9)] ?{_TIMES}(?![^ ,;])"
_SPIN_COMPONENT = re.compile(r"(?:spin|\b[ijs]_?)[- ]?[0-9]++(?:/2)?,? x\W*+$|\bi ?x\W*+$")
_SCALED_NAME = re.compile(
    rf"{_NUMERAL} ?{_TIMES} ?[a-z]|[a-z] ?(?:\*|/) ?{_AMOUNT}|\b10 ?(?:\^|\*\*)|\bsqrt|√"
)
_SIZE = re.compile(r"(?<![\w./])([0-9]++) ?(?:x|\*|by|-by-) ?\1(?![0-9./])")
_OTHER_MEANING = (
    r"squared|squares|square roots?|per ?cent|logarithms?|log10|negated|negative of|halved|doubled"
    r"|twice|(?:opposite|reversed?|flipped) signs?|signs? (?:\w+ )?(?:reversed|flipped|omitted)"
    r"|absolute values?|magnitudes?|moduli|conjugated?|multipl(?:y|ied)|divided?|(?:re)?scaled"
    r"|(?:scale|scaling|common|overall|pre)[- ]?factor|(?:add|subtract|plus|minus|offset)\W++[0-9]"
)
_TABLE_WORDS = re.compile(rf"\b(?:{_OTHER_MEANING}|in degrees)\b")
_REARRANGED = (
    r"transposed?|column[- ]major|fortran order|(?:upper|lower)[- ]triang\w+"
    r"|(?:ascending|increasing) (?:order of )?m"
    r"|m (?:ascending|increasing)|reversed? (?:basis|order)"
    r"|(?:basis|order(?:ing|ed)?|states|rows|columns|labels|m(?:_?[sjilz])?)"
    r"(?: (?:order|is|are|runs?|goes|from|values|as)\b)*+[ :=(\[{|]*+"
    r"(?:-[0-9jsil][0-9/.]*+[>⟩]? ?(?:,|;|to|\.\.|…|\|| ?\+?[0-9]| -[0-9])"
    r"|down|beta|[↓β]|bb|dd|1+[>⟩](?!.*-1))"
)
_MATRIX_WORDS = re.compile(
    rf"\b(?:(?:{_OTHER_MEANING}|imag(?:inary)?|real part|adjoint|inverse)\b|im ?[(\[])"
)
_REARRANGING = re.compile(
    rf"\b(?:{_REARRANGED})|^(?:m ?=? ?)?\|?-([0-9/.]++)[>⟩]?[ ,;](?:.*[ ,;=|+])?\1[>⟩]?$"
    r"|^\|?(?:down|beta|[↓β]|bb|dd).*(?:up|alpha|[↑α]|aa|uu)[>⟩]?$"
)
_SPIN_OPERATOR = re.compile(r"(?<![a-z])(?:[ijsl]_?[0-9]*_?[xyz+-]|i[0-9]\.i|sigma|σ)")
# A member of a JSON object, or a variable of a MAT-file, that may bear on the matrix beside it.
_BEARING_NAME = re.compile(
    r".*(?:scal(?:e|ing)|factor|multipl|divi[sd]|denominator|transpos|conjug|imag|offset).*"
    r"|im|coeff?\w*|norm\w*|exponent|m|ms|m_?values|.*basis.*|labels|states|order\w*"
)
# Names whose value describes a matrix. After any other name, `= 1/2` may begin the matrix itself.
_PARAMETER = re.compile(
    r"(?:.*\W)?(?:[jsilfnt][0-9]?|spins?|dim\w*|size|shape|rows|columns|cols|time"
    r"|step|seed|version|run"
    r"|trace|rank|nnz|hbar|ħ|ℏ|theta|phi|b_?0|date|temperature)"
)
# In the title of a matrix, a number that is not whole must be seen to be something else.
_FRACTIONAL = re.compile(r"(?<![\w.])[0-9]*+(?:\.[0-9]|(?<=[0-9])(?:/[0-9]|e[+-]?[0-9]))|\(%\)")
_EXPLAINED = re.compile(
    rf"{_DATE.pattern}|[0-9]++(?:\.[0-9]++){{2,}}|[0-9]:[0-9:.]++|[|<⟨][^|<>]*+[|>⟩]"
    r"|(?:=|\b(?:spins?|[jsilmv]|version|table|fig(?:ure)?|eq|equation|section|run|at|after"
    r"|python|numpy|scipy|qutip|matlab|octave|julia|mathematica)\b)"
    r"(?:[-+ :.,(\[x*]|and|[0-9/]|(?<=[0-9])e)*+|[0-9/.]++[- ](?:spins?|system|particle)"
)


def plain_words(line: str) -> str:
    """A line in lower case and ASCII signs, without its comment mark, quotes and empty cells."""
    if len(line) > 2 * _LONGEST:
        line = f"{line[:_LONGEST]} {line[-_LONGEST:]}"
    words = plain_signs(uncommented(line)).lower().replace('"', "").removesuffix("*)")
    return " ".join(words.split()).strip(",;| ")


def _is_arithmetic(words: str) -> bool:
    is_amount = _ARITHMETIC.fullmatch(words) and _OPERAND.search(words)
    is_other = _DATE.fullmatch(words) or _SIZE.fullmatch(words) or words in ("i+", "i-")
    return bool(is_amount and not is_other and ", " not in words)


def _comment_scales(words: str) -> bool:
    is_product = (
        _is_arithmetic(words.rpartition("=")[2]) and _DANGLING.search(words) and "**" not in words
    )
    is_applied = re.search(r"(?<!not )(?<!n't )\b(?:includ(?:e[sd]|ing)|already)\b", words)
    return bool(is_product or (_STATED_FACTOR.search(words) and not is_applied))


def _title_scales(words: str, of_matrix: bool) -> bool:
    words = re.sub(r"^\*{2,}|\*{2,}$|^\* (?=.* \*$)(.*) \*$", r"\1", words).strip()  # banners
    if words == "-" or _is_arithmetic(words.rstrip(":")) or _STATED_FACTOR.search(words):
        return True
    if _DANGLING.search(words) and not _SPIN_COMPONENT.search(words):
        return True
    if not of_matrix:
        return False
    name, equals, value = words.replace(":", "=").rstrip("= ").rpartition("=")
    is_time = re.search("[0-9]:[0-9]", words)
    if equals and not is_time and _is_arithmetic(value.strip()):
        return not _PARAMETER.fullmatch(name.strip("= "))
    names_the_matrix = _SPIN_OPERATOR.search(value)  # as 2*I1z*I2z does
    is_scaled = _SCALED_NAME.search(_SIZE.sub("", words)) and not names_the_matrix
    return bool(is_scaled or _FRACTIONAL.search(_EXPLAINED.sub("", words)))


def require_no_factor(row: str, number: int, source: FilePath) -> None:
    """Name a factor as the cause, if one spoils a row of entries by standing beside or below."""
    words = plain_words(row)
    if _STATED_FACTOR.search(words) or re.search(_LOOSE_SIGN, words):
        cause = f"{quoted(row.strip())} holds a factor; multiply it into the entries, and remove it"
        raise at_line(source, number, cause)


def require_harmless_name(name: str, source: FilePath) -> None:
    if _BEARING_NAME.fullmatch(name[:_LONGEST].lower()):
        raise InputError(
            f"{source} also holds {quoted(name)}, which may change the matrix; work it into the "
            "entries, and save the matrix alone"
        )


def require_harmless(line: str, number: int, source: FilePath, *, of_matrix: bool = False) -> None:
    """Refuse a title or comment that states a factor, or gives the numbers another meaning."""
    words, shown = plain_words(line), quoted(line.strip().strip(",;"))
    commented = is_comment(line)
    if _comment_scales(words):
        cause = f"{shown} gives a factor; multiply it into the numbers, and remove the line"
    elif of_matrix and _REARRANGING.search(words):
        cause = (
            f"{shown} says that the entries are arranged otherwise; write the whole matrix row by "
            "row, with m from J to -J or with m as labels, and remove the line"
        )
    elif commented:
        return
    elif _title_scales(words, of_matrix):
        cause = (
            f"{shown} may give a factor; multiply it into the numbers, or start the line with # "
            "if it is only a title"
        )
    elif found := (_MATRIX_WORDS if of_matrix else _TABLE_WORDS).search(words):
        cause = (
            f"{shown} may change what the numbers mean ({quoted(found[0])}); give the numbers "
            "themselves, or start the line with # if it is only a title"
        )
    else:
        return
    raise at_line(source, number, cause)
