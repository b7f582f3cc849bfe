#pragma once

#include "suts/study/writer.h"

namespace setbve::study {

inline Value Wrap(Steps x, bool in_64_bits) {
  return in_64_bits ? static_cast<int64_t>(x) : static_cast<Value>(x);
}

inline Steps WrappedSquare(Value x) {
  return static_cast<Steps>(Wrap(static_cast<Steps>(x) * static_cast<Steps>(x), Fits64(x)));
}

inline bool Inside(const Value* point, Value centre, Steps radius) {
  const Steps dx = Gap(point[0], centre);
  const Steps dy = Gap(point[1], centre);
  return dx <= radius && dy <= radius && dx * dx + dy * dy <= radius * radius;
}

inline Outcome Circle(const Value* arguments, Writer& text) {
  const Value x = arguments[0];
  const Value y = arguments[1];
  const Value sum = Wrap(WrappedSquare(x) + WrappedSquare(y), Fits64(x) && Fits64(y));
  if (sum < 0) {
    return text.Finish(Sort::kError, "DomainError(", JuliaFloat{-NearestDouble(Magnitude(sum))},
                       ", \"sqrt will only return a complex result if called with a complex "
                       "argument. Try sqrt(Complex(x)).\")");
  }
  if (x == 0 && y == 0) {
    return {R"x(DomainError("The point should not be at the origin (0, 0)", ""))x", Sort::kError};
  }
  return {sum <= Value{80} * 80 ? "in" : "out", Sort::kString};
}

inline Outcome TwoCircles(const Value* arguments, Writer& /*text*/) {
  if (Inside(arguments, 100, 20)) return {"insideA", Sort::kString};
  if (Inside(arguments, 300, 80)) return {"insideB", Sort::kString};
  return {"outsideBoth", Sort::kString};
}

}  // namespace setbve::study
