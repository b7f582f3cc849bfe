"""Library functions that need a line of set-up before they can be explored."""

import datetime
import math

import humanize
import inflect  # type: ignore[import]

ENGLISH = inflect.engine()


def timestamp(year: int, month: int, day: int) -> float:
    return datetime.datetime(year, month, day).timestamp()


def iso_week(year: int, week: int, day: int) -> datetime.date:
    return datetime.datetime.strptime(f"{year:04} {week} {day}", "%G %V %u").date()


def round_half_up(x: float) -> int:
    return math.floor(x + 0.5)


def number_to_words(n: int) -> str:
    return str(ENGLISH.number_to_words(n))


def precise_minutes(seconds: int) -> str:
    return str(humanize.precisedelta(seconds, minimum_unit="minutes", format="%.0f"))
