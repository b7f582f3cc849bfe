"""Python functions of strings and lists, with a line of set-up where they need one."""

import datetime
import fractions

import inflect  # type: ignore[import]
import tabulate  # type: ignore[import]

ENGLISH = inflect.engine()


def time_of_day(text: str) -> str:
    return datetime.time.fromisoformat(text).isoformat()


def column(cells: list[str]) -> str:
    return str(tabulate.tabulate([[cell] for cell in cells]))


def plural(noun: str) -> str:
    return str(ENGLISH.plural(noun))


def fraction(text: str) -> str:
    return str(fractions.Fraction(text))


def cents(price: str) -> int:
    """Model-written, with a planted fault: a negative price under 1 comes out positive."""
    whole, _, part = price.partition(".")
    if not whole.removeprefix("-").isdecimal() or len(part) != 2 or not part.isdecimal():
        raise ValueError(f"not a price: {price}")
    return int(whole) * 100 + (-int(part) if int(whole) < 0 else int(part))


def merged(ranges: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Model-written, with a planted fault: a range within another cuts that one short."""
    result: list[tuple[int, int]] = []
    for start, end in sorted(ranges):
        if end < start:
            raise ValueError("a range ends before it starts")
        if result and start <= result[-1][1]:
            result[-1] = (result[-1][0], end)
        else:
            result.append((start, end))
    return result
