// The argument types, and how each maps to the line of values.
//
// An integer is its own position, and a bool is 0 or 1. Floats are numbered in order:
// -inf, ..., -0.0 (at -1), 0.0 (at 0), ..., inf, and then a single NaN. A choice is the place of
// its name; notation.h has dates and decimals. A structured value is a handle; see contents.h.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "suts/base/value.h"

namespace setbve::inline values {

enum class Type : uint8_t {
  kBool,
  kI8,
  kU8,
  kI16,
  kU16,
  kI32,
  kU32,
  kI64,
  kU64,
  kI128,
  kF32,
  kF64,
  kChoice,
  kDate,
  kDatetime,
  kDecimal,
  kCharacter,  // Only as an item of a str or a bytes.
  kStr,
  kBytes,
  kList,
  kSet,
  kMap,
  kTuple,
  kRecord,
  kOptional,
  kEither
};

constexpr bool IsNumber(Type type) { return type <= Type::kF64; }  // Or a bool.
constexpr bool IsStructured(Type type) { return type >= Type::kStr; }
constexpr bool IsText(Type type) { return type == Type::kStr || type == Type::kBytes; }

constexpr bool IsFloat(Type type) { return type == Type::kF32 || type == Type::kF64; }

std::string_view NameOf(Type type);
std::string CTypeOf(Type type);
int WidthOf(Type type);
Value LowestOf(Type type);
Value HighestOf(Type type);

// For the float types only. FromFloat rounds to the nearest value of the type.
double ToFloat(Type type, Value value);
Value FromFloat(Type type, double number);

// For any type.
inline double ToNumber(Type type, Value value) {
  return IsFloat(type) ? ToFloat(type, value) : static_cast<double>(value);
}

// For a number: the shortest text that ParseValue reads back as the same value.
std::string PrintValue(Type type, Value value);
int PrintedLength(Type type, Value value);

bool IsTypeName(std::string_view name);

// These throw UsageError.
Type ParseType(std::string_view name);
Value ParseValue(Type type, std::string_view text);

}  // namespace setbve::inline values
