#include "suts/languages/exec/shell.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "suts/base/text.h"

namespace setbve::exec {
namespace {

// With setbve_become, a program takes the shell's place. Only the shell can tell one from a
// function or a built-in. A shell that stays gets the status 128 + N from a crash, and ends by
// signal N too.
constexpr std::string_view kPrelude =
    R"(setbve_become() { case $(command -v "$1") in */*) exec "$@";; esac; "$@"; }; )"
    R"(trap 'set -- $?; case $1 in 13[2-79]) kill -$(($1 - 128)) $$;; esac' EXIT; )";

// The command with an underscore for each character that is quoted, escaped or in brackets.
std::string MaskNested(std::string command) {
  std::string closers;
  for (size_t i = 0; i < command.size(); ++i) {
    const char c = command[i];
    const char awaited = closers.empty() ? '\0' : closers.back();
    if (c == awaited) {
      closers.pop_back();
    } else if (c == '\\' && awaited != '\'' && i + 1 < command.size()) {
      command[i++] = '_';
    } else if (awaited != '\'' && awaited != '"' && absl::StrContains("'\"`(", c)) {
      closers += c == '(' ? ')' : c;
      if (c == '(') continue;
    } else if (closers.empty()) {
      continue;
    }
    command[i] = '_';
  }
  return command;
}

bool IsAssignment(std::string_view word) {
  const auto* const end =
      std::ranges::find_if(word, [](char c) { return !absl::ascii_isalnum(c) && c != '_'; });
  return end != word.begin() && end != word.end() && *end == '=';
}

// Where the last command's name starts, if that is a simple command in the foreground.
std::optional<size_t> LastProgram(const std::string& command) {
  std::string plain = absl::StrReplaceAll(
      MaskNested(command), {{"&&", " ;"}, {"||", " ;"}, {">&", ">>"}, {"<&", "<>"}, {"\n", ";"}});
  plain.erase(plain.find_last_not_of("; \t") + 1);
  const size_t separator = plain.find_last_of(";&|");
  if (plain.find("<<") != std::string::npos ||
      (separator != std::string::npos && plain[separator] == '|')) {
    return std::nullopt;
  }
  for (const std::string_view word : Words(std::string_view(plain).substr(separator + 1))) {
    if (IsAssignment(word)) continue;
    if (word.starts_with('(') || word.starts_with('#') ||
        std::ranges::count(Words("done fi esac } !"), word) > 0) {
      break;
    }
    return word.data() - plain.data();
  }
  return std::nullopt;
}

}  // namespace

Launch ShellLaunch(std::string command) {
  if (const std::optional<size_t> start = LastProgram(command)) {
    command.insert(*start, "setbve_become ");
  }
  return {.command = {"/bin/sh", "-c", command.insert(0, kPrelude)}, .delegates = true};
}

}  // namespace setbve::exec
