"""However the shell starts a program, its faults are the program's."""

import subprocess
from pathlib import Path

import pytest

PROGRAM = r"""#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  for (int n; scanf("%d", &n) == 1; fflush(stdout)) {
    if (n == 2) raise(SIGSEGV);
    if (n == 3) exit(139);
    for (int i = 0; n == 4 && i < 48; ++i) memset(malloc(1 << 24), 1, 1 << 24);
    if (n == 4) getchar();
    printf("ok %s\n", getenv("WORD") ? getenv("WORD") : "none");
  }
}"""


@pytest.mark.parametrize("command, word, exit_139", [
    ("./p", "none", "Exit(139)"),
    ("WORD='a; b|c' LC_ALL=C ./p", "a; b|c", "Exit(139)"),
    ('cd . && WORD="$(echo x; true)" ./p 2>&1', "x", "Exit(139)"),
    ("export WORD=y; exec ./p\n", "y", "Exit(139)"),
    # Here the shell stays, and has one status for both endings.
    ("if true; then ./p; fi", "none", "Crash(SIGSEGV)"),
    ("(cd . && ./p; exit $?)", "none", "Crash(SIGSEGV)"),
    ("serve() { ./p; }; serve", "none", "Crash(SIGSEGV)"),
])
def test_faults_behind_a_shell(setbve, command, word, exit_139):
    Path("p.c").write_text(PROGRAM)
    subprocess.run(["gcc", "p.c", "-o", "p"], check=True)
    done = setbve("call", f"exec:{command}", "--args", "i8", "--timeout", "60s", input="1\n2\n3\n4")
    assert done.stdout.splitlines() == [word, "Crash(SIGSEGV)", exit_139, "OutOfMemory()"]
