#include "suts/binding/binding.h"

#include <functional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/binding/examples.h"
#include "suts/values/json.h"

namespace setbve::inline binding {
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
  for (const std::string_view text : SplitOutsideBrackets(spec)) {
    const std::string_view head = text.substr(0, FindOutsideBrackets(text, '='));
    ListItem item = {.range = text.substr(head.size())};
    if (const size_t colon = FindOutsideBrackets(head, ':'); colon != std::string_view::npos) {
      item.name = Trim(head.substr(0, colon));
      item.type = Trim(head.substr(colon + 1));
    } else {
      const std::string_view word = Trim(head);
      const bool is_type = IsTypeName(Trim(word.substr(0, word.find('['))));
      (PlaceOf(word, parameters) || !is_type ? item.name : item.type) = word;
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
Type TypeOfLiterals(std::string_view range) {
  std::string text = absl::AsciiStrToLower(std::string(range));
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

// The type itself, or the first of its alternatives that is wanted. Null if there is none.
const Argument* Alternative(const Argument& type, bool (*is_wanted)(Type)) {
  if (type.type != Type::kOptional && type.type != Type::kEither) {
    return is_wanted(type.type) ? &type : nullptr;
  }
  for (const Argument& part : type.parts) {
    if (const Argument* const found = Alternative(part, is_wanted)) return found;
  }
  return nullptr;
}

bool IsDeclaredNumber(const Parameter& parameter) {
  return parameter.type && parameter.certainty != Parameter::Certainty::kGuessed &&
         Alternative(*parameter.type, IsNumber) != nullptr;
}

// A name such as _cache marks a parameter that callers should leave alone.
bool IsAmongAllArgs(const Parameter& parameter) {
  return parameter.type && !parameter.name.starts_with('_');
}

// For each parameter, whether it is explored when `--args` does not name it.
std::vector<bool> ExploredByDefault(const Parameters& parameters) {
  std::vector<bool> explored;
  for (const Parameter& parameter : parameters.list) {
    const bool follows_on = !parameter.is_keyword_only && (explored.empty() || explored.back());
    explored.push_back(!parameter.has_default || explored.size() < parameters.wanted ||
                       (parameters.all_args ? IsAmongAllArgs(parameter)
                                            : follows_on && IsDeclaredNumber(parameter)));
  }
  return explored;
}

// The type and the range of a parameter, as its item changes them.
std::string TypeFor(const ListItem& item, const Parameter& parameter, size_t place) {
  if (!item.type.empty()) return std::string(item.type).append(item.range);
  // A default of 0 need not mean that only whole numbers will do.
  const bool widens = parameter.type && parameter.type->type == Type::kI64 &&
                      parameter.certainty != Parameter::Certainty::kDeclared &&
                      TypeOfLiterals(item.range) == Type::kF64;
  if (parameter.type && !widens) {
    if (item.range.empty()) return PrintType(*parameter.type);
    // A range picks one alternative: x=0..9 makes an `int | None` an int.
    const Argument* ranged = Alternative(*parameter.type, IsNumber);
    if (ranged == nullptr) ranged = Alternative(*parameter.type, [](Type) { return true; });
    const std::string type = PrintType(*ranged);
    return type.substr(0, FindOutsideBrackets(type, '=')).append(item.range);
  }
  const std::string name = parameter.name.empty() ? DefaultName(place) : Printable(parameter.name);
  if (!parameter.unusable.empty()) {
    throw UsageError(
        "no value can be made for the parameter %s, which is %s; give it a type that it also "
        "accepts, as in --args %s:str, or explore a wrapper that passes it",
        name, Printable(parameter.unusable, 200), name);
  }
  return std::string(NameOf(TypeOfLiterals(item.range))).append(item.range);
}

Signature BindByName(std::span<const ListItem> items, const Parameters& parameters) {
  std::vector<ListItem> ordered(parameters.list.size());
  for (const ListItem& item : items) {
    if (!item.place) ThrowUnbound(item, parameters);
    if (std::exchange(ordered[*item.place], item).place) {
      throw UsageError("two arguments are named %s; give it once", item.name);
    }
  }
  const std::vector<bool> explored = ExploredByDefault(parameters);
  std::vector<std::string> whole;
  bool by_name = false;
  bool guessed = false;
  for (size_t place = 0; place < ordered.size(); ++place) {
    const Parameter& parameter = parameters.list[place];
    if (!ordered[place].place && !explored[place]) continue;
    if ((parameter.is_keyword_only || whole.size() < place) && !std::exchange(by_name, true)) {
      whole.emplace_back("*");
    }
    guessed |= ordered[place].type.empty() && !parameter.type;
    whole.push_back((by_name ? parameter.name + ":" : "") +
                    TypeFor(ordered[place], parameter, place));
  }
  Signature signature = BindByPosition(absl::StrJoin(whole, ","), parameters);
  if (guessed) Log("Taking the arguments to be " + PrintSignature(signature) + ".");
  return signature;
}

std::optional<Value> DefaultOf(const Parameter& parameter, const Argument& argument) {
  if (parameter.default_value.empty()) return std::nullopt;
  try {
    return ReadJsonValue(argument, parameter.default_value);
  } catch (const UsageError&) {
    return std::nullopt;  // The argument's type or range cannot hold it.
  }
}

bool Fits(std::string_view word, const Argument& argument) {
  try {
    argument.Parse(word);
    return true;
  } catch (const UsageError&) {
    return false;
  }
}

// A word that is no number and no JSON is a str.
Argument TypeOfWord(const std::string& word) {
  for (const Type type : {Type::kI64, Type::kI128, Type::kF64}) {
    if (Fits(word, Argument::Whole("", type))) return Argument::Whole("", type);
  }
  try {
    if (word == "null") return ParseArgument("optional[i64]");
    if (word == "{}") return ParseArgument("map[str,i64]");
    return TypeOfValues({&word, 1}).value_or(ParseArgument("list[i64]"));
  } catch (const UsageError&) {
    return Argument::Whole("", Type::kStr);
  }
}

// `--args` may have given another type, or only one alternative of the known one.
void CopyLabels(const Argument& known, Argument& argument) {
  const auto is_union = [](const Argument& type) {
    return type.type == Type::kOptional || type.type == Type::kEither;
  };
  const auto is_known = [&](const std::string& name) {
    return std::ranges::count(known.choices, name) > 0;
  };
  const bool is_alike =
      known.type == argument.type || (IsNumber(known.type) && IsNumber(argument.type));
  if (is_alike && known.parts.size() == argument.parts.size() && known.type != Type::kRecord) {
    if (std::ranges::all_of(argument.choices, is_known)) argument.label = known.label;
    for (size_t i = 0; i < known.parts.size(); ++i) CopyLabels(known.parts[i], argument.parts[i]);
  } else if (is_union(argument)) {
    for (Argument& part : argument.parts) CopyLabels(known, part);
  } else if (is_union(known)) {
    for (const Argument& part : known.parts) CopyLabels(part, argument);
  } else if (known.type == argument.type) {
    for (Argument& field : argument.parts) {
      const auto found = std::ranges::find(known.parts, field.name, &Argument::name);
      if (found == known.parts.end()) return;
      CopyLabels(*found, field);
    }
    argument.label = known.label;
  }
}

// Whether the known type can take every value of the argument.
bool Narrows(const Argument& argument, const Argument& known) {
  const auto is_integer = [](Type type) { return IsNumber(type) && !IsFloat(type); };
  const bool is_alike =
      argument.type == known.type || (is_integer(argument.type) && is_integer(known.type));
  const Argument widest = IsNumber(known.type) ? Argument::Whole("", known.type) : known;
  const auto narrows_part = [](const Argument& part, const Argument& other) {
    return part.name == other.name && Narrows(part, other);
  };
  return is_alike && widest.Holds(argument.low) && widest.Holds(argument.high) &&
         argument.shortest >= known.shortest && argument.longest <= known.longest &&
         argument.choices == known.choices && argument.decimals == known.decimals &&
         std::ranges::equal(argument.parts, known.parts, narrows_part);
}

std::vector<std::string> ValuesAt(size_t place, std::span<const Example> examples) {
  std::vector<std::string> values;
  for (const Example& example : examples) {
    if (place < example.size() && !example[place].empty()) values.push_back(example[place]);
  }
  return values;
}

}  // namespace

Parameters Parameters::Fixed(const Signature& signature) {
  Parameters parameters = {.are_fixed = true};
  for (const Argument& argument : signature) {
    parameters.list.push_back({argument.name, argument});
  }
  return parameters;
}

void Parameters::LearnTypes(std::span<const Example> examples, size_t given) {
  for (size_t place = 0; place < list.size(); ++place) {
    Parameter& parameter = list[place];
    const bool is_inferred = parameter.certainty == Parameter::Certainty::kInferred;
    std::vector<std::string> values =
        ValuesAt(place, is_inferred ? examples.last(given) : examples);
    const bool is_shown = !values.empty();
    if (is_inferred) parameter.certainty = Parameter::Certainty::kGuessed;
    if (is_inferred && !is_shown) continue;
    if (!parameter.default_value.empty() && !is_inferred) values.push_back(parameter.default_value);
    if (parameter.type && parameter.certainty == Parameter::Certainty::kAnyNumber) {
      AllowFractions(*parameter.type, values);
    } else if (!parameter.type || parameter.certainty == Parameter::Certainty::kGuessed) {
      // A default such as None says little of a declared type that cannot be made.
      const std::optional<Argument> shown =
          is_shown || parameter.unusable.empty() ? TypeOfValues(values) : std::nullopt;
      if (shown) parameter.type = shown;
      parameter.certainty = Parameter::Certainty::kGuessed;
    }
  }
}

void Parameters::KeepFor(std::span<const std::string> words) {
  if (list.empty()) list.resize(words.size());
  wanted = std::min(words.size(), list.size());
  for (size_t place = 0; place < wanted; ++place) {
    Parameter& parameter = list[place];
    const bool is_open = parameter.type ? parameter.certainty != Parameter::Certainty::kDeclared &&
                                              !Fits(words[place], *parameter.type)
                                        : parameter.unusable.empty() || parameter.has_default;
    if (is_open) parameter.type = TypeOfWord(words[place]);
  }
  list.erase(std::remove_if(list.begin() + static_cast<ptrdiff_t>(wanted), list.end(),
                            std::mem_fn(&Parameter::has_default)),
             list.end());
}

Signature Deduce(const Parameters& parameters) {
  const std::vector<bool> explored = ExploredByDefault(parameters);
  if (std::ranges::count(explored, true) == 0) {
    Parameters all = parameters;
    if (!std::exchange(all.all_args, true)) return Deduce(all);
    throw UsageError(
        "it has no parameter of a known type; declare some, as in --args i64,str, or show a call, "
        "as in --example '[3, \"kg\"]'");
  }
  for (size_t place = 0; place < explored.size(); ++place) {
    const Parameter& parameter = parameters.list[place];
    if (explored[place] && !parameter.type && parameter.unusable.empty()) {
      throw UsageError(
          "the type of the parameter %s is not known; declare the types, as in --args i64,str, or "
          "show a call, as in --example '[3, \"kg\"]'",
          parameter.name.empty() ? DefaultName(place) : Printable(parameter.name));
    }
  }
  return BindByName({}, parameters);
}

size_t PlaceOfArgument(const Signature& signature, size_t position, const Parameters& parameters) {
  const Argument& argument = signature[position];
  return argument.by_name ? PlaceOf(argument.name, parameters).value_or(parameters.list.size())
                          : position;
}

Signature BindByPosition(std::string_view spec, const Parameters& parameters) {
  Signature signature = ParseSignature(spec);
  if (parameters.are_fixed && signature.size() != parameters.list.size()) {
    throw UsageError(
        "the subject takes %d argument(s), not %d: %s; give a type for each, or leave types out to "
        "narrow only some, as in %s=0..9",
        parameters.list.size(), signature.size(), ListNames(parameters), parameters.list[0].name);
  }
  for (size_t i = 0; i < signature.size(); ++i) {
    Argument& argument = signature[i];
    if (argument.by_name && parameters.are_fixed) {
      throw UsageError("a compiled function takes nothing by name; leave out the *");
    }
    const size_t place = PlaceOfArgument(signature, i, parameters);
    if (place >= parameters.list.size()) continue;
    const Parameter& parameter = parameters.list[place];
    if (argument.name == DefaultName(i) && IsArgumentName(parameter.name) &&
        std::ranges::count(signature, parameter.name, &Argument::name) == 0) {
      argument.name = parameter.name;
    }
    if (parameters.are_fixed && parameter.type && !Narrows(argument, *parameter.type)) {
      throw UsageError("%s is of type %s and cannot take %s; give that type or a narrower range",
                       argument.name, PrintType(*parameter.type), PrintSignature({argument}));
    }
    if (parameter.type) CopyLabels(*parameter.type, argument);
    argument.typical = DefaultOf(parameter, argument);
  }
  return signature;
}

Signature BindArguments(std::string_view spec, const Parameters& parameters) {
  const std::vector<ListItem> items = ReadItems(spec, parameters);
  if (std::ranges::count(items, "*", &ListItem::name) > 0) return BindByPosition(spec, parameters);
  bool positional = true;
  for (size_t i = 0; i < items.size(); ++i) {
    if (items[i].type.empty() && !items[i].place) ThrowUnbound(items[i], parameters);
    positional &= !items[i].type.empty() && items[i].place.value_or(i) == i;
  }
  if (!positional) return BindByName(items, parameters);
  Signature signature = BindByPosition(spec, parameters);
  for (size_t i = 0; i < std::min(signature.size(), parameters.list.size()); ++i) {
    signature[i].by_name =
        parameters.list[i].is_keyword_only && signature[i].name == parameters.list[i].name;
  }
  if (items.front().place && signature.size() < CountRequired(parameters)) {
    Warn(absl::StrFormat(
        "--args passes only %d of %s; give a type for each, or leave types out to narrow only some",
        signature.size(), ListNames(parameters)));
  }
  return signature;
}

std::string TellOfDefaults(const Signature& signature, const Parameters& parameters) {
  std::vector<Parameter> left = parameters.list;
  for (size_t i = 0; i < signature.size(); ++i) {
    const size_t place = PlaceOfArgument(signature, i, parameters);
    if (place < left.size()) left[place].has_default = false;
  }
  std::erase_if(left, [](const Parameter& parameter) {
    return !parameter.has_default || parameter.name.empty();
  });
  if (left.empty()) return "";
  const std::string names =
      absl::StrJoin(left, ", ", [](std::string* out, const Parameter& parameter) {
        *out += Printable(parameter.name);
        if (parameter.type) return;
        *out += parameter.unusable.empty()
                    ? " (of no known type)"
                    : " (no " + Printable(parameter.unusable, 60) + " can be made)";
      });
  const bool could_explore = std::ranges::any_of(left, IsAmongAllArgs);
  return absl::StrFormat(
      "Leaving %s at %s%s.", names, left.size() == 1 ? "its default" : "their defaults",
      could_explore && !parameters.all_args ? "; --all-args explores such parameters too" : "");
}

bool AgreesWith(std::string_view spec, const Signature& signature) {
  Parameters stored;
  for (const Argument& argument : signature) {
    stored.list.push_back(
        {.name = argument.name, .type = argument, .is_keyword_only = argument.by_name});
  }
  try {
    return BindByName(ReadItems(spec, stored), stored) == signature;
  } catch (const UsageError&) {
    return false;
  }
}

bool Restates(std::string_view spec, const Signature& signature) {
  return std::ranges::equal(ReadItems(spec, {}), signature,
                            [](const ListItem& item, const Argument& argument) {
                              return item.type == NameOf(argument.type) &&
                                     (item.name.empty() || item.name == argument.name);
                            });
}

}  // namespace setbve::inline binding
