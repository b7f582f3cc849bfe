import itertools


def render(value: object, nested: bool = False) -> str:
    """Text for a result. Equal results give equal text, whatever their order or address."""
    kind = type(value)
    if isinstance(value, dict):
        entries = (f"{render(key, True)}: {render(item, True)}" for key, item in value.items())
        return "{" + ", ".join(sorted(entries)) + "}"
    if isinstance(value, (set, frozenset)):
        return "{" + ", ".join(sorted(render(x, True) for x in value)) + "}" if value else "set()"
    if isinstance(value, list):
        return "[" + ", ".join(render(item, True) for item in value) + "]"
    if isinstance(value, tuple) and kind is tuple:
        items = ", ".join(render(item, True) for item in value)
        return f"({items},)" if len(value) == 1 else f"({items})"
    if hasattr(kind, "__next__"):
        return render(list(itertools.islice(value, 1000)))  # type: ignore[call-overload]
    if kind.__repr__ is object.__repr__ and kind.__str__ is object.__str__:
        return f"{kind.__name__}({render(getattr(value, '__dict__', {}))})"
    return repr(value) if nested and kind.__repr__ is not object.__repr__ else str(value)
