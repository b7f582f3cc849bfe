#!/bin/sh
# Usage: man-page.sh PROGRAM FILE. Writes the manual from the program's help, so that they agree.
set -eu
program=$1

help() {
  echo .nf
  "$program" "$@" --help | sed 's/\\/\\e/g; s/-/\\-/g; s/^[.'\'']/\\\&&/'
  echo .fi
}

{
  printf '.TH SETBVE 1 "" "%s"\n' "$("$program" --version)"
  printf '.SH NAME\nsetbve \\- find the inputs where a function changes its behaviour\n'
  echo .SH DESCRIPTION
  help
  for command in $("$program" --help | sed -n '/^Subcommands/,/^$/s/^  \([a-z][a-z]*\).*/\1/p'); do
    echo ".SH \"SETBVE $(echo "$command" | tr '[:lower:]' '[:upper:]')\""
    if [ "$command" = bench ]; then help bench scaling; else help "$command"; fi
  done
  printf '.SH "SEE ALSO"\nThe full manual is in share/doc/setbve, under the same prefix.\n'
} >"$2"
