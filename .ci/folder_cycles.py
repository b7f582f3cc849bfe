"""Fails if the C++ files named on the command line make two folders depend on each other."""

import graphlib
import re
import sys
from collections import defaultdict
from pathlib import Path

LAYERS = ("suts", "archive", "islands", "engine")  # Each may include only those before it.
INCLUDE = re.compile(rf'^#include "((?:{"|".join(LAYERS)})/[^"]+)"', re.MULTILINE)


def problem_in(files: list[Path]) -> str | None:
    # For each folder, the folders that it includes, each with one line that does.
    uses: dict[Path, dict[Path, str]] = defaultdict(dict)
    for file in files:
        for header in map(Path, INCLUDE.findall(file.read_text())):
            if LAYERS.index(header.parts[0]) > LAYERS.index(file.parts[0]):
                return f"A layer may include only those below it, but {file} includes {header}."
            if header.parent != file.parent:
                uses[file.parent][header.parent] = f"{file} includes {header}"
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        cycle = error.args[1]
        lines = [uses[user][used] for used, user in zip(cycle, cycle[1:])]
        return "\n  ".join(["These folders depend on each other:", *lines])
    return None


if __name__ == "__main__":
    sys.exit(problem_in([Path(name) for name in sys.argv[1:]]))
