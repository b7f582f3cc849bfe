"""What instrumented code calls. Each probe does what the code it replaced did, and logs it."""
from __future__ import annotations

import _thread
import builtins
import operator

from setbve_gaps import NAN, gap, ratio_of
from setbve_words import Pattern

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

NO_TRUTH = 3  # Way::kEqual of suts/subject/path.h.
MOST_TURNS = (4, 32)  # By a site's lowest bit, which is set in the user's own code.
SMALL = 32  # The most members of a collection that are each a condition.
COLLECTIONS = {tuple, list, set, frozenset, dict, type({}.keys()), type({}.values())}
TEXTS = str, bytes
SIZED = {*COLLECTIONS, *TEXTS, bytearray}

passages: list[tuple[int, int, float]] = []  # Site, way and gap, for the call in progress.
turns: dict[int, int] = {}
overheard: dict[int, list[Any]] = {}  # By site: strings, collections of them, and patterns.
pending = _thread._local()  # type: ignore[attr-defined]


def note(site: int, way: int, left: object, right: object) -> None:
    turn = turns.get(site, 0)
    if turn < MOST_TURNS[site & 1]:
        turns[site] = turn + 1
        passages.append((site, way, gap(left, right)))


def has_turns(site: int) -> bool:
    return turns.get(site, 0) < MOST_TURNS[site & 1]


def overhear(site: int, *heard: object) -> None:
    overheard.setdefault(site, []).extend(heard)


def comparison(compare: Callable[[Any, Any], Any]) -> Callable[[int, Any, Any], Any]:
    def probe(site: int, left: Any, right: Any) -> Any:
        result = compare(left, right)
        turn = turns.get(site, 0)  # As in `note`, which would cost a call in every hot loop.
        # An array or a symbolic expression has no truth to ask for.
        if turn < MOST_TURNS[site & 1] and (type(result) is bool or ratio_of[type(result)]):
            turns[site] = turn + 1
            passages.append((site, 1 if result else 0, gap(left, right)))
            if type(left) is type(right) in TEXTS:
                overhear(site, left, right)
        return result
    return probe


def note_members(site: int, item: Any, members: Any, negated: bool = False) -> bool:
    """Logs an `==` with each member, if they are few and `item` can be near them."""
    if type(members) not in COLLECTIONS or not has_turns(site):
        return False
    if type(item) in TEXTS and site not in overheard:
        overhear(site, members)
    if len(members) > SMALL or not (ratio_of[type(item)] or type(item) in (tuple, *TEXTS)):
        return False
    gaps = [each for each in [gap(item, member) for member in members] if each == each]
    for each in gaps:
        note(site, (each == 0) != negated, each, 0.0)
    return bool(gaps)


def lacking(part: Any, text: Any) -> int:
    """How many characters `part` has beyond the longest start of it that is in `text`."""
    present = 0
    while present < min(len(part) - 1, SMALL) and part[:present + 1] in text:
        present += 1
    return len(part) - present


def membership(negated: bool) -> Callable[[int, Any, Any], bool]:
    def probe(site: int, item: Any, members: Any) -> bool:
        found = item in members
        if type(members) is range and members and type(item) in (int, float):
            low, high = sorted((members[0], members[-1]))
            note(site, (item >= low) != negated, item, low)
            if item >= low:
                note(site, (item <= high) != negated, item, high)
            if low <= item <= high and abs(members.step) > 1:
                note(site, found != negated, (item - low) % members.step, 0)
        elif type(item) is type(members) in TEXTS and has_turns(site):
            overhear(site, item, members)
            note(site, found != negated, 0 if found else lacking(item, members), 0)
        elif not note_members(site, item, members, negated):
            note(site, found != negated, NAN, NAN)
        return found != negated
    return probe


def link(probe: Callable[[int, Any, Any], Any], site: int, left: Any, right: Any) -> Any:
    """A comparison that another follows in a chain, which takes its left operand from `held`."""
    result = probe(site, left, right)
    if not result:
        return result
    pending.operand = right
    return True


def held() -> Any:
    return vars(pending).pop("operand")


def truth(site: int, value: Any) -> Any:
    kind = type(value)
    if kind is bool or kind is int:
        note(site, value != 0, +value, 0)
    elif ratio_of[kind] and (difference := gap(value, 0)) == difference:
        note(site, difference != 0, difference, 0.0)
    elif kind in SIZED:
        note(site, len(value) != 0, len(value), 0)
    elif value is None or kind.__name__ == "Match" and kind.__module__ == "re":
        note(site, value is not None, NAN, NAN)
    return value


