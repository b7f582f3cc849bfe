#include <cmath>

#include "absl/strings/escaping.h"
#include "absl/strings/str_format.h"
#include "suts/values/items.h"
#include "suts/values/json.h"

namespace setbve::inline values {
namespace {

void AppendScalar(const Argument& argument, Value value, Numerals numerals, std::string& out) {
  const bool bare = numerals == Numerals::kBare && IsNumber(argument.type) &&
                    std::isfinite(ToNumber(argument.type, value));
  if (!bare) return AppendJsonString(argument.Print(value), out);
  if (argument.type == Type::kBool) {
    out += value != 0 ? "true" : "false";
  } else {
    out += argument.Print(value);
  }
}

void AppendItems(const Argument& argument, const Items& items, Numerals numerals,
                 std::string& out) {
  const bool is_record = argument.type == Type::kRecord;
  out += is_record ? '{' : '[';
  for (size_t i = 0; i < items.size(); ++i) {
    const Argument& part = PartOf(argument, items, i);
    if (i > 0) out += ", ";
    if (is_record) {
      AppendJsonString(part.name, out);
      out += ": ";
    }
    AppendJson(part, items[i], numerals, out);
  }
  out += is_record ? '}' : ']';
}

}  // namespace

void AppendJsonString(std::string_view text, std::string& out) {
  constexpr std::string_view kSpecial = "\"\\\n\r\t";
  out += '"';
  const auto needs_escape = [](char c) {
    return static_cast<unsigned char>(c) < ' ' || c == '"' || c == '\\' || c == 0x7f;
  };
  while (true) {
    const size_t plain = std::ranges::find_if(text, needs_escape) - text.begin();
    out += text.substr(0, plain);
    if (plain == text.size()) break;
    const char c = text[plain];
    text.remove_prefix(plain + 1);
    if (const size_t special = kSpecial.find(c); special != std::string_view::npos) {
      out.append({'\\', "\"\\nrt"[special]});
    } else {
      out.append(
          {'\\', 'u', '0', '0', static_cast<char>('0' + c / 16), "0123456789abcdef"[c % 16]});
    }
  }
  out += '"';
}

void AppendJson(const Argument& argument, Value value, Numerals numerals, std::string& out) {
  if (!IsStructured(argument.type)) return AppendScalar(argument, value, numerals, out);
  if (argument.type == Type::kStr) return AppendJsonString(TextOf(argument, value), out);
  if (argument.type == Type::kBytes) {
    return AppendJsonString(absl::BytesToHexString(std::string(TextOf(argument, value))), out);
  }
  const Items items = ItemsOf(argument, value);
  if (argument.type == Type::kEither) {
    absl::StrAppendFormat(&out, "{\"%d\": ", Low(items[0]));
    AppendJson(PartOf(argument, items, 1), items[1], numerals, out);
    out += '}';
  } else if (argument.type != Type::kOptional) {
    AppendItems(argument, items, numerals, out);
  } else if (items.empty()) {
    out += "null";
  } else {
    AppendJson(argument.parts.front(), items.front(), numerals, out);
  }
}

void AppendJson(const Signature& signature, Input input, Numerals numerals, std::string& out) {
  out += '[';
  for (size_t i = 0; i < signature.size(); ++i) {
    if (i > 0) out += ", ";
    AppendJson(signature[i], input[i], numerals, out);
  }
  out += ']';
}

}  // namespace setbve::inline values
