#include "suts/binding/examples.h"

#include <map>

#include "absl/strings/str_join.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/values/json.h"
#include "suts/values/json_tree.h"

namespace setbve::inline binding {
namespace {

using Samples = std::vector<JsonTree>;

std::string SpecOf(const Samples& samples);

Samples Members(const Samples& samples, const auto& key) {
  Samples members;
  for (const JsonTree& sample : samples) {
    if constexpr (std::is_integral_v<std::decay_t<decltype(key)>>) {
      members.push_back(sample.is_array() && key < sample.size() ? sample[key] : JsonTree());
    } else {
      members.push_back(sample.is_object() ? sample.value(key, JsonTree()) : JsonTree());
    }
  }
  return members;
}

Samples AllItems(const Samples& samples) {
  Samples items;
  for (const JsonTree& sample : samples) {
    if (sample.is_structured()) items.insert(items.end(), sample.begin(), sample.end());
  }
  return items;
}

// Rows of one length whose items are of several types are tuples.
std::string SpecOfArrays(const Samples& arrays) {
  const std::string item = SpecOf(AllItems(arrays));
  const size_t length = arrays.front().size();
  if (!item.starts_with("either") ||
      std::ranges::count(arrays, length, &JsonTree::size) < std::ssize(arrays)) {
    return "list[" + item + "]";
  }
  std::vector<std::string> fields;
  for (size_t i = 0; i < length; ++i) fields.push_back(SpecOf(Members(arrays, i)));
  return "tuple[" + absl::StrJoin(fields, ",") + "]";
}

std::string SpecOfObjects(const Samples& objects) {
  JsonTree keys = JsonTree::object();
  for (const JsonTree& object : objects) keys.update(object);
  if (keys.empty()) return "map[str,i64]";
  std::vector<std::string> fields;
  for (const auto& field : keys.items()) {
    fields.push_back(JsonTree(field.key()).dump() + ":" + SpecOf(Members(objects, field.key())));
  }
  return "record[" + absl::StrJoin(fields, ",") + "]";
}

std::string SpecOfOneSort(const Samples& samples) {
  const JsonTree& first = samples.front();
  if (first.is_boolean()) return "bool";
  if (first.is_string()) return "str";
  if (first.is_array()) return SpecOfArrays(samples);
  if (first.is_object()) return SpecOfObjects(samples);
  if (std::ranges::any_of(samples, &JsonTree::is_number_float)) return "f64";
  const auto is_wide = [](const JsonTree& number) {
    return number.is_number_unsigned() && number.get<uint64_t>() > INT64_MAX;
  };
  return std::ranges::any_of(samples, is_wide) ? "i128" : "i64";
}

std::string SpecOf(const Samples& samples) {
  std::map<std::string_view, Samples> sorts;
  for (const JsonTree& sample : samples) sorts[sample.type_name()].push_back(sample);
  const bool is_optional = sorts.erase("null") > 0;
  std::vector<std::string> specs;
  specs.reserve(sorts.size());
  for (const auto& [name, members] : sorts) specs.push_back(SpecOfOneSort(members));
  if (specs.empty()) specs = {"i64"};
  const std::string spec =
      specs.size() == 1 ? specs.front() : "either[" + absl::StrJoin(specs, ",") + "]";
  return is_optional ? "optional[" + spec + "]" : spec;
}

Samples ParseAll(std::span<const std::string> values) {
  Samples samples;
  for (const std::string& value : values) samples.push_back(ParseValueTree(value));
  return samples;
}

void AllowFractionsOf(Argument& argument, const Samples& samples) {
  if (argument.type == Type::kI64 && std::ranges::any_of(samples, &JsonTree::is_number_float)) {
    argument = Argument::Whole(argument.name, Type::kF64);
  }
  for (size_t i = 0; i < argument.parts.size(); ++i) {
    Argument& part = argument.parts[i];
    if (argument.type == Type::kRecord || argument.type == Type::kTuple) {
      AllowFractionsOf(part, part.name.empty() ? Members(samples, i) : Members(samples, part.name));
    } else if (argument.type == Type::kMap) {
      AllowFractionsOf(part, AllItems(samples));
      AllowFractionsOf(part.parts.back(), AllItems(samples));  // Written as an object.
    } else {
      const bool is_row = argument.type == Type::kList || argument.type == Type::kSet;
      AllowFractionsOf(part, is_row ? AllItems(samples) : samples);
    }
  }
}

}  // namespace

std::vector<std::string> SplitExample(std::string_view json) {
  const JsonTree array = ParseJsonTree(json);
  if (!array.is_array() || array.empty()) {
    throw UsageError(R"(%s is not an array of a call's arguments; write it like ["1h 30m", 2])",
                     Quoted(json));
  }
  std::vector<std::string> values;
  for (const JsonTree& value : array) values.push_back(value.dump());
  return values;
}

std::optional<Argument> TypeOfValues(std::span<const std::string> values) {
  const Samples samples = ParseAll(values);
  const auto says_little = [](const JsonTree& sample) { return sample.empty(); };
  if (std::ranges::all_of(samples, says_little)) return std::nullopt;
  return ParseArgument(SpecOf(samples));
}

void AllowFractions(Argument& argument, std::span<const std::string> values) {
  AllowFractionsOf(argument, ParseAll(values));
}

std::vector<Value> ReadExample(const Signature& signature, std::span<const std::string> values) {
  const auto misfit = [&] {
    return UsageError("it has %d value(s); give one for each of %s", values.size(),
                      PrintSignature(signature));
  };
  if (values.size() > signature.size()) throw misfit();
  std::vector<Value> input;
  for (const Argument& argument : signature) {
    const std::string_view json =
        input.size() < values.size() ? values[input.size()] : std::string_view();
    if (json.empty() && !argument.typical) throw misfit();
    input.push_back(json.empty() ? *argument.typical : About(argument.name, [&] {
      return ReadJsonValue(argument, json);
    }));
  }
  return input;
}

std::vector<Value> ReadJsonLine(const Signature& signature, std::string_view json) {
  const JsonTree line = ParseJsonTree(json);
  if (!line.is_object()) return ReadExample(signature, SplitExample(json));
  std::vector<std::string> values;
  for (const Argument& argument : signature) {
    if (!line.contains(argument.name) && !argument.typical) {
      throw UsageError("it has no %s; give a value for each of %s", argument.name,
                       PrintSignature(signature));
    }
    values.push_back(line.contains(argument.name) ? line[argument.name].dump() : "");
  }
  return ReadExample(signature, values);
}

}  // namespace setbve::inline binding