def item(site: int, table: Any, key: Any) -> Any:
    if type(table) is dict:
        note_members(site, key, table)
    return table[key]


def hold(subject: Any) -> Any:
    """A variable for the subject of a `match` would show in `locals()`."""
    pending.subject = subject
    return subject


def case(site: int, values: tuple[Any, ...]) -> bool:
    """Guards a case that is put before a real one, and is never taken."""
    if not note_members(site, getattr(pending, "subject", None), values):
        note(site, False, NAN, NAN)
    return False


def matched(site: int) -> bool:
    if passages and passages[-1][0] == site and passages[-1][2] != passages[-1][2]:
        passages[-1] = site, True, NAN
    return True


def extreme(site: int, function: Any, /, *operands: Any, key: Any = None, **options: Any) -> Any:
    best: list[Any] = []
    sign = 1 if function.__name__ == "max" else -1

    def rank(operand: Any) -> Any:
        value = operand if key is None else key(operand)
        if not best:
            best.append(value)
        elif has_turns(site) and (lead := gap(value, best[0])) == lead:
            note(site, NO_TRUTH, -lead, 0.0)
            if lead * sign > 0:
                best[0] = value
        return value
    return function(*operands, key=rank, **options)


def bisection(site: int, function: Any, /, *operands: Any, **options: Any) -> Any:
    place = function(*operands, **options)
    if len(operands) >= 2 and type(operands[0]) in (list, tuple) and not options.get("key"):
        for index, limit in enumerate(operands[0][:min(place + 1, SMALL)]):
            note(site, index < place, operands[1], limit)
    return place


def look_up(site: int, function: Any, /, *operands: Any, **options: Any) -> Any:
    if operands:
        note_members(site, operands[0], function.__self__)
    return function(*operands, **options)


def affix(site: int, function: Any, /, *operands: Any, **options: Any) -> Any:
    result, text = function(*operands, **options), function.__self__
    wanted = [each for each in (operands[0] if type(operands[0]) is tuple else operands[:1])
              if type(each) is type(text)]
    overhear(site, *wanted)
    gaps = [abs(gap(text[:len(each)], each) if function.__name__ == "startswith"
                else gap(text[:-len(each) - 1:-1], each[::-1])) for each in wanted[:SMALL]]
    note(site, result, 0.0 if result else min(gaps, default=NAN) or NAN, 0.0)
    return result


def matching(site: int, function: Any, /, *operands: Any, **options: Any) -> Any:
    """For the methods of a compiled pattern, and the functions of `re`."""
    pattern = getattr(function, "__self__", operands[0] if operands else None)
    if type(pattern) in TEXTS:
        overhear(site, Pattern((pattern, 0)))
    elif type(pattern).__name__ == "Pattern":
        overhear(site, Pattern((pattern.pattern, pattern.flags)))
    return function(*operands, **options)


STAND_INS: dict[str, Any] = {"min": extreme, "max": extreme, "get": look_up,
                             "bisect_left": bisection, "bisect_right": bisection,
                             "startswith": affix, "endswith": affix}


def stand_in_for(function: Any) -> Any:
    if type(function) is type(gap):
        return matching if function.__module__ == "re" else None
    if not issubclass(type(function), type(min)):
        return None
    owner = type(function.__self__)
    if owner.__module__ == "re":
        return matching
    is_standard = function.__module__ in ("builtins", "_bisect") or owner in (dict, *TEXTS)
    return STAND_INS.get(function.__name__) if is_standard else None


def callee(site: int, function: Any) -> Any:
    """What to call for a function whose name looked familiar, but which may be anything."""
    stand_in = has_turns(site) and stand_in_for(function)
    if not stand_in:
        return function
    return lambda *operands, **options: stand_in(site, function, *operands, **options)


def install() -> None:
    """Among the builtins, every module sees them, and none has a global more."""
    probes: dict[str, object] = {
        "Lt": comparison(operator.lt), "LtE": comparison(operator.le),
        "Gt": comparison(operator.gt), "GtE": comparison(operator.ge),
        "Eq": comparison(operator.eq), "NotEq": comparison(operator.ne),
        "Is": comparison(operator.is_), "IsNot": comparison(operator.is_not),
        "In": membership(False), "NotIn": membership(True), "link": link, "held": held,
        "truth": truth, "item": item, "hold": hold, "case": case, "matched": matched,
        "callee": callee}
    vars(builtins).update({f"__setbve_{name}__": probe for name, probe in probes.items()})
