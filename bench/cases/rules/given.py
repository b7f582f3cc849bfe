BRACKETS = [(11600, 10), (47150, 12), (100525, 22), (191950, 24), (243725, 32), (609350, 35)]


def tax(income: float) -> float:
    if income < 0:
        raise ValueError("negative")
    owed, low = 0.0, 0
    for high, rate in BRACKETS:
        if income <= high:
            return round(owed + (income - low) * rate / 100, 2)
        owed += (high - low) * rate / 100
        low = high
    return round(owed + (income - low) * 37 / 100, 2)


def tax_whole(income: int) -> int:
    return int(tax(income))


def tax_float(income: float) -> float:
    return tax(income)


def discount(total: int) -> int:
    if total < 0:
        raise ValueError("negative total")
    if total < 2500:
        return 0
    if total < 12000:
        return total * 5 // 100
    if total < 48000:
        return total * 10 // 100
    return min(total * 15 // 100, 20000)


def loan(age: int, income: int, score: int, amount: int, months: int) -> str:
    if not (18 <= age <= 75 and income >= 24000 and 580 <= score <= 850
            and 1000 <= amount <= 50000 and 6 <= months <= 84):
        return "declined"
    if amount * 100 > income * 45:
        return "review"
    rate = 18.9 if score < 670 else 11.5 if score < 740 else 5.9
    return f"approved at {rate + (months > 60)}%"
