#include "suts/languages/native/describe/type_names.h"

#include <cxxabi.h>

#include <memory>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "suts/base/text.h"

namespace setbve::native {
namespace {

// The T of a mangled detail::List<T>.
std::string ListedType(const std::string& mangled) {
  const std::unique_ptr<char, void (*)(void*)> list(
      abi::__cxa_demangle(mangled.c_str(), nullptr, nullptr, nullptr), std::free);
  const std::string_view name = list ? list.get() : "<>";
  return std::string(Trim(name.substr(0, name.size() - 1).substr(name.find('<') + 1)));
}

// Such as "<long int>" for "Range<long>". Baselines hold labels as GCC spells them.
std::string TemplateArguments(std::string_view name) {
  static const std::map<std::string_view, std::string_view> spellings = {
      {"short", "short int"},         {"unsigned short", "short unsigned int"},
      {"long", "long int"},           {"unsigned long", "long unsigned int"},
      {"long long", "long long int"}, {"unsigned long long", "long long unsigned int"}};
  if (!name.ends_with('>')) return "";
  size_t start = name.size() - 1;
  for (int depth = 1; depth > 0 && start > 0;) {
    --start;
    depth += static_cast<int>(name[start] == '>') - static_cast<int>(name[start] == '<');
  }
  std::string text;
  for (name.remove_prefix(start); !name.empty();) {
    const size_t length = name.starts_with(' ') ? 0 : name.find_first_of("<>,*&");
    std::string_view piece = name.substr(0, std::max<size_t>(length, 1));
    name.remove_prefix(piece.size());
    if (absl::ascii_isdigit(piece[0])) piece = piece.substr(0, piece.find_first_of("ul"));
    text += spellings.contains(piece) ? spellings.at(piece) : piece;
  }
  return text;
}

}  // namespace

std::string WithoutBrackets(std::string_view name) {
  std::string bare;
  int depth = 0;
  for (const char c : absl::StrReplaceAll(std::string(name), {{"(anonymous namespace)::", ""}})) {
    depth += static_cast<int>(c == '<' || c == '(' || c == '[');
    if (depth == 0) bare += c;
    depth -= static_cast<int>(c == '>' || c == ')' || c == ']');
  }
  return bare;
}

std::string NamesOfTypes(std::string_view mangled, const TypeNames& known) {
  std::string lines;
  for (const std::string_view word : Words(mangled)) {
    const std::string type = ListedType(std::string(word.substr(word.starts_with('*') ? 1 : 0)));
    if (const auto found = known.find(WithoutBrackets(type)); found != known.end()) {
      lines += std::string(found->second).insert(found->second.find('\t'), TemplateArguments(type));
    }
    lines += '\n';
  }
  return lines;
}

}  // namespace setbve::native
