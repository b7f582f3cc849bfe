"""Input past a limit in docs/commands.md is refused at once, and the refusal names the limit."""

import os

import pytest


@pytest.mark.parametrize("arguments, limit", [
    ("run exec:cat --args " + ",".join(["i8"] * 17), "16"),
    ("run bmi --threads 4097", "4096"),
    ("run bmi --time 530w", "ten years"),
    ("run bmi --pairs 2e15", "1000000000000000"),
    ("run bmi --seeds /dev/zero", "16 MiB"),
    ("check /dev/zero bmi", "64 MiB"),
    ("export any --format pytest --max-inputs 10001", "10000"),
])
def test_past_a_limit(setbve, arguments, limit):
    assert limit in setbve.refuses(*arguments.split())
    assert os.listdir() == []


def test_a_huge_file_is_refused_by_its_size(setbve):
    with open("huge.csv", "wb") as file:
        file.truncate(1 << 36)
    assert "1024 MiB" in setbve.refuses("compare", "huge.csv")


def test_a_line_without_end(setbve):
    assert "65536" in setbve.refuses("call", "bytecount", input="1" * 70000)
