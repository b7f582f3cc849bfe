#include "suts/languages/test_file.h"

#include <filesystem>
#include <nlohmann/json.hpp>

#include "absl/strings/ascii.h"

namespace setbve::inline languages {

void WriteTestFile(TestFile file, std::string_view format, const std::string& path,
                   std::ostream& out) {
  const Language* const language = LanguageOf(file.subject);
  if (language == nullptr || language->test_format != format) {
    throw UsageError("a test in that format cannot call %s; use --format %s", Quoted(file.subject),
                     language == nullptr ? "baseline" : language->test_format);
  }
  file.location = Locate(*language, file.subject);
  if (std::error_code unknown; !path.empty() && path != "-") {
    namespace fs = std::filesystem;
    file.way_home = fs::relative(".", fs::absolute(path).parent_path(), unknown);
  }
  language->write_test(file, out);
}

bool IsCodeName(std::string_view name, std::string_view marks) {
  return !name.empty() && std::ranges::all_of(name, [&](char c) {
    return absl::ascii_isalnum(c) || c == '_' || marks.find(c) != std::string_view::npos;
  });
}

std::string Preamble(const TestFile& file, std::string_view comment, std::string_view command,
                     std::string_view where) {
  return absl::StrFormat(
      "%1$s Regression tests, written by setbve.\n"
      "%1$s They pin today's behaviour of %2$s, right or wrong: read them before you keep them.\n"
      "%1$s Run from %4$s:\n%1$s   %3$s\n",
      comment, CommentText(file.subject), CommentText(command), where);
}

std::string CommentText(std::string_view text) {
  std::string line = Printable(text);
  if (Trim(line).ends_with('\\')) line += '.';  // In C++ it would take in the next line.
  return line;
}

std::string ScriptString(std::string_view text) {
  // Python reads JSON's escapes for UTF-16 surrogates as two characters, so those stay as they are.
  std::string literal = "\"";
  for (size_t length = 0; !text.empty(); text.remove_prefix(length)) {
    length = std::max<size_t>(CharacterLength(text), 1);
    const std::string character(text.substr(0, length));
    const std::string escaped = length == 4
                                    ? '"' + character + '"'
                                    : nlohmann::json(ValidUtf8(character)).dump(-1, ' ', true);
    literal += escaped.substr(1, escaped.size() - 2);
  }
  return literal + '"';
}

std::string ScriptList(const std::vector<std::string>& texts) {
  std::string items;
  for (const std::string& text : texts) items += (items.empty() ? "" : ", ") + ScriptString(text);
  return "[" + items + "]";
}

bool IsPlainNumber(std::string_view text) {
  return !text.empty() && absl::ascii_isdigit(text.back()) &&
         text.find_first_not_of("0123456789+-.e") == std::string_view::npos;
}

std::string_view DetailsOf(const Outcome& error) {
  const std::string_view bracketed = error.text.substr(error.Class().size());
  return bracketed.size() < 2 ? "" : bracketed.substr(1, bracketed.size() - 2);
}

}  // namespace setbve::inline languages
