#include "suts/languages/node/forms.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "suts/base/error.h"
#include "suts/languages/test_file.h"
#include "suts/values/items.h"
#include "suts/values/literal.h"

namespace setbve::node {
namespace {

constexpr Value kMaxSafeInteger = (Value{1} << 53) - 1;
constexpr size_t kMostSkips = 255;

bool IsInteger(Type type) { return IsNumber(type) && !IsFloat(type) && type != Type::kBool; }

// A label may come from a run file, and so from anyone.
JsonTree LabelOf(const Argument& argument) {
  try {
    if (argument.label.starts_with('{')) return ParseJsonTree(argument.label);
  } catch (const UsageError&) {
    return JsonTree::object();
  }
  return JsonTree::object();
}

std::string TextIn(const JsonTree& label, const char* field) {
  return label.contains(field) && label[field].is_string() ? label[field].get<std::string>() : "";
}

std::string As(const Argument& argument) {
  std::string as = TextIn(LabelOf(argument), "as");
  if (argument.type == Type::kMap && as != "Map" && as != "object") {
    const Type key = argument.parts.front().parts.front().type;
    return key == Type::kStr || key == Type::kChoice ? "object" : "Map";
  }
  if (as == "bigint" && !IsInteger(argument.type)) return "";
  return as == "absent" && argument.type != Type::kOptional ? "" : as;
}

bool IsJavaScriptName(std::string_view name) {
  return IsCodeName(name, "$") && (name.front() < '0' || name.front() > '9');
}

std::string JavaScriptChoice(const Argument& argument, const std::string& name,
                             bool is_for_people) {
  const JsonTree label = LabelOf(argument);
  if (const std::string owner = TextIn(label, "enum"); is_for_people && !owner.empty()) {
    return owner + (IsJavaScriptName(name) ? "." + name : "[" + ScriptString(name) + "]");
  }
  const JsonTree values = label.value("values", JsonTree());
  return (values.contains(name) ? values[name] : JsonTree(name)).dump(-1, ' ', !is_for_people);
}

template <bool kIsForPeople>
std::string JavaScriptLeaf(const Argument& argument, Value value) {
  const Type type = argument.type;
  if (IsFloat(type)) {
    return NumberLiteral(PrintValue(Type::kF64, FromFloat(Type::kF64, ToFloat(type, value))));
  }
  const std::string as = As(argument);
  const std::string text = argument.Print(value);
  const auto append_byte = [](std::string* out, Value byte) { absl::StrAppend(out, Low(byte)); };
  switch (type) {
    case Type::kOptional:
      return as == "undefined" || as == "absent" ? "undefined" : "null";
    case Type::kBool:
      return value != 0 ? "true" : "false";
    case Type::kChoice:
      return JavaScriptChoice(argument, text, kIsForPeople);
    case Type::kDate:
    case Type::kDatetime:
      return "new Date(\"" + text + (type == Type::kDate ? "\")" : "Z\")");
    case Type::kStr:
      return kIsForPeople ? text : ScriptString(TextOf(argument, value));
    case Type::kBytes:
      if (as != "Uint8Array") return "Buffer.from(" + text + ", \"hex\")";
      return "new Uint8Array([" + absl::StrJoin(ItemsOf(argument, value), ", ", append_byte) + "])";
    default:
      return as == "bigint" ? text + "n" : text;
  }
}

// A key of __proto__ goes in brackets, or it would set the prototype.
std::string JavaScriptField(const Argument& /*record*/, const Argument& field, Value value,
                            const std::string& text) {
  if (As(field) == "absent" && ItemsOf(field, value).empty()) return "";
  if (field.name == "__proto__") return R"(["__proto__"]: )" + text;
  return (IsJavaScriptName(field.name) ? field.name : ScriptString(field.name)) + ": " + text;
}

std::string JavaScriptEntry(const Argument& map, const std::string& key, const std::string& value) {
  if (As(map) == "Map") return "[" + key + ", " + value + "]";
  const bool is_plain = key.starts_with('"') && key != R"("__proto__")";
  return (is_plain ? key : "[" + key + "]") + ": " + value;
}

std::string JavaScriptHolder(const Argument& argument, const std::string& items, size_t /*count*/,
                             bool /*is_key*/) {
  const Type type = argument.type;
  if (type == Type::kSet) return "new Set([" + items + "])";
  if (type == Type::kMap && As(argument) == "Map") return "new Map([" + items + "])";
  return type == Type::kMap || type == Type::kRecord ? "{" + items + "}" : "[" + items + "]";
}

template <bool kIsForPeople>
constexpr Spelling kJavaScriptSpelling = {JavaScriptLeaf<kIsForPeople>, JavaScriptField,
                                          JavaScriptEntry, JavaScriptHolder};

}  // namespace

void KeepExact(Argument& argument) {
  for (Argument& part : argument.parts) KeepExact(part);
  if (!IsInteger(argument.type) || As(argument) == "bigint") return;
  argument.low = std::max(argument.low, -kMaxSafeInteger);
  argument.high = std::min(argument.high, kMaxSafeInteger);
  if (argument.low > argument.high) {
    throw UsageError("--args: JavaScript holds integers exactly only below 2^53; narrow %s",
                     argument.name.empty() ? "the range" : argument.name);
  }
}

void SetSkips(Argument& argument, size_t skips) {
  JsonTree label = LabelOf(argument);
  label["skips"] = skips;
  argument.label = label.dump();
}

JsonTree FormOf(const Argument& argument) {
  JsonTree form = LabelOf(argument);
  form["type"] = NameOf(argument.type);
  form["name"] = argument.name;
  form["as"] = As(argument);
  form["parts"] = JsonTree::array();
  for (const Argument& part : argument.parts) form["parts"].push_back(FormOf(part));
  return form;
}

std::string JavaScriptLiteral(const Argument& argument, Value value) {
  return Spell(kJavaScriptSpelling<true>, argument, value);
}

std::string PlainLiteral(const Argument& argument, Value value) {
  return Spell(kJavaScriptSpelling<false>, argument, value);
}

std::string NumberLiteral(std::string_view text) {
  if (IsPlainNumber(text)) return std::string(text);
  if (text.ends_with("inf") || text.ends_with("Infinity")) {
    return text.starts_with('-') ? "-Infinity" : "Infinity";
  }
  return "NaN";
}

std::string SkippedBefore(const Argument& argument) {
  const JsonTree skips = LabelOf(argument).value("skips", JsonTree());
  const size_t count = skips.is_number_unsigned() ? std::min(skips.get<size_t>(), kMostSkips) : 0;
  std::string text;
  for (size_t i = 0; i < count; ++i) text += "undefined, ";
  return text;
}

}  // namespace setbve::node
