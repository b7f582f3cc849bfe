#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/values/items.h"
#include "suts/values/json.h"
#include "suts/values/json_tree.h"

namespace setbve::inline values {
namespace {

// The library would print an infinity as null.
std::string Dumped(const JsonTree& json) {
  const bool is_special = json.is_number_float() && !std::isfinite(json.get<double>());
  return is_special ? absl::StrCat(json.get<double>()) : json.dump();
}

void UnwrapFloats(JsonTree& json) {
  double number = 0;
  if (json.is_object() && json.size() == 1 && json.contains(kFloatKey) &&
      json.front().is_string() && absl::SimpleAtod(json.front().get<std::string>(), &number)) {
    json = number;
  } else if (json.is_structured()) {
    for (JsonTree& item : json) UnwrapFloats(item);
  }
}

[[noreturn]] void ThrowMisfit(const Argument& argument, const JsonTree& json,
                              std::string_view wanted) {
  throw UsageError("%s does not fit %s; write %s", Printable(Dumped(json), 60), PrintType(argument),
                   wanted);
}

Value Read(const Argument& argument, const JsonTree& json);

Items ReadText(const Argument& argument, const JsonTree& json) {
  if (!json.is_string()) ThrowMisfit(argument, json, "a string");
  const auto& text = json.get_ref<const std::string&>();
  if (argument.type == Type::kStr) return ItemsOfText(argument, text);
  if (text.size() % 2 != 0 || !std::ranges::all_of(text, absl::ascii_isxdigit)) {
    ThrowMisfit(argument, json, "two hex digits for each byte");
  }
  return ItemsOfText(argument, absl::HexStringToBytes(text));
}

Items ReadRecord(const Argument& argument, const JsonTree& json) {
  if (!json.is_object()) ThrowMisfit(argument, json, "an object");
  for (const auto& [name, field] : json.items()) {
    if (std::ranges::count(argument.parts, name, &Argument::name) == 0) {
      ThrowMisfit(argument, json, "it without " + Quoted(name));
    }
  }
  Items items;
  for (const Argument& part : argument.parts) {
    if (!json.contains(part.name) && part.type != Type::kOptional) {
      ThrowMisfit(argument, json, "it with " + Quoted(part.name));
    }
    items.push_back(
        About(Printable(part.name), [&] { return Read(part, json.value(part.name, JsonTree())); }));
  }
  return items;
}

// Whether JSON's own type is the one that the argument is mostly written in.
bool Suits(const Argument& argument, const JsonTree& json) {
  if (json.is_boolean() || argument.type == Type::kBool) {
    return json.is_boolean() && argument.type == Type::kBool;
  }
  return json.is_number() == IsNumber(argument.type) &&
         (!json.is_number_float() || IsFloat(argument.type));
}

Items ReadEither(const Argument& argument, const JsonTree& json) {
  for (size_t i = 0; i < argument.parts.size(); ++i) {
    if (json.is_object() && json.size() == 1 && json.contains(std::to_string(i))) {
      return {i, Read(argument.parts[i], json.front())};
    }
  }
  for (const bool suited : {true, false}) {
    for (size_t i = 0; i < argument.parts.size(); ++i) {
      try {
        if (Suits(argument.parts[i], json) == suited) return {i, Read(argument.parts[i], json)};
      } catch (const UsageError&) {
        continue;  // Another alternative may fit.
      }
    }
  }
  ThrowMisfit(argument, json, "a value of one of those types");
}

Items ReadArray(const Argument& argument, const JsonTree& json) {
  const bool is_object_map = argument.type == Type::kMap && json.is_object();
  if (!json.is_array() && !is_object_map) ThrowMisfit(argument, json, "an array");
  if (json.size() > argument.longest) ThrowMisfit(argument, json, "fewer items");
  Items items;
  for (const auto& [key, item] : json.items()) {
    const Argument& part = PartOf(argument, items, items.size());
    items.push_back(Read(part, is_object_map ? JsonTree::array({key, item}) : item));
  }
  return items;
}

Items ReadItems(const Argument& argument, const JsonTree& json) {
  if (IsText(argument.type)) return ReadText(argument, json);
  if (argument.type == Type::kRecord) return ReadRecord(argument, json);
  if (argument.type == Type::kEither) return ReadEither(argument, json);
  if (argument.type != Type::kOptional) return ReadArray(argument, json);
  return json.is_null() ? Items() : Items{Read(argument.parts.front(), json)};
}

Value Read(const Argument& argument, const JsonTree& json) {
  if (!IsStructured(argument.type)) {
    if (json.is_structured() || json.is_null()) ThrowMisfit(argument, json, "a single value");
    return argument.Parse(json.is_string() ? json.get<std::string>() : Dumped(json));
  }
  const Items items = ReadItems(argument, json);
  if (items.size() < argument.shortest || items.size() > argument.longest) {
    ThrowMisfit(
        argument, json,
        absl::StrFormat("it with a length from %d to %d", argument.shortest, argument.longest));
  }
  const Value value = Pack(argument, items);
  const bool may_repeat = argument.type == Type::kSet || argument.type == Type::kMap;
  if (!may_repeat && ItemsOf(argument, value) != items) {
    ThrowMisfit(argument, json,
                absl::StrFormat("one that takes under %d KiB", kMaxContentBytes >> 10));
  }
  return value;
}

}  // namespace

JsonTree ParseJsonTree(std::string_view text) {
  // The library frees and prints deep values by recursion.
  const auto refuse_depth = [](int depth, JsonTree::parse_event_t, JsonTree&) {
    if (depth > 4 * static_cast<int>(kMaxNesting)) {
      throw UsageError("the JSON is nested too deeply");
    }
    return true;
  };
  JsonTree json = JsonTree::parse(text, refuse_depth, false);
  if (json.is_discarded()) {
    throw UsageError(R"(%s is not JSON; write it like ["1h 30m", 2], with double quotes)",
                     Quoted(text));
  }
  return json;
}

JsonTree ParseValueTree(std::string_view text) {
  JsonTree json = ParseJsonTree(text);
  UnwrapFloats(json);
  return json;
}

Value ReadJsonValue(const Argument& argument, std::string_view json) {
  return Read(argument, ParseValueTree(json));
}

std::vector<Value> ReadJsonInput(const Signature& signature, std::string_view json) {
  const JsonTree values = ParseJsonTree(json);
  if (!values.is_array() || values.size() != signature.size()) {
    throw UsageError("%s is not an array of %d value(s), for %s", Quoted(json), signature.size(),
                     PrintSignature(signature));
  }
  std::vector<Value> input;
  for (const Argument& argument : signature) {
    input.push_back(About(argument.name, [&] { return Read(argument, values[input.size()]); }));
  }
  return input;
}

std::string ReadJsonString(std::string_view json) {
  const JsonTree text = ParseJsonTree(json);
  if (!text.is_string()) throw UsageError("%s is not a string in double quotes", Quoted(json));
  return text;
}

}  // namespace setbve::inline values
