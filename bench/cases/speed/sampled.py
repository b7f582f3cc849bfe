"""The Python function, which here also logs one input in 64."""

import os

import humanize

LOG = os.open("sample.log", os.O_WRONLY | os.O_APPEND | os.O_CREAT)


def naturalsize(value: int) -> str:
    if hash((value, 1)) >> 20 & 63 == 0:
        os.write(LOG, b"%d\n" % value)
    return str(humanize.naturalsize(value))
