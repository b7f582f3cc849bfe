#include "suts/values/binding.h"

#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve {
namespace {

// One item of the list, whose parts may be empty.
struct ListItem {
  std::string_view name;
  std::string_view type;
  std::string_view range;       // With its equals sign.
  std::optional<size_t> place;  // Of the parameter that it names.
};

std::optional<size_t> PlaceOf(std::string_view name, const Parameters& parameters) {
  const auto found = std::ranges::find(parameters.list, name, &Parameter::name);
  if (name.empty() || found == parameters.list.end()) return std::nullopt;
  return found - parameters.list.begin();
}

std::vector<ListItem> ReadItems(std::string_view spec, const Parameters& parameters) {
  std::vector<ListItem> items;
  for (const std::string_view text : Split(spec, ',')) {
    const std::string_view head = text.substr(0, text.find('='));
    ListItem item = {.range = text.substr(head.size())};
    if (const size_t colon = head.find(':'); colon != std::string_view::npos) {
      item.name = Trim(head.substr(0, colon));
      item.type = Trim(head.substr(colon + 1));
    } else {
      const std::string_view word = Trim(head);
      (PlaceOf(word, parameters) || !IsTypeName(word) ? item.name : item.type) = word;
    }
    item.place = PlaceOf(item.name, parameters);
    items.push_back(item);
  }
  return items;
}

std::string ListNames(const Parameters& parameters) {
  return absl::StrJoin(parameters.list, ", ", [](std::string* out, const Parameter& parameter) {
    *out += parameter.name.empty() ? "_" : Printable(parameter.name);
  });
}

size_t CountRequired(const Parameters& parameters) {
  return std::ranges::find(parameters.list, true, &Parameter::has_default) -
         parameters.list.begin();
}

// The type that some values are written in.
Type TypeOfLiterals(std::string_view range, std::string_view default_value) {
  std::string text = absl::AsciiStrToLower(absl::StrFormat("%s %s", range, default_value));
  if (const size_t dots = text.find(".."); dots != std::string::npos) text.replace(dots, 2, " ");
  if (absl::StrContains(text, "true") || absl::StrContains(text, "false")) return Type::kBool;
  return text.find_first_of(".en") == std::string::npos ? Type::kI64 : Type::kF64;
}

[[noreturn]] void ThrowUnbound(const ListItem& item, const Parameters& parameters) {
  if (item.type.empty() && (parameters.list.empty() || item.name.empty())) {
    throw UsageError("%s is not a type; write one for each argument, as in n:i32=0..9,f64",
                     Quoted(item.name));
  }
  if (item.type.empty()) {
    throw UsageError("%s is not a type such as i32 or f64, nor one of the parameters: %s",
                     Quoted(item.name), ListNames(parameters));
  }
  throw UsageError(
      "%s names no parameter; either name one of %s in every item, or give all their types in that "
      "order",
      Quoted(item.name.empty() ? item.type : item.name), ListNames(parameters));
}

// The item for each parameter that a call must pass. Those left out have no name.
std::vector<ListItem> InCallOrder(std::span<const ListItem> items, const Parameters& parameters) {
  std::vector<ListItem> ordered(std::max(parameters.explored, CountRequired(parameters)));
  for (const ListItem& item : items) {
    if (!item.place) ThrowUnbound(item, parameters);
    ordered.resize(std::max(ordered.size(), *item.place + 1));
    if (std::exchange(ordered[*item.place], item).place) {
      throw UsageError("two arguments are named %s; give it once", item.name);
    }
  }
  return ordered;
}

Signature BindByName(std::span<const ListItem> items, const Parameters& parameters) {
  std::vector<std::string> whole;
  bool guessed = false;
  for (const ListItem& item : InCallOrder(items, parameters)) {
    const Parameter& parameter = parameters.list[whole.size()];
    const std::string& usual = parameter.default_value;
    // It is passed only to reach a later one.
    const bool keeps_default =
        !item.place && parameter.has_default && whole.size() >= parameters.explored;
    if (!item.place && (keeps_default ? usual.empty() : !parameter.is_usable)) {
      throw UsageError(
          "parameter %d (%s) must be passed too, and is no bool, integer or float; explore a "
          "wrapper that passes it",
          whole.size() + 1, Printable(parameter.name));
    }
    const Type written = TypeOfLiterals(item.range, usual);
    if (keeps_default) {
      whole.push_back(absl::StrFormat("%s=%s", NameOf(written), usual));
      continue;
    }
    guessed |= item.type.empty() && !parameter.type;
    whole.push_back(absl::StrFormat(
        "%s%s", item.type.empty() ? NameOf(parameter.type.value_or(written)) : item.type,
        item.range));
  }
  Signature signature = BindByPosition(absl::StrJoin(whole, ","), parameters);
  if (guessed) Log("Taking the arguments to be " + PrintSignature(signature) + ".");
  return signature;
}

std::optional<Value> DefaultOf(const Parameter& parameter, const Argument& argument) {
  try {
    return argument.Parse(parameter.default_value);
  } catch (const UsageError&) {
    return std::nullopt;  // It has none, or none that the argument's type and range can hold.
  }
}

void CheckNarrows(const Argument& argument, Type type) {
  const Argument known = Argument::Whole("", type);
  const bool floats = IsFloat(argument.type) || IsFloat(type);
  if ((floats && argument.type != type) || !known.Holds(argument.low) ||
      !known.Holds(argument.high)) {
    throw UsageError("%s is of type %s and cannot take %s; give that type or a narrower range",
                     argument.name, NameOf(type), PrintSignature({argument}));
  }
}

}  // namespace

