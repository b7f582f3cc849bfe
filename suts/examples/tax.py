"""setbve run suts/examples/tax.py:rate"""


def rate(income: int, married: bool) -> str:
    if income < 0:
        raise ValueError(f"income cannot be {income}")
    taxable = income - (25_100 if married else 12_570)
    if taxable <= 0:
        return "exempt"
    return "basic" if taxable <= 37_700 else "higher"
