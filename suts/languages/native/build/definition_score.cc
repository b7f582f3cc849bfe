#include "suts/languages/native/build/definition_score.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "suts/base/file.h"
#include "suts/base/text.h"

namespace setbve::native {
namespace {

// Without comments, strings and attributes, and with spaces for all blanks.
std::string BareCode(std::string_view source) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kSkipped = {
      {{"//", "\n"}, {"/*", "*/"}, {"[[", "]]"}, {"'\"", "'"}, {"\"", "\""}}};
  std::string code;
  for (size_t at = 0; at < source.size();) {
    const auto* const skipped = std::ranges::find_if(
        kSkipped, [&](const auto& marks) { return source.substr(at).starts_with(marks.first); });
    const bool kept = skipped == kSkipped.end();
    code += kept && !absl::ascii_isspace(source[at]) ? source[at] : ' ';
    if (kept) {
      at += source[at] == '\\' ? 2 : 1;
      continue;
    }
    const auto& [opening, closing] = *skipped;
    for (at += opening.size(); at < source.size() && !source.substr(at).starts_with(closing);) {
      at += closing == "\"" && source[at] == '\\' ? 2 : 1;
    }
    at += closing.size();
  }
  return code;
}

bool IsNameCharacter(char c) { return absl::ascii_isalnum(c) || c == '_'; }

// Where `word` next ends, as a whole word.
size_t AfterWord(std::string_view code, std::string_view word, size_t from) {
  const auto joins = [&](size_t i) { return i < code.size() && IsNameCharacter(code[i]); };
  for (size_t at = from; (at = code.find(word, at)) != std::string_view::npos; ++at) {
    if (!joins(at - 1) && !joins(at + word.size())) return at + word.size();
  }
  return std::string_view::npos;
}

// Where the bracket that starts `code` is closed.
size_t EndOfList(std::string_view code) {
  int depth = 0;
  for (size_t i = 0; i < code.size(); ++i) {
    depth += static_cast<int>(code[i] == '(') - static_cast<int>(code[i] == ')');
    if (depth == 0) return i;
  }
  return code.size();
}

}  // namespace

int ScoreAsDefinition(const std::string& file, std::string_view name) {
  const std::string path = absl::StrReplaceAll(std::string(name), {{":", " "}, {"~", ""}});
  const std::vector<std::string_view> scopes = Words(path);
  if (scopes.empty()) return 0;
  const std::string_view last = scopes.back().starts_with("operator") ? "operator" : scopes.back();
  const std::string source = ReadFile(file, 1 << 30);
  if (source.find(last) == std::string::npos) return 0;
  const std::string code = BareCode(source);
  int score = 0;
  for (size_t at = 0; (at = AfterWord(code, last, at)) != std::string::npos;) {
    std::string_view rest = Trim(std::string_view(code).substr(at));
    if (last == "operator") rest.remove_prefix(std::min(rest.find('('), rest.size()));
    if (rest.starts_with('(')) {
      rest = Trim(rest.substr(std::min(EndOfList(rest) + 1, rest.size())));
      const bool has_body =
          rest.find_first_of("{:") < rest.find_first_of(";),?") || rest.starts_with("= default");
      if (has_body) score = 2;
    } else if (rest.starts_with("= {")) {
      score = 2;
    } else if (rest.find_first_of("=[{;:") == 0) {
      score = std::max(score, 1);  // Perhaps a variable, or a class with a table of virtuals.
    }
  }
  const auto is_named = [&](std::string_view scope) {
    return AfterWord(code, scope, 0) <= code.size();
  };
  // A file with a `main` is seldom the library that others use.
  return score == 0 ? 0
                    : 4 * static_cast<int>(std::ranges::count_if(scopes, is_named)) + 2 * score -
                          static_cast<int>(is_named("main"));
}

}  // namespace setbve::native
