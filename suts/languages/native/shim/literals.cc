#include "suts/languages/native/shim/literals.h"

#include "absl/strings/escaping.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/test_file.h"
#include "suts/values/items.h"
#include "suts/values/literal.h"

namespace setbve::native {
namespace {

std::string CppNumber(Type type, Value value) {
  std::string text = PrintValue(type, value);
  if (type == Type::kBool) return value != 0 ? "true" : "false";
  if (IsFloat(type)) {
    if (IsPlainNumber(text)) return type == Type::kF32 ? text + "F" : text;
    return absl::StrReplaceAll(text, {{"inf", "INFINITY"}, {"nan", "NAN"}});
  }
  if (value == INT64_MIN) return "INT64_MIN";
  if (Fits64(value)) return text;
  if (High(value) == 0) return text + "U";
  return absl::StrFormat("static_cast<__int128>(static_cast<unsigned __int128>(%#xU) << 64 | %#xU)",
                         High(value), Low(value));
}

// Unlike hex escapes, octal ones end by themselves.
std::string Escaped(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const std::string character(text.substr(0, std::max<size_t>(CharacterLength(text), 1)));
    text.remove_prefix(character.size());
    const bool is_plain =
        Printable(character) == character && character != "\"" && character != "\\";
    if (character == "?" && escaped.ends_with('?')) escaped += '\\';  // Or it may be a trigraph.
    escaped += is_plain ? character : absl::CEscape(character);
  }
  return escaped;
}

std::string CppLeaf(const Argument& argument, Value value) {
  const Type type = argument.type;
  if (IsNumber(type)) return CppNumber(type, value);
  if (type == Type::kOptional) return "std::nullopt";
  if (type == Type::kStr) return StringLiteral(TextOf(argument, value));
  if (type == Type::kBytes) {
    const auto append = [](std::string* out, Value byte) {
      absl::StrAppendFormat(out, "0x%02x", Low(byte));
    };
    return '{' + absl::StrJoin(ItemsOf(argument, value), ", ", append) + '}';
  }
  const std::string scope = argument.label.empty() ? "" : argument.label + "::";
  return Printable(scope + argument.Print(value)) + (scope == "std::" ? "{}" : "");
}

constexpr Spelling kCppSpelling = {
    .leaf = CppLeaf,
    .field = [](const Argument&, const Argument& field, Value,
                const std::string& text) { return '.' + Printable(field.name) + " = " + text; },
    .entry = [](const Argument&, const std::string& key,
                const std::string& value) { return '{' + key + ", " + value + '}'; },
    .enclose =
        [](const Argument& argument, const std::string& items, size_t, bool) {
          return (argument.type == Type::kRecord ? Printable(argument.label) : "") + '{' + items +
                 '}';
        }};

}  // namespace

std::string StringLiteral(std::string_view text) {
  const std::string literal = '"' + Escaped(text) + '"';
  return text.find('\0') == std::string::npos
             ? literal
             : absl::StrFormat("std::string(%s, %d)", literal, text.size());
}

std::string CppLiteral(const Argument& argument, Value value) {
  return Spell(kCppSpelling, argument, value);
}

std::string CppType(const Argument& argument) {
  static const std::map<Type, std::string> templates = {
      {Type::kList, "vector"}, {Type::kSet, "set"},           {Type::kMap, "map"},
      {Type::kTuple, "tuple"}, {Type::kOptional, "optional"}, {Type::kEither, "variant"}};
  if (IsNumber(argument.type)) return CTypeOf(argument.type);
  if (argument.type == Type::kStr) return "std::string";
  if (argument.type == Type::kBytes) return "std::vector<unsigned char>";
  if (!templates.contains(argument.type)) {
    throw UsageError(
        "a %s cannot pick an overload or fill in a template; explore a wrapper that calls the one "
        "you mean",
        NameOf(argument.type));
  }
  const Argument& holder = argument.type == Type::kMap ? argument.parts.front() : argument;
  const auto append = [](std::string* out, const Argument& part) { *out += CppType(part); };
  return "std::" + templates.at(argument.type) + '<' + absl::StrJoin(holder.parts, ", ", append) +
         '>';
}

}  // namespace setbve::native
