"""Runs the named benchmarks, or all but the long ones. Each prints its tables."""

import sys
from typing import Callable

import bugs
import diff
import languages
import many_cores
import memory
import mutation
import packages
import paper
import quality
import report
import rules
import scaling
import scan
import service
import soak
import speed
import strings
from common import stolen_and_busy_ticks

USUAL = {module.__name__: module.main for module in (
    speed, scaling, memory, service, languages, quality, bugs, strings, rules, diff, scan,
    packages, mutation, report, many_cores, paper)}
ALL: dict[str, Callable[[], None]] = {
    **USUAL, "serial": many_cores.serial, "diff_quick": diff.quick, "soak": soak.of_a_run,
    "scan_soak": soak.of_a_scan, "disk_soak": soak.of_a_scan_with_full_disk}


def main() -> None:
    names = sys.argv[1:] or USUAL
    if unknown := set(names) - set(ALL):
        sys.exit(f"no benchmark {', '.join(unknown)}; choose from {', '.join(ALL)}")
    for name in names:
        before = stolen_and_busy_ticks()
        ALL[name]()
        stolen, busy = (now - then for now, then in zip(stolen_and_busy_ticks(), before))
        if stolen > 0.02 * busy:
            print(f"\nThe machine was not quiet: its host withheld {stolen / busy:.0%} of the CPU.")


if __name__ == "__main__":
    main()
