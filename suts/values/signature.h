#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "suts/values/type.h"

namespace setbve {

inline constexpr size_t kMaxArguments = 16;

// A parameter of a subject, and the values that it may be given.
struct Argument {
  static Argument Whole(std::string name, Type type) {
    return {std::move(name), type, LowestOf(type), HighestOf(type)};
  }

  bool IsFixed() const { return low == high; }
  bool Holds(Value value) const { return value >= low && value <= high; }
  Value Clamp(Value value) const { return std::clamp(value, low, high); }

  // Stops at the end of the range.
  Value Step(Value from, Steps steps, bool down) const {
    return Move(from, std::min(steps, Gap(from, down ? low : high)), down);
  }

  // Throws UsageError for a value outside the range, too.
  Value Parse(std::string_view text) const;

  // A typical value only steers the choice of examples, so runs that differ in it still agree.
  friend bool operator==(const Argument& a, const Argument& b) {
    return a.name == b.name && a.type == b.type && a.low == b.low && a.high == b.high;
  }

  std::string name;
  Type type = Type::kI64;
  Value low = 0;
  Value high = 0;
  std::optional<Value> typical;  // From the seeds, or the parameter's default.
};

using Signature = std::vector<Argument>;

bool IsArgumentName(std::string_view name);
std::string DefaultName(size_t position);  // x1, x2 and so on.

// Reads a comma list of [name:]type[=low..high] or [name:]type=value. Throws UsageError.
Signature ParseSignature(std::string_view spec);

// The form that ParseSignature reads.
std::string PrintSignature(const Signature& signature);

// The positions of the arguments that can vary.
std::vector<size_t> FreeArguments(const Signature& signature);

// One text for each argument. Throws UsageError.
std::vector<Value> ParseInput(const Signature& signature, std::span<const std::string_view> texts);
std::string PrintInput(const Signature& signature, Input input, std::string_view separator = ", ");

}  // namespace setbve
