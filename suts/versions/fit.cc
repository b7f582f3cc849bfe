#include "suts/versions/fit.h"

#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/binding/binding.h"
#include "suts/values/json.h"
#include "suts/versions/rendered.h"

namespace setbve::inline versions {
namespace {

bool IsIntegral(Type type) { return IsNumber(type) && !IsFloat(type) && type != Type::kBool; }

// The values that both types hold, if they are written alike.
std::optional<Argument> Meet(const Argument& old, const Argument& fresh) {
  const bool are_integers = IsIntegral(old.type) && IsIntegral(fresh.type);
  if ((old.type != fresh.type && !are_integers) || old.parts.size() != fresh.parts.size() ||
      old.choices != fresh.choices || old.decimals != fresh.decimals) {
    return std::nullopt;
  }
  Argument met = fresh;
  if (WidthOf(old.type) < WidthOf(fresh.type)) met.type = old.type;
  met.low = std::max(old.low, fresh.low);
  met.high = std::min(old.high, fresh.high);
  met.shortest = std::max(old.shortest, fresh.shortest);
  met.longest = std::min(old.longest, fresh.longest);
  for (size_t i = 0; i < met.parts.size(); ++i) {
    const std::optional<Argument> part = Meet(old.parts[i], fresh.parts[i]);
    if (!part || old.parts[i].name != part->name) return std::nullopt;
    met.parts[i] = *part;
  }
  if (met.low > met.high || met.shortest > met.longest) return std::nullopt;
  if (met.typical && !met.Holds(*met.typical)) met.typical.reset();
  return met;
}

// Whether a script that takes `wide` takes every value of `narrow`: a float takes an integer, an
// optional its value, an enum with more members the fewer, and a record with more fields may too.
bool Covers(const Argument& wide, const Argument& narrow) {
  if (IsFloat(wide.type)) return IsFloat(narrow.type) || IsIntegral(narrow.type);
  if (Meet(wide, narrow) || (IsIntegral(wide.type) && narrow.type == Type::kBool)) return true;
  const auto is_covered = [&](const Argument& part) {
    return std::ranges::any_of(wide.parts, [&](const Argument& own) {
      return own.name == part.name && Covers(own, part);
    });
  };
  if (wide.type != narrow.type) {
    return (wide.type == Type::kOptional || wide.type == Type::kEither) &&
           std::ranges::any_of(wide.parts,
                               [&](const Argument& own) { return Covers(own, narrow); });
  }
  return std::ranges::all_of(narrow.parts, is_covered) &&
         std::ranges::all_of(narrow.choices, [&](const std::string& name) {
           return std::ranges::count(wide.choices, name) > 0;
         });
}

// One version's argument, with what its code says of it.
struct Slot {
  Slot(const Subject& subject, size_t position) : argument(subject.signature[position]) {
    if (!subject.parameters) return;
    const size_t place = PlaceOfArgument(subject.signature, position, *subject.parameters);
    if (place < subject.parameters->list.size()) parameter = subject.parameters->list[place];
  }

  bool IsGuessed() const { return parameter.certainty == Parameter::Certainty::kGuessed; }

