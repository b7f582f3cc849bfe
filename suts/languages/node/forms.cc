#include "suts/languages/node/forms.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "suts/base/error.h"
#include "suts/languages/test_file.h"
#include "suts/values/items.h"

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

class JavaScriptWriter {
 public:
  explicit JavaScriptWriter(bool is_for_people) : is_for_people_(is_for_people) {}

  std::string Write(const Argument& argument, Value value) const {
    const Type type = argument.type;
    if (IsFloat(type)) {
      return NumberLiteral(PrintValue(Type::kF64, FromFloat(Type::kF64, ToFloat(type, value))));
    }
    if (IsInteger(type)) return PrintValue(type, value) + (As(argument) == "bigint" ? "n" : "");
    switch (type) {
      case Type::kBool:
        return value != 0 ? "true" : "false";
      case Type::kChoice:
        return Choice(argument, argument.Print(value));
      case Type::kDate:
        return absl::StrCat("new Date(\"", argument.Print(value), "\")");
      case Type::kDatetime:
        return absl::StrCat("new Date(\"", argument.Print(value), "Z\")");
      case Type::kStr:
        return is_for_people_ ? argument.Print(value) : ScriptString(TextOf(argument, value));
      case Type::kBytes:
        return As(argument) == "Uint8Array"
                   ? absl::StrCat("new Uint8Array([",
                                  absl::StrJoin(ItemsOf(argument, value), ", ", AppendByte), "])")
                   : absl::StrCat("Buffer.from(", argument.Print(value), ", \"hex\")");
      default:
        return IsStructured(type) ? Holder(argument, ItemsOf(argument, value))
                                  : argument.Print(value);
    }
  }

 private:
  static void AppendByte(std::string* out, Value byte) { absl::StrAppend(out, Low(byte)); }

  static std::string Key(std::string_view name) {
    if (name == "__proto__") return R"(["__proto__"])";  // Otherwise it would set the prototype.
    return IsJavaScriptName(name) ? std::string(name) : ScriptString(name);
  }

  std::string Choice(const Argument& argument, const std::string& name) const {
    const JsonTree label = LabelOf(argument);
    if (const std::string owner = TextIn(label, "enum"); is_for_people_ && !owner.empty()) {
      return IsJavaScriptName(name) ? absl::StrCat(owner, ".", name)
                                    : absl::StrCat(owner, "[", ScriptString(name), "]");
    }
    const JsonTree values = label.value("values", JsonTree());
    return (values.contains(name) ? values[name] : JsonTree(name)).dump(-1, ' ', !is_for_people_);
  }

  std::string Holder(const Argument& argument, const Items& items) const {
    const std::string as = As(argument);
    switch (argument.type) {
      case Type::kOptional:
        if (!items.empty()) return Write(argument.parts.front(), items.front());
        return as == "undefined" || as == "absent" ? "undefined" : "null";
      case Type::kEither:
        return Write(PartOf(argument, items, 1), items[1]);
      case Type::kRecord:
        return Record(argument, items);
      case Type::kSet:
        return absl::StrCat("new Set(", Array(argument, items), ")");
      case Type::kMap:
        return as == "Map" ? absl::StrCat("new Map(", Array(argument, items), ")")
                           : Table(argument.parts.front(), items);
      default:
        return Array(argument, items);
    }
  }

  std::string Array(const Argument& argument, const Items& items) const {
    std::vector<std::string> texts;
    for (size_t i = 0; i < items.size(); ++i) {
      texts.push_back(Write(PartOf(argument, items, i), items[i]));
    }
    return absl::StrCat("[", absl::StrJoin(texts, ", "), "]");
  }

  std::string Record(const Argument& record, const Items& items) const {
    std::vector<std::string> fields;
    for (size_t i = 0; i < items.size(); ++i) {
      const Argument& field = record.parts[i];
      if (As(field) == "absent" && ItemsOf(field, items[i]).empty()) continue;
      fields.push_back(absl::StrCat(Key(field.name), ": ", Write(field, items[i])));
    }
    return absl::StrCat("{", absl::StrJoin(fields, ", "), "}");
  }

  std::string Table(const Argument& entry, const Items& entries) const {
    std::vector<std::string> fields;
    for (const Value packed : entries) {
      const Items pair = ItemsOf(entry, packed);
      const std::string key = Write(entry.parts[0], pair[0]);
      const bool is_plain = key.starts_with('"') && key != R"("__proto__")";
      fields.push_back(absl::StrCat(is_plain ? key : absl::StrCat("[", key, "]"), ": ",
                                    Write(entry.parts[1], pair[1])));
    }
    return absl::StrCat("{", absl::StrJoin(fields, ", "), "}");
  }

  bool is_for_people_;
};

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
  return JavaScriptWriter(/*is_for_people=*/true).Write(argument, value);
}

std::string PlainLiteral(const Argument& argument, Value value) {
  return JavaScriptWriter(/*is_for_people=*/false).Write(argument, value);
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
