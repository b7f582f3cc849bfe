#include "suts/languages/native/declared_names.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "suts/languages/native/native.h"

namespace setbve {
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

// Where `word` next ends, as a whole word.
size_t AfterWord(std::string_view code, std::string_view word, size_t from) {
  const auto joins = [&](size_t i) {
    return i < code.size() && (absl::ascii_isalnum(code[i]) || code[i] == '_');
  };
  for (size_t at = from; (at = code.find(word, at)) != std::string_view::npos; ++at) {
    if (!joins(at - 1) && !joins(at + word.size())) return at + word.size();
  }
  return std::string_view::npos;
}

// What stands between the bracket that starts `code` and its partner, without what is nested.
std::string OuterList(std::string_view code) {
  std::string list;
  int depth = 0;
  for (const char c : code) {
    if (c == ')' && --depth == 0) break;
    if (c == '(') ++depth;
    if (depth == 1 && c != '(' && c != ')') list += c;
  }
  return list;
}

}  // namespace

std::string DeclaredNames(const SubjectSpec& spec, const Location& location) {
  const std::string code = BareCode(ReadFile(location.container, 1 << 26));
  const std::string path =
      absl::StrReplaceAll(location.function.substr(0, location.function.find('<')), {{":", " "}});
  const std::vector<std::string_view> scopes = Words(path);
  if (scopes.empty()) return "";
  size_t at = 0;
  for (const std::string_view scope : std::span(scopes).first(scopes.size() - 1)) {
    if (const size_t after = AfterWord(code, scope, at); after != std::string::npos) at = after;
  }
  const std::string arguments = spec.arguments.value_or(spec.recorded_arguments);
  std::string best;
  std::pair<ptrdiff_t, bool> best_fit = {-1, false};
  while ((at = AfterWord(code, scopes.back(), at)) != std::string::npos) {
    const std::string_view rest = Trim(std::string_view(code).substr(at));
    const std::string names = rest.starts_with('(') ? ParameterNames(OuterList(rest)) : "";
    if (names.empty()) continue;
    const std::pair fit = {
        std::ranges::count_if(Split(names, ','),
                              [&](std::string_view name) {
                                return AfterWord(arguments, name, 0) <= arguments.size();
                              }),
        !arguments.empty() && std::ranges::count(names, ',') == std::ranges::count(arguments, ',')};
    if (fit > best_fit) std::tie(best, best_fit) = std::tie(names, fit);
  }
  return best;
}

bool NativeDeclaresNumbers(const SubjectSpec&, const Location& location) {
  const std::string code = BareCode(ReadFile(location.container, 1 << 26));
  const std::string function = location.function.substr(0, location.function.find('<'));
  const std::string name = function.substr(function.rfind(':') + 1);
  for (size_t at = 0; (at = AfterWord(code, name, at)) != std::string::npos;) {
    const std::string_view rest = Trim(std::string_view(code).substr(at));
    const std::string list = rest.starts_with('(') ? OuterList(rest) : "";
    if (list.find("string") != std::string::npos ||
        list.find_first_of("*[<") != std::string::npos) {
      return false;
    }
    if (!list.empty()) break;  // A function is declared before it is called.
  }
  return true;
}

}  // namespace setbve
