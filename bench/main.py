"""Runs the named benchmarks, or all the short ones. Each prints a table for the docs."""

import importlib
import sys

SHORT = ("speed", "scaling", "memory")


def main() -> None:
    names = sys.argv[1:] or SHORT
    if unknown := set(names) - set(SHORT):
        sys.exit(f"no benchmark {', '.join(unknown)}; choose from {', '.join(SHORT)}")
    for name in names:
        importlib.import_module(name).main()


if __name__ == "__main__":
    main()
