#include "suts/languages/native/describe/declared_names.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"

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

bool IsOneOf(std::string_view word, std::string_view words) {
  return std::ranges::count(Words(words), word) > 0;
}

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

std::string_view InsideList(std::string_view code) { return code.substr(1, EndOfList(code) - 1); }

std::vector<std::string_view> SplitParameters(std::string_view list) {
  std::vector<std::string_view> parameters;
  int depth = 0;
  int angles = 0;
  size_t start = 0;
  for (size_t i = 0; i <= list.size(); ++i) {
    const char c = i < list.size() ? list[i] : ',';
    depth += static_cast<int>(c == '(' || c == '{') - static_cast<int>(c == ')' || c == '}');
    // Spaces or a double sign show that a default compares or shifts.
    if (c == '<' && i > 0 && IsNameCharacter(list[i - 1]) && !list.substr(i).starts_with("<<")) {
      ++angles;
    }
    if (c == '>' && angles > 0) --angles;
    if (c != ',' || (i < list.size() && depth + angles > 0)) continue;
    parameters.push_back(Trim(list.substr(start, i - start)));
    start = i + 1;
  }
  return parameters;
}

// Nothing if it is rather the argument of a call.
std::optional<DeclaredParameter> ReadParameter(std::string_view text) {
  if (text.starts_with("[[")) text.remove_prefix(std::min(text.find("]]"), text.size() - 2) + 2);
  const size_t sign = std::min(text.find('='), text.size());
  const std::string default_value(Trim(text.substr(std::min(sign + 1, text.size()))));
  text = Trim(text.substr(0, sign));
  if (text.empty() || absl::ascii_isdigit(text[0]) ||
      (!IsNameCharacter(text[0]) && text[0] != ':') ||
      text.find_first_of("+-/.") != std::string_view::npos) {
    return std::nullopt;
  }
  const size_t pointer = text.find("(*");
  const size_t end =
      std::min(text.size(), text.ends_with(']') ? text.find('[') : text.find(')', pointer));
  const std::string_view head = Trim(text.substr(0, end));
  const std::string name(std::find_if_not(head.rbegin(), head.rend(), IsNameCharacter).base(),
                         head.end());
  const std::string_view type = Trim(head.substr(0, head.size() - name.size()));
  if (type.empty() || type.ends_with(':') || IsOneOf(type, "const struct enum") ||
      IsOneOf(name, "int long short char double const")) {
    return DeclaredParameter{"", std::string(text)};
  }
  std::string spelling;
  for (const std::string_view word : Words(type)) {
    spelling.append(spelling.empty() ? "" : " ").append(word);
  }
  return DeclaredParameter{name, spelling.append(text.substr(end)), default_value};
}

Declaration ReadDeclaration(std::string_view list) {
  Declaration declaration;
  for (const std::string_view text : SplitParameters(list)) {
    const std::optional<DeclaredParameter> parameter = ReadParameter(text);
    if (!parameter) return {};
    declaration.push_back(*parameter);
  }
  return declaration;
}

// Whether one of `words` is a part of a name such as out_len or bufSize.
bool HasPart(std::string_view name, std::string_view words) {
  std::string spaced;
  for (const char c : name) {
    if (absl::ascii_isupper(c) && !spaced.empty()) spaced += ' ';
    spaced += absl::ascii_isalpha(c) ? absl::ascii_tolower(c) : ' ';
  }
  return std::ranges::any_of(Words(spaced),
                             [&](std::string_view part) { return IsOneOf(part, words); });
}

bool IsLength(const DeclaredParameter& parameter) {
  const std::string& name = parameter.name;
  if (name.empty()) return absl::StrContains(parameter.type, "size_t");
  return !HasPart(name, "max min") &&
         (HasPart(name, "n len length size sz count cnt num nbytes bytes nmemb cap capacity") ||
          name.ends_with("len") || name.ends_with("size"));
}

bool IsOut(const DeclaredParameter& parameter) {
  const bool is_chars = absl::StrContains(parameter.type, "char");
  return HasPart(parameter.name, "out output result res ret err errs error errors dst dest") ||
         (is_chars && HasPart(parameter.name, "buf buffer"));
}

}  // namespace

Declaration FindDeclaration(const SubjectSpec& spec, const Location& location) {
  const std::string code = BareCode(ReadFile(location.container, 1 << 26));
  const std::string path =
      absl::StrReplaceAll(location.function.substr(0, location.function.find('<')), {{":", " "}});
  const std::vector<std::string_view> scopes = Words(path);
  if (scopes.empty()) return {};
  size_t at = 0;
  for (const std::string_view scope : std::span(scopes).first(scopes.size() - 1)) {
    if (const size_t after = AfterWord(code, scope, at); after != std::string::npos) at = after;
  }
  const std::string arguments = spec.arguments.value_or(spec.recorded_arguments);
  Declaration best;
  std::tuple<bool, ptrdiff_t, bool> best_fit = {false, -1, false};
  while ((at = AfterWord(code, scopes.back(), at)) != std::string::npos) {
    const std::string_view rest = Trim(std::string_view(code).substr(at));
    if (!rest.starts_with('(')) continue;
    const Declaration declaration = ReadDeclaration(InsideList(rest));
    if (declaration.empty()) continue;
    const std::tuple fit = {
        !NameList(declaration).empty(),
        std::ranges::count_if(declaration,
                              [&](const DeclaredParameter& parameter) {
                                return !parameter.name.empty() &&
                                       AfterWord(arguments, parameter.name, 0) <= arguments.size();
                              }),
        !arguments.empty() && declaration.size() == SplitOutsideBrackets(arguments).size()};
    if (fit > best_fit) std::tie(best, best_fit) = std::tie(declaration, fit);
  }
  return best;
}

std::string NameList(const Declaration& declaration) {
  std::vector<std::string> names;
  for (const DeclaredParameter& parameter : declaration) {
    if (parameter.name.empty() || std::ranges::count(names, parameter.name) > 0) return "";
    names.push_back(parameter.name);
  }
  return absl::StrJoin(names, ",");
}

std::string HintsOf(const Declaration& declaration) {
  uint64_t lengths = 0;
  uint64_t outs = 0;
  for (size_t place = 0; place < std::min<size_t>(declaration.size(), 63); ++place) {
    // A buffer that is all there is to explore is an input.
    const bool is_length = IsLength(declaration[place]);
    const bool is_alone =
        place == 0 && declaration.size() == (IsLength(declaration.back()) ? 2 : 1);
    lengths |= uint64_t{is_length} << place;
    outs |= uint64_t{IsOut(declaration[place]) && !is_alone} << place;
  }
  return absl::StrFormat("%#x, %#x", lengths, outs);
}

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

bool NativeDeclaresNumbers(const SubjectSpec&, const Location& location) {
  const std::string code = BareCode(ReadFile(location.container, 1 << 26));
  const std::string function = location.function.substr(0, location.function.find('<'));
  const std::string name = function.substr(function.rfind(':') + 1);
  for (size_t at = 0; (at = AfterWord(code, name, at)) != std::string::npos;) {
    const std::string_view rest = Trim(std::string_view(code).substr(at));
    const std::string_view list = rest.starts_with('(') ? InsideList(rest) : "";
    if (list.find("string") != std::string::npos ||
        list.find_first_of("*[<") != std::string::npos) {
      return false;
    }
    if (!list.empty()) break;  // A function is declared before it is called.
  }
  return true;
}

}  // namespace setbve::native
