// The study's six functions from Julia's standard library.
#pragma once

#include "suts/study/writer.h"

namespace setbve::study {

inline constexpr Outcome kDivideError = {"DivideError()", Sort::kError};

inline bool CanDivide(Value a, Value b) { return b != 0 && (a != kMinValue || b != -1); }
inline Value Floored(Value a, Value b) { return a / b - Value{a % b != 0 && (a < 0) != (b < 0)}; }
inline Value Ceiled(Value a, Value b) { return a / b + Value{a % b != 0 && (a < 0) == (b < 0)}; }

inline Outcome Fld(const Value* arguments, Writer& text) {
  if (!CanDivide(arguments[0], arguments[1])) return kDivideError;
  return text.Finish(Sort::kNumber, Floored(arguments[0], arguments[1]));
}

inline Outcome Cld(const Value* arguments, Writer& text) {
  if (!CanDivide(arguments[0], arguments[1])) return kDivideError;
  return text.Finish(Sort::kNumber, Ceiled(arguments[0], arguments[1]));
}

inline Outcome Fldmod1(const Value* arguments, Writer& text) {
  const Value a = arguments[0];
  const Value b = arguments[1];
  if (!CanDivide(a, b)) return kDivideError;
  Value remainder = a % b;
  if (remainder == 0 || (remainder < 0) != (b < 0)) remainder += b;
  return text.Finish(Sort::kOther, '(', Ceiled(a, b), ", ", remainder, ')');
}

inline Outcome Max(const Value* arguments, Writer& text) {
  return text.Finish(Sort::kNumber, std::max(arguments[0], arguments[1]));
}

inline Outcome PowerBySquaring(const Value* arguments, Writer& text) {
  const Value x = arguments[0];
  const Value p = arguments[1];
  if (p < 0 && Magnitude(x) != 1) {
    const std::string power = Decimal(p);
    const std::string_view size = std::string_view(power).substr(1);
    return text.Finish(Sort::kError, "DomainError(", power,
                       ", \"Cannot raise an integer x to a negative power ", power,
                       ".\\nMake x or ", power, " a float by adding a zero decimal (e.g., 2.0^",
                       power, " or 2^", JuliaFloat{-NearestDouble(Magnitude(p))}, " instead of 2^",
                       power, ")or write 1/x^", size, ", float(x)^", power, ", x^float(", power,
                       ") or (x//1)^", power, ".\")");
  }
  Steps result = 1;
  auto square = static_cast<Steps>(x);
  for (Steps bits = Magnitude(p); bits != 0; bits >>= 1) {
    result *= (bits & 1) != 0 ? square : 1;
    square *= square;
  }
  return text.Finish(Sort::kNumber,
                     Fits64(x) ? Value{static_cast<int64_t>(result)} : static_cast<Value>(result));
}

inline Outcome Tailjoin(const Value* arguments, Writer& text) {
  const Value a = arguments[0];
  const Value i = arguments[1];
  if (i > 1) return text.Finish(Sort::kNumber, a);
  if (i == 1) return text.Finish(Sort::kError, "TypeError(:<:, \"\", Type, ", a, ')');
  return text.Finish(Sort::kError, "BoundsError(", a, ", ", i, ')');
}

}  // namespace setbve::study
