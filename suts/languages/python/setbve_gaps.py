"""The gap between two operands: exact, and only then rounded. It runs none of the user's code."""
from __future__ import annotations

import sys
from operator import ne

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

NAN = float("nan")
COMPARED = 64  # The characters at the start of a string that count one by one.
EXACT = 2**53  # Up to here, an int is a float too.


def seconds(span: Any) -> tuple[int, int]:
    return (span.days * 86400 + span.seconds) * 10**6 + span.microseconds, 10**6


def clock_seconds(time: Any, days: int = 0) -> tuple[int, int]:
    whole = ((days * 24 + time.hour) * 60 + time.minute) * 60 + time.second
    return whole * 10**6 + time.microsecond, 10**6


def decimal_ratio(value: Any) -> tuple[int, int]:
    near = value if abs(value.adjusted()) < 5000 else float(value)  # Or it would take minutes.
    return near.as_integer_ratio()  # type: ignore[no-any-return]


# For a class and its heirs, a value as a numerator and a denominator.
RATIOS: dict[str, Callable[[Any], Any]] = {
    "builtins.int": int.as_integer_ratio,
    "builtins.float": float.as_integer_ratio,
    "decimal.Decimal": decimal_ratio,
    "fractions.Fraction": lambda value: (value.numerator, value.denominator),
    "datetime.timedelta": seconds,
    "datetime.datetime": lambda value: clock_seconds(value, value.toordinal()),
    "datetime.date": lambda value: (value.toordinal(), 1),
    "datetime.time": clock_seconds,
    "numpy.integer": lambda value: (int(value), 1),
    "numpy.bool": lambda value: (int(value), 1),
    "numpy.bool_": lambda value: (int(value), 1),
    "numpy.floating": lambda value: value.as_integer_ratio(),
}


class RatioByClass(dict):  # type: ignore[type-arg]
    def __missing__(self, kind: type) -> Any:
        names = (f"{base.__module__}.{base.__name__}" for base in kind.__mro__)
        return self.setdefault(kind, next((RATIOS[n] for n in names if n in RATIOS), None))


ratio_of = RatioByClass()


def rounded(numerator: int, denominator: int) -> float:
    """It keeps its sign, however small or large it is."""
    sign = (numerator > 0) - (numerator < 0)
    try:
        return numerator / denominator or sign * 5e-324
    except OverflowError:
        return sign * sys.float_info.max


def text_gap(left: Any, right: Any) -> float:
    """In how many places two strings differ, with the sign of their order."""
    if left == right:
        return 0.0
    places = sum(map(ne, left[:COMPARED], right)) + abs(len(left) - len(right)) or 1
    return float(places if left > right else -places)


def sequence_gap(left: Any, right: Any) -> float:
    for mine, theirs in zip(left[:16], right):
        if mine is theirs:
            continue
        if difference := gap(mine, theirs):
            return difference
    return float(len(left) - len(right)) if len(left) <= 16 else NAN


def gap(left: Any, right: Any) -> float:
    """`left` less `right`, or NaN if they are neither numbers nor strings."""
    first, second = type(left), type(right)
    try:
        if first is second:
            if first is int or first is float:
                return float(left - right)
            if first is str or first is bytes:
                return text_gap(left, right)
        elif (first is float and second is int and -EXACT < right < EXACT
              or first is int and second is float and -EXACT < left < EXACT):
            return float(left - right)
    except OverflowError:
        pass
    try:
        if not ratio_of[first] or not ratio_of[second]:
            both_tuples = issubclass(first, tuple) and issubclass(second, tuple)
            return sequence_gap(left, right) if both_tuples or first is second is list else NAN
        if getattr(left, "tzinfo", None) is not getattr(right, "tzinfo", None):
            return rounded(*seconds(left - right))
        (a, b), (c, d) = ratio_of[first](left), ratio_of[second](right)
        return rounded(a * d - c * b, b * d)
    except Exception:  # An infinity or a NaN, which has no ratio.
        return NAN
