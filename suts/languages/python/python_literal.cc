#include "suts/languages/python/python_literal.h"

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "suts/languages/python/pytest.h"
#include "suts/values/items.h"
#include "suts/values/json_tree.h"
#include "suts/values/literal.h"

namespace setbve::python {
namespace {

constexpr std::string_view kWrappers = "deque iter Counter OrderedDict";  // Of a list or a dict.

bool IsAmong(std::string_view word, std::string_view words) {
  return std::ranges::count(Words(words), word) > 0;
}

bool IsIdentifier(std::string_view name) {
  return IsArgumentName(name) && !absl::ascii_isdigit(name.front()) && Printable(name) == name &&
         !IsAmong(name,
                  "False None True and as assert async await break class continue def del elif "
                  "else except finally for from global if import in is lambda nonlocal not or pass "
                  "raise return try while with yield");
}

bool HasClass(const Argument& argument) {
  return (argument.type == Type::kRecord || argument.type == Type::kChoice) &&
         IsIdentifier(argument.label) && !IsAmong(argument.label, "dict int bytes");
}

// Spaces other than the plain one, and marks that show nothing or turn the line round.
bool IsInvisible(uint64_t code) {
  return code < ' ' || (code >= 0x7f && code <= 0xa0) || code == 0xad || code == 0x61c ||
         (code >= 0x2000 && code <= 0x200f) || (code >= 0x2028 && code <= 0x202f) ||
         (code >= 0x205f && code <= 0x206f) || code == 0x3000 || code == 0xfeff ||
         (code >= 0xd800 && code <= 0xf8ff) || (code & 0xfffe) == 0xfffe || code >= 0xe0000;
}

std::string TextLiteral(Type type, std::string_view text) {
  const bool is_bytes = type == Type::kBytes;
  const char quote = is_bytes ? '\'' : '"';
  std::string literal = is_bytes ? "b'" : "\"";
  for (const Value item : ItemsOfText(Argument::Whole("", type), text)) {
    const uint64_t code = Low(item);
    const size_t length = is_bytes ? 1 : std::max<size_t>(CharacterLength(text), 1);
    if (const size_t special = std::string_view("\\\n\r\t").find(text.front());
        special != std::string_view::npos) {
      literal.append({'\\', "\\nrt"[special]});
    } else if (!IsInvisible(code) && (!is_bytes || code < 0x80)) {
      literal.append(text.front() == quote ? "\\" : "").append(text.substr(0, length));
    } else if (code < 0x100) {
      absl::StrAppendFormat(&literal, "\\x%02x", code);
    } else {
      literal +=
          code < 0x10000 ? absl::StrFormat("\\u%04x", code) : absl::StrFormat("\\U%08x", code);
    }
    text.remove_prefix(length);
  }
  return literal + quote;
}

std::string Str(std::string_view text) { return TextLiteral(Type::kStr, ValidUtf8(text)); }

std::string ChoiceLiteral(const Argument& argument, const std::string& name) {
  const std::string& label = argument.label;
  if (label == "int") return IsPlainNumber(name) ? name : "int(" + Str(name) + ")";
  if (label == "bytes" && std::ranges::all_of(name, absl::ascii_isxdigit)) {
    return TextLiteral(Type::kBytes, absl::HexStringToBytes(name));
  }
  if (!HasClass(argument)) return Str(name);
  if (name == "0") return label + "(0)";
  const std::vector<std::string_view> flags = Split(name, '|');
  if (!std::ranges::all_of(flags, IsIdentifier)) return label + "[" + Str(name) + "]";
  return label + "." + absl::StrJoin(flags, " | " + label + ".", absl::StreamFormatter());
}

// From ISO text. A time's last parts are left out while they are zero.
std::string MomentLiteral(Type type, const std::string& iso) {
  std::vector<std::string> parts = absl::StrSplit(iso, absl::ByAnyChar("-T :."));
  if (parts.size() == 7) parts.back().resize(6, '0');
  for (std::string& part : parts) part = std::to_string(std::stoi(part));
  while (parts.size() > 5 && parts.back() == "0") parts.pop_back();
  return absl::StrFormat("%s(%s)", NameOf(type), absl::StrJoin(parts, ", "));
}

std::string ScalarLiteral(const Argument& argument, Value value) {
  const Type type = argument.type;
  if (type == Type::kOptional) return "None";
  if (type == Type::kBool) return value != 0 ? "True" : "False";
  // An f32 reaches Python as the double of the same value.
  if (IsFloat(type)) {
    return PythonNumber(PrintValue(Type::kF64, FromFloat(Type::kF64, ToFloat(type, value))));
  }
  if (IsText(type)) return TextLiteral(type, TextOf(argument, value));
  const std::string text = argument.Print(value);
  if (type == Type::kChoice) return ChoiceLiteral(argument, text);
  if (type == Type::kDecimal) return "Decimal(" + Str(text) + ")";
  return IsNumber(type) ? text : MomentLiteral(type, text);
}

bool HasKeywords(const Argument& record) {
  return HasClass(record) && std::ranges::all_of(record.parts, IsIdentifier, &Argument::name);
}

std::string PythonField(const Argument& record, const Argument& field, Value /*value*/,
                        const std::string& text) {
  if (text == "None" && absl::StrContains(record.label, " " + field.name + "?")) return "";
  return (HasKeywords(record) ? field.name + "=" : Str(field.name) + ": ") + text;
}

std::string PythonEntry(const Argument& /*map*/, const std::string& key, const std::string& value) {
  return key + ": " + value;
}

// A key has to be hashable, so there a list is a tuple and a set is frozen.
template <bool kIsExact>
std::string PythonHolder(const Argument& argument, const std::string& items, size_t count,
                         bool is_key) {
  const Type type = argument.type;
  const std::string& label = argument.label;
  const std::string plain = type == Type::kList ? "[" + items + "]" : "{" + items + "}";
  if (type == Type::kRecord) {
    if (HasKeywords(argument)) return label + "(" + items + ")";
    return HasClass(argument) ? label + "(**" + plain + ")" : plain;
  }
  if (type == Type::kTuple || (type == Type::kList && (is_key || label == "tuple"))) {
    return "(" + items + (count == 1 ? ",)" : ")");
  }
  if (type == Type::kSet) {
    const std::string maker = is_key || label == "frozenset" ? "frozenset" : "set";
    if (count == 0) return maker + "()";
    if (kIsExact) return maker + "([" + items + "])";
    if (maker != "set") return maker + "(" + plain + ")";
  }
  return IsAmong(label, kWrappers) ? label + "(" + plain + ")" : plain;
}

JsonTree TypeTrees(std::span<const Argument> arguments) {
  JsonTree trees = JsonTree::array();
  for (const Argument& argument : arguments) {
    trees.push_back(JsonTree::array(
        {NameOf(argument.type), argument.name, argument.label, TypeTrees(argument.parts)}));
  }
  return trees;
}

}  // namespace

std::string PythonLiteral(const Argument& argument, Value value) {
  return Spell({ScalarLiteral, PythonField, PythonEntry, PythonHolder<false>}, argument, value);
}

std::string ExactPythonLiteral(const Argument& argument, Value value) {
  return Spell({ScalarLiteral, PythonField, PythonEntry, PythonHolder<true>}, argument, value);
}

bool NamesClasses(std::span<const Argument> arguments) {
  return std::ranges::any_of(arguments, [](const Argument& argument) {
    return HasClass(argument) || NamesClasses(argument.parts);
  });
}

bool NamesConstructors(std::span<const Argument> arguments) {
  return std::ranges::any_of(arguments, [](const Argument& argument) {
    return IsAmong(NameOf(argument.type), "date datetime decimal set") || HasClass(argument) ||
           IsAmong(argument.label, kWrappers) || NamesConstructors(argument.parts);
  });
}

std::string PythonTypes(const Signature& signature) {
  return JsonTree::array(
             {TypeTrees(signature), std::ranges::count(signature, false, &Argument::by_name)})
      .dump(-1, ' ', true);
}

}  // namespace setbve::python