Parameters Parameters::Fixed(const Signature& signature) {
  Parameters parameters = {.explored = signature.size(), .are_fixed = true};
  for (const Argument& argument : signature) {
    parameters.list.push_back({argument.name, argument.type});
  }
  return parameters;
}

Signature BindByPosition(std::string_view spec, const Parameters& parameters) {
  Signature signature = ParseSignature(spec);
  if (parameters.are_fixed && signature.size() != parameters.list.size()) {
    throw UsageError(
        "the subject takes %d argument(s), not %d: %s; give a type for each, or leave types out to "
        "narrow only some, as in %s=0..9",
        parameters.list.size(), signature.size(), ListNames(parameters), parameters.list[0].name);
  }
  for (size_t i = 0; i < std::min(signature.size(), parameters.list.size()); ++i) {
    const Parameter& parameter = parameters.list[i];
    if (signature[i].name == DefaultName(i) && IsArgumentName(parameter.name) &&
        std::ranges::count(signature, parameter.name, &Argument::name) == 0) {
      signature[i].name = parameter.name;
    }
    if (parameters.are_fixed && parameter.type) CheckNarrows(signature[i], *parameter.type);
    signature[i].typical = DefaultOf(parameter, signature[i]);
  }
  return signature;
}

Signature BindArguments(std::string_view spec, const Parameters& parameters) {
  const std::vector<ListItem> items = ReadItems(spec, parameters);
  bool positional = true;
  for (size_t i = 0; i < items.size(); ++i) {
    if (std::ranges::count(parameters.keyword_only, items[i].name) > 0) {
      throw UsageError("%s can be passed only by keyword; explore a wrapper that passes it",
                       Quoted(items[i].name));
    }
    if (items[i].type.empty() && !items[i].place) ThrowUnbound(items[i], parameters);
    positional &= !items[i].type.empty() && items[i].place.value_or(i) == i;
  }
  if (!positional) return BindByName(items, parameters);
  Signature signature = BindByPosition(spec, parameters);
  if (items.front().place && signature.size() < CountRequired(parameters)) {
    Warn(absl::StrFormat(
        "--args passes only %d of %s; give a type for each, or leave types out to narrow only some",
        signature.size(), ListNames(parameters)));
  }
  return signature;
}

bool Restates(std::string_view spec, const Signature& signature) {
  return std::ranges::equal(ReadItems(spec, {}), signature,
                            [](const ListItem& item, const Argument& argument) {
                              return item.type == NameOf(argument.type) &&
                                     (item.name.empty() || item.name == argument.name);
                            });
}

}  // namespace setbve
