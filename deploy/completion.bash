# shellcheck shell=bash
# Completes setbve's commands, options and built-in subjects, by asking the program.
_setbve() {
  local word=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]} choices=
  if ((COMP_CWORD == 1)); then
    choices=$("$1" --help | sed -n '/^Subcommands/,/^$/s/^  \([a-z][a-z]*\).*/\1/p')
  elif [[ $command == bench ]] && ((COMP_CWORD == 2)); then
    choices=scaling
  elif [[ $word == -* ]]; then
    [[ $command == bench ]] && command="bench scaling"
    # shellcheck disable=SC2086 # A command may be two words.
    choices=$("$1" $command --help 2>/dev/null | grep -oE '^  (-.,)?--[a-z-]+' | grep -oE -- '--.*')
  elif [[ $3 == --format ]]; then
    choices="csv jsonl baseline gtest pytest node"
  elif [[ $3 == --fail-on ]]; then
    choices="crash suspect"
  elif [[ $3 == --confine ]]; then
    choices="on off"
  elif [[ $3 == run || $3 == call || $3 == scaling ]]; then
    choices=$("$1" list | cut -d' ' -f1)
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _setbve setbve
