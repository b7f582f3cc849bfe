#include "suts/values/signature.h"

#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/values/json.h"
#include "suts/values/notation.h"

namespace setbve::inline values {
namespace {

std::optional<Value> ReadPoint(const Argument& argument, std::string_view text) {
  if (argument.type == Type::kDate) return ReadDate(Trim(text));
  if (argument.type == Type::kDatetime) return ReadDatetime(Trim(text));
  if (argument.type == Type::kDecimal) return ReadFixedPoint(Trim(text), argument.decimals);
  const auto found = std::ranges::find(argument.choices, text);
  if (found != argument.choices.end()) return found - argument.choices.begin();
  const auto code = std::ranges::find(argument.codes, ReadFixedPoint(Trim(text), 0));
  if (code == argument.codes.end()) return std::nullopt;
  return code - argument.codes.begin();
}

bool IsNamedType(Type type) { return type == Type::kRecord || type == Type::kChoice; }
bool IsCollection(Type type) {
  return type == Type::kList || type == Type::kSet || type == Type::kMap;
}
bool IsOtherType(Type type) { return !IsNamedType(type) && !IsCollection(type); }

// Labels come in this order. Those after the first group are left out while they are all empty.
constexpr std::array kLabelGroups = {IsNamedType, IsCollection, IsOtherType};

template <typename AnyArgument>
void Collect(AnyArgument& argument, bool (*is_wanted)(Type), std::vector<AnyArgument*>& found) {
  if (is_wanted(argument.type)) found.push_back(&argument);
  for (AnyArgument& part : argument.parts) Collect(part, is_wanted, found);
}

}  // namespace

Argument Argument::Whole(std::string name, Type type) {
  Argument argument = {std::move(name), type, LowestOf(type), HighestOf(type)};
  if (IsText(type)) argument.longest = kMaxLength;
  if (IsCollection(type)) argument.longest = kMaxItems;
  if (type == Type::kOptional) argument.longest = 1;
  if (type == Type::kEither) argument.shortest = argument.longest = 2;
  return argument;
}

Value Argument::Parse(std::string_view text) const {
  if (IsText(type)) {
    std::string json;
    AppendJsonString(text, json);
    return ReadJsonValue(*this, json);
  }
  if (type == Type::kOptional || type == Type::kEither) {
    try {
      return ReadJsonValue(*this, text);
    } catch (const UsageError&) {
      std::string json;  // The word may be one for an alternative, as inf and 2024-02-29 are.
      AppendJsonString(text, json);
      return ReadJsonValue(*this, json);
    }
  }
  if (IsStructured(type)) return ReadJsonValue(*this, text);
  const std::optional<Value> value =
      IsNumber(type) ? ParseValue(type, text) : ReadPoint(*this, text);
  if (!value) {
    throw UsageError("%s is not of type %s; write one like %s", Quoted(text),
                     Printable(PrintType(*this), 200), Printable(Print(Clamp(0))));
  }
  if (!Holds(*value)) {
    throw UsageError("%s is outside the range of %s, which is %s", Quoted(text),
                     name.empty() ? NameOf(type) : name, PrintRange(*this));
  }
  return *value;
}

std::string Argument::Print(Value value) const {
  if (IsNumber(type)) return PrintValue(type, value);
  if (type == Type::kChoice) return choices.at(Low(value));
  if (type == Type::kDate) return PrintDate(value);
  if (type == Type::kDatetime) return PrintDatetime(value);
  if (type == Type::kDecimal) return PrintFixedPoint(value, decimals);
  std::string json;
  AppendJson(*this, value, Numerals::kBare, json);
  return json;
}

bool Argument::Has(bool (*is_wanted)(Type)) const {
  return is_wanted(type) ||
         std::ranges::any_of(parts, [&](const Argument& part) { return part.Has(is_wanted); });
}

std::vector<std::string> Argument::Labels() const {
  std::vector<const Argument*> labelled;
  size_t needed = 0;
  for (const auto is_in_group : kLabelGroups) {
    Collect(*this, is_in_group, labelled);
    const auto added = std::span(labelled).subspan(needed);
    if (is_in_group == IsNamedType ||
        std::ranges::count(added, "", &Argument::label) < std::ssize(added)) {
      needed = labelled.size();
    }
  }
  labelled.resize(needed);
  std::vector<std::string> labels(labelled.size());
  std::ranges::transform(labelled, labels.begin(), &Argument::label);
  return labels;
}

void Argument::Label(std::span<const std::string> labels) {
  std::vector<Argument*> labelled;
  for (const auto is_in_group : kLabelGroups) {
    if (labels.size() > labelled.size()) Collect(*this, is_in_group, labelled);
  }
  if (labelled.size() != labels.size()) return;  // They are of another type.
  for (size_t i = 0; i < labels.size(); ++i) labelled[i]->label = labels[i];
}

bool HasOnlyNumbers(const Signature& signature) {
  return std::ranges::all_of(signature, IsNumber, &Argument::type);
}

bool HasStructured(const Signature& signature) {
  return std::ranges::any_of(signature, IsStructured, &Argument::type);
}

bool HasText(const Signature& signature) {
  return std::ranges::any_of(signature,
                             [](const Argument& argument) { return argument.Has(IsText); });
}

bool IsArgumentName(std::string_view name) {
  return !name.empty() && ValidUtf8(name) == name && std::ranges::all_of(name, [](char c) {
    return absl::ascii_isalnum(c) || c == '_' || !absl::ascii_isascii(c);
  });
}

std::string DefaultName(size_t position) { return "x" + std::to_string(position + 1); }

Signature ParseSignature(std::string_view spec) {
  std::vector<std::string_view> parts = SplitOutsideBrackets(spec);
  const size_t by_position = std::ranges::find(parts, "*", Trim) - parts.begin();
  if (by_position + 1 < parts.size()) {
    parts.erase(parts.begin() + static_cast<ptrdiff_t>(by_position));
  }
  if (parts.size() > kMaxArguments) {
    throw UsageError("%d arguments are too many; the limit is %d", parts.size(), kMaxArguments);
  }
  Signature signature;
  for (size_t i = 0; i < parts.size(); ++i) {
    Argument argument = ParseArgument(parts[i]);
    argument.by_name = i >= by_position;
    if (argument.name.empty()) argument.name = DefaultName(i);
    if (std::ranges::count(signature, argument.name, &Argument::name) > 0) {
      throw UsageError("two arguments are named %s; rename one", argument.name);
    }
    signature.push_back(std::move(argument));
  }
  return signature;
}

std::string PrintSignature(const Signature& signature) {
  bool has_star = false;
  return absl::StrJoin(signature, ",", [&](std::string* out, const Argument& argument) {
    if (argument.by_name && !std::exchange(has_star, true)) *out += "*,";
    *out += argument.name + ":" + PrintType(argument);
  });
}

std::vector<size_t> FreeArguments(const Signature& signature) {
  std::vector<size_t> free;
  for (size_t i = 0; i < signature.size(); ++i) {
    if (!signature[i].IsFixed()) free.push_back(i);
  }
  return free;
}

std::vector<Value> ParseInput(const Signature& signature, std::span<const std::string_view> texts) {
  const auto has_default = [](const Argument& argument) { return argument.typical.has_value(); };
  if (texts.size() > signature.size() ||
      !std::ranges::all_of(std::span(signature).subspan(texts.size()), has_default)) {
    throw UsageError("expected %d value(s), for %s, but got %d", signature.size(),
                     PrintSignature(signature), texts.size());
  }
  std::vector<Value> input;
  for (size_t i = 0; i < signature.size(); ++i) {
    input.push_back(i < texts.size() ? signature[i].Parse(texts[i]) : *signature[i].typical);
  }
  return input;
}

std::string PrintInput(const Signature& signature, Input input, std::string_view separator) {
  std::string text;
  for (size_t i = 0; i < signature.size(); ++i) {
    if (i > 0) text += separator;
    text += signature[i].Print(input[i]);
  }
  return text;
}

}  // namespace setbve::inline values
