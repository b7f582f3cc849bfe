#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "suts/values/type.h"

namespace setbve::inline values {

inline constexpr size_t kMaxArguments = 16;
inline constexpr size_t kMaxLength = 4096;  // Of a str or a bytes.
inline constexpr size_t kMaxItems = 1024;   // Of a list, a set or a map.
inline constexpr size_t kMaxNesting = 16;

// A parameter of a subject, or a part of one, and the values that it may be given.
struct Argument {
  static Argument Whole(std::string name, Type type);

  bool IsFixed() const { return low == high; }
  bool Holds(Value value) const { return value >= low && value <= high; }
  Value Clamp(Value value) const { return std::clamp(value, low, high); }

  // Stops at the end of the range.
  Value Step(Value from, Steps steps, bool down) const {
    return Move(from, std::min(steps, Gap(from, Select(-uint64_t{down}, low, high))), down);
  }

  // From a word of the command line: a str is as it stands, and a list or the like is JSON. Throws
  // UsageError for a value outside the range, too.
  Value Parse(std::string_view text) const;
  // In no language's own form. A structured value is JSON, so a str has its quotes.
  std::string Print(Value value) const;

  // Whether it is of such a type, or has a part that is, at any depth.
  bool Has(bool (*is_wanted)(Type)) const;

  // The labels of its records and choices, each before its parts'. Label takes such a list.
  std::vector<std::string> Labels() const;
  void Label(std::span<const std::string> labels);

  // A typical value only steers the choice of examples, so runs that differ in it still agree.
  friend bool operator==(const Argument& a, const Argument& b) {
    const auto facts = [](const Argument& x) {
      return std::tie(x.name, x.type, x.low, x.high, x.parts, x.shortest, x.longest, x.choices,
                      x.decimals, x.by_name);
    };
    return facts(a) == facts(b);
  }

  std::string name;
  Type type = Type::kI64;
  Value low = 0;
  Value high = 0;
  std::optional<Value> typical;  // From the seeds, or the parameter's default.
  // A record's or a tuple's fields, an either's alternatives, or else the one type of its items.
  // A map's items are tuples.
  std::vector<Argument> parts;
  size_t shortest = 0;  // How many items a structured value has.
  size_t longest = 0;
  std::vector<std::string> choices;
  int decimals = 0;
  // For a record or a choice: what the subject's language calls it. Only for showing values.
  std::string label;
  bool by_name = false;      // It goes to the parameter of its name, and so do all after it.
  std::vector<Value> codes;  // For a choice that is an enum: the numbers, which Parse takes too.
};

using Signature = std::vector<Argument>;

bool HasOnlyNumbers(const Signature& signature);
bool HasStructured(const Signature& signature);
bool HasText(const Signature& signature);  // Anywhere in an argument.

bool IsArgumentName(std::string_view name);
std::string DefaultName(size_t position);  // x1, x2 and so on.

// Reads a comma list of [name:]type[=low..high] or [name:]type=value. The items after a `*` are
// passed by name. Throws UsageError.
Signature ParseSignature(std::string_view spec);

Argument ParseArgument(std::string_view text);  // One item of that list. It may have no name.

// These pass over what is in brackets, braces or double quotes.
size_t FindOutsideBrackets(std::string_view text, char mark);
std::vector<std::string_view> SplitOutsideBrackets(std::string_view text);  // At commas.

std::string PrintType(const Argument& argument);  // With its range, unless that is whole.
std::string PrintRange(const Argument& argument);

// The form that ParseSignature reads.
std::string PrintSignature(const Signature& signature);

// The positions of the arguments that can vary.
std::vector<size_t> FreeArguments(const Signature& signature);

// One text for each argument. Throws UsageError.
std::vector<Value> ParseInput(const Signature& signature, std::span<const std::string_view> texts);
std::string PrintInput(const Signature& signature, Input input, std::string_view separator = ", ");

}  // namespace setbve::inline values
