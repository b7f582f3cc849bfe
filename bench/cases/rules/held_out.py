"""Model-written rules that the search is not tuned on."""

import math

BLOCKS = ((120, 0.094), (450, 0.137), (1100, 0.181))


def electricity(kwh: int, night_meter: bool) -> float:
    if kwh < 0:
        raise ValueError("a meter does not run backwards")
    cost, used = 8.5, 0
    for limit, price in BLOCKS:
        cost += (min(kwh, limit) - used) * price
        if kwh <= limit:
            break
        used = limit
    else:
        cost += (kwh - used) * 0.243
    if night_meter and kwh >= 800:
        cost *= 0.93
    return round(cost, 2)


def overtime(hours: float, grade: int) -> float:
    if not 0 <= hours <= 168:
        raise ValueError("not the hours of a week")
    rate = 31.5 if grade >= 7 else 22.0
    extra = max(hours - 37.5, 0) * 0.5 + max(hours - 52, 0) * 0.5
    return round((hours + extra) * rate, 2)


def clamp(value: int, low: int, high: int) -> int:
    return max(low, min(value, high))


def late_fee(days: int, balance: int) -> int:
    if days <= 5 or balance < 1500:
        return 0
    fee = clamp(math.ceil(balance * 0.035), 700, 9500)
    return fee + 2500 if days > 45 else fee


def risk_band(age: int, claims: int, postcode: int) -> str:
    if postcode == 90417:
        return "refer"
    if age < 17:
        raise ValueError("too young to drive")
    if age < 25 and claims >= 2:
        return "refused"
    if age > 79 or claims > 4:
        return "high"
    return "low" if 30000 <= postcode < 38500 else "standard"