  Argument argument;
  Parameter parameter;
};

[[noreturn]] void ThrowMisfit(const Signature& old, const Signature& fresh) {
  throw UsageError(
      "the signatures do not fit: the old version takes %s, and the new one %s; give a new "
      "parameter a default, declare what both take with --args, or compare wrappers",
      Printable(PrintSignature(old), 300), Printable(PrintSignature(fresh), 300));
}

// Where the old version has the parameter that the new one has at `position`. One with a default
// may have moved.
std::optional<size_t> Partner(const Subject& old, const Subject& fresh, size_t position) {
  const Slot slot(fresh, position);
  const auto namesake = std::ranges::find(old.signature, slot.argument.name, &Argument::name);
  if (slot.argument.by_name || slot.parameter.has_default) {
    if (namesake != old.signature.end()) return namesake - old.signature.begin();
    if (position < old.signature.size() &&
        std::ranges::count(fresh.signature, old.signature[position].name, &Argument::name) > 0) {
      return std::nullopt;
    }
  }
  const bool has_place =
      position < old.signature.size() && !old.signature[position].by_name && !slot.argument.by_name;
  return has_place ? std::optional(position) : std::nullopt;
}

// The new version's enum, with only the members that the old one has too.
std::optional<Argument> SharedMembers(const Argument& old, const Argument& fresh) {
  Argument shared = fresh;
  shared.choices.clear();
  shared.codes.clear();
  shared.typical.reset();
  for (size_t i = 0; i < fresh.choices.size(); ++i) {
    if (std::ranges::count(old.choices, fresh.choices[i]) == 0) continue;
    shared.choices.push_back(fresh.choices[i]);
    if (i < fresh.codes.size()) shared.codes.push_back(fresh.codes[i]);
  }
  if (shared.choices.empty()) return std::nullopt;
  shared.low = 0;
  shared.high = std::ssize(shared.choices) - 1;
  if (shared.choices.size() < std::max(old.choices.size(), fresh.choices.size())) {
    Log("Of " + Printable(fresh.name) + ", only the values that both versions have are compared.");
  }
  return shared;
}

std::optional<Argument> Common(const Slot& old, const Slot& fresh) {
  if (std::optional<Argument> met = Meet(old.argument, fresh.argument)) return met;
  if (std::optional<Argument> shared = SharedMembers(old.argument, fresh.argument)) return shared;
  if (old.IsGuessed() != fresh.IsGuessed()) return (old.IsGuessed() ? fresh : old).argument;
  if (Covers(fresh.argument, old.argument)) return old.argument;
  if (Covers(old.argument, fresh.argument)) return fresh.argument;
  return std::nullopt;
}

bool DefaultsDiffer(const Slot& old, const Slot& fresh, Skip skip) {
  const auto& [was, now] = std::tie(old.parameter.default_value, fresh.parameter.default_value);
  if (!old.parameter.has_default) return false;
  if (skip == Skip::kUnknownDefaults && (was.empty() || now.empty())) return true;
  return skip != Skip::kNothing && !AreEqualValues(was, now, {});
}

void RequireDefaultsForUnpaired(const Subject& old, const Subject& fresh,
                                const std::vector<bool>& is_paired) {
  for (size_t position = 0; position < is_paired.size(); ++position) {
    if (!is_paired[position] && !Slot(old, position).parameter.has_default) {
      ThrowMisfit(old.signature, fresh.signature);
    }
  }
}

void TellOfChangedDefault(const std::string& name) {
  Log("The default of " + name +
      " has changed, so each version uses its own; --args can explore it instead.");
}

}  // namespace

Signature CommonSignature(const Subject& old, const Subject& fresh, Skip skip) {
  Signature common;
  std::vector<bool> is_paired(old.signature.size());
  for (size_t position = 0; position < fresh.signature.size(); ++position) {
    const Slot now(fresh, position);
    const std::optional<size_t> partner = Partner(old, fresh, position);
    if (!partner && now.parameter.has_default) continue;
    if (!partner) ThrowMisfit(old.signature, fresh.signature);
    is_paired[*partner] = true;
    const Slot was(old, *partner);
    // There must be something left to explore.
    const bool is_alone = common.empty() && position + 1 == fresh.signature.size();
    if (!is_alone && now.parameter.has_default && DefaultsDiffer(was, now, skip)) {
      TellOfChangedDefault(now.argument.name);
      if (!fresh.recipe.compiler.empty()) break;  // C++ can skip only the last ones.
      continue;
    }
    std::optional<Argument> argument = Common(was, now);
    if (!argument) ThrowMisfit(old.signature, fresh.signature);
    argument->name = now.argument.name;
    argument->by_name = was.argument.by_name || now.argument.by_name || *partner != common.size() ||
                        position != common.size() || (!common.empty() && common.back().by_name);
    common.push_back(*argument);
  }
  RequireDefaultsForUnpaired(old, fresh, is_paired);
  if (common.empty()) ThrowMisfit(old.signature, fresh.signature);
  return common;
}

std::optional<std::array<std::vector<Value>, 2>> DifferingDefaults(const Subject& old,
                                                                   const Subject& fresh) {
  std::array<std::vector<Value>, 2> inputs;
  try {
    for (size_t i = 0; i < fresh.signature.size(); ++i) {
      inputs[0].push_back(ReadJsonValue(old.signature[i], Slot(old, i).parameter.default_value));
      inputs[1].push_back(
          ReadJsonValue(fresh.signature[i], Slot(fresh, i).parameter.default_value));
    }
  } catch (const UsageError&) {
    return std::nullopt;  // It has none, or that is no value of the argument.
  }
  return inputs[0] == inputs[1] ? std::nullopt : std::optional(inputs);
}

bool LeavesDoubtfulDefaults(const Subject& old, const Subject& fresh) {
  for (size_t i = 0; i < fresh.signature.size(); ++i) {
    if (DefaultsDiffer(Slot(old, i), Slot(fresh, i), Skip::kUnknownDefaults)) {
      return false;
    }
  }
  return true;
}

bool CanConvert(const Signature& from, const Signature& to) {
  return std::ranges::equal(from, to, [](const Argument& given, const Argument& own) {
    const bool lacks_fields = given.type == own.type && given.parts.size() < own.parts.size();
    return given.by_name == own.by_name && !lacks_fields && Covers(own, given);
  });
}

Signature Overlap(const Signature& old, const Signature& fresh) {
  Signature overlap;
  for (size_t i = 0; i < fresh.size(); ++i) {
    const std::optional<Argument> met =
        old.size() == fresh.size() ? Meet(old[i], fresh[i]) : std::nullopt;
    if (!met) ThrowMisfit(old, fresh);
    overlap.push_back(*met);
  }
  return overlap;
}

void RequireCallable(const Subject& subject) {
  if (!subject.parameters || subject.parameters->list.empty()) return;
  std::vector<Parameter> unpassed = subject.parameters->list;
  for (size_t i = 0; i < subject.signature.size(); ++i) {
    const size_t place = PlaceOfArgument(subject.signature, i, *subject.parameters);
    if (place >= unpassed.size()) {
      throw UsageError(
          "the signatures do not fit: %s has no parameter for %s; compare wrappers that take the "
          "same",
          Printable(subject.name), subject.signature[i].name);
    }
    unpassed[place].has_default = true;
  }
  for (const Parameter& parameter : unpassed) {
    if (parameter.has_default ||
        (parameter.certainty == Parameter::Certainty::kGuessed && parameter.type)) {
      continue;
    }
    throw UsageError(
        "the signatures do not fit: %s also needs %s; give that a default, or compare wrappers",
        Printable(subject.name), Printable(parameter.name));
  }
}

}  // namespace setbve::inline versions
