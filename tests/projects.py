"""Small repositories, and their diffs against the last commit."""

import subprocess
from pathlib import Path

BUDGET = "--pairs=1500", "--threads=2", "--seed=1"
STATUSES = {"differs": 1, "same": 0, "incomplete": 4}


def write(files):
    """A text of None removes the file."""
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).unlink() if text is None else Path(name).write_text(text)


def git(*arguments):
    subprocess.run(["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid",
                    "-c", "protocol.file.allow=always", *arguments], check=True,
                   capture_output=True)


def commit(files):
    write(files)
    for command in "init -q -b main", "add -A -f", "commit -qm old":
        git(*command.split())


def edit(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


def diff(setbve, verdict, *arguments, budget=BUDGET):
    result = setbve.json("diff", "--since=HEAD", "--fail-on=incomplete", *budget, *arguments,
                         status=STATUSES[verdict])
    assert result["verdict"] == verdict
    return result


def lines(result):
    """The status of each changed line, as {"file:line": status}. A deleted one has a minus."""
    return {f"{each['file']}:{'-' * (each['version'] == 'old')}{line}": each["status"]
            for each in result["changes"] for line in range(each["line"], each["last_line"] + 1)}
