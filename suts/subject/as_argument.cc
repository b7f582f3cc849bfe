// Writes a result in the JSON of values/json.h, whose reader then checks ranges and lengths.
#include <cmath>

#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "suts/base/error.h"
#include "suts/subject/result.h"
#include "suts/values/json.h"
#include "suts/values/json_tree.h"

namespace setbve::inline subject {
namespace {

void RequireFit(bool fits) {
  if (!fits) throw UsageError("it does not fit");
}

JsonTree JsonFor(const Result& result, const Argument& argument);

// An enum's member and a library's object stand for the one field that tells them apart.
const Result& Unwrapped(const Result& result, std::string_view field) {
  const Result* const inner = result.Field(field);
  return inner != nullptr ? *inner : result;
}

// A double may be too exact for a float, and an integer for either.
bool IsExactAs(Type type, const Result& number) {
  double value = 0;
  if (!absl::SimpleAtod(number.text, &value)) return false;
  if (number.form == Result::Form::kInt && absl::StrFormat("%.0f", value) != number.text) {
    return false;
  }
  const Value rounded = FromFloat(type, value);
  // A float that C++ returns is printed with no more digits than a float needs.
  return std::isnan(value) || ToFloat(type, rounded) == value ||
         PrintValue(type, rounded) == number.text;
}

std::string WordFor(const Result& result, Type type) {
  using enum Result::Form;
  const Result& single = Unwrapped(result, type == Type::kChoice ? "name" : "text");
  const bool is_number = single.form == kInt || single.form == kFloat;
  if (type == Type::kBool) {
    RequireFit(single.form == kBool);
  } else if (IsFloat(type)) {
    RequireFit(is_number && IsExactAs(type, single));
  } else if (IsNumber(type)) {
    RequireFit(single.form == kInt);
  } else {
    RequireFit(single.form == kText || (is_number && type == Type::kDecimal) ||
               (single.form == kInt && type == Type::kChoice));
  }
  return single.text;
}

// The entries of a map, or the fields of an object as such.
std::vector<Result> EntriesOf(const Result& result) {
  using enum Result::Form;
  if (result.form == kMap) return result.parts;
  RequireFit(result.form == kObject);
  std::vector<Result> entries;
  entries.reserve(result.parts.size());
  for (const Result& field : result.parts) {
    entries.push_back({kList, "", {{kText, field.name}, field}});
  }
  return entries;
}

JsonTree RecordFor(const Result& result, const Argument& record) {
  JsonTree json = JsonTree::object();
  for (const Result& entry : EntriesOf(result)) {
    const auto field = std::ranges::find(record.parts, entry.parts[0].text, &Argument::name);
    RequireFit(entry.parts[0].form == Result::Form::kText && field != record.parts.end());
    json[field->name] = JsonFor(entry.parts[1], *field);
  }
  return json;
}

JsonTree ArrayFor(const std::vector<Result>& items, const Argument& argument) {
  const bool is_tuple = argument.type == Type::kTuple;
  RequireFit(!is_tuple || items.size() == argument.parts.size());
  JsonTree json = JsonTree::array();
  for (const Result& item : items) {
    json.push_back(JsonFor(item, argument.parts[is_tuple ? json.size() : 0]));
  }
  return json;
}

JsonTree EitherFor(const Result& result, const Argument& either) {
  const auto fits = [&](const Argument& part) { return AsArgument(result, part).has_value(); };
  // An integer fits a float too, but is better left as it is.
  auto found = std::ranges::find_if(
      either.parts, [&](const Argument& part) { return !IsFloat(part.type) && fits(part); });
  if (found == either.parts.end()) found = std::ranges::find_if(either.parts, fits);
  RequireFit(found != either.parts.end());
  return {{std::to_string(found - either.parts.begin()), JsonFor(result, *found)}};
}

JsonTree JsonFor(const Result& result, const Argument& argument) {
  using enum Result::Form;
  switch (argument.type) {
    case Type::kStr:
      RequireFit(result.form == kText);
      return result.text;
    case Type::kBytes:  // In C++, a string is both.
      RequireFit(result.form == kBytes || result.form == kText);
      return result.form == kBytes ? result.text : absl::BytesToHexString(result.text);
    case Type::kList:
    case Type::kSet:
      RequireFit(result.form == (argument.type == Type::kList ? kList : kSet));
      return ArrayFor(result.parts, argument);
    case Type::kTuple:
      RequireFit(result.form == kList || result.form == kObject);
      return ArrayFor(result.parts, argument);
    case Type::kMap:  // JavaScript's plain object serves as one.
      RequireFit(result.form == kMap || result.text == "Object");
      return ArrayFor(EntriesOf(result), argument);
    case Type::kRecord:
      return RecordFor(result, argument);
    case Type::kOptional:
      return result.form == kNone ? JsonTree() : JsonFor(result, argument.parts.front());
    case Type::kEither:
      return EitherFor(result, argument);
    default:
      return WordFor(result, argument.type);
  }
}

}  // namespace

std::optional<Value> AsArgument(const Result& result, const Argument& argument) {
  try {
    return ReadJsonValue(argument, JsonFor(result, argument).dump());
  } catch (const UsageError&) {
    return std::nullopt;
  } catch (const JsonTree::type_error&) {
    return std::nullopt;  // A text is not UTF-8.
  }
}

}  // namespace setbve::inline subject
