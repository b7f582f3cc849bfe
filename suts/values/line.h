// Moving along one argument's line, and judging its values as a person would. Bisect, Span and
// Shift are only for values on a line; a structured value has its lines in axis.h.
#pragma once

#include "suts/base/random.h"
#include "suts/values/signature.h"

namespace setbve::inline values {

// 0 for zero, and about the number of bits for other values. A type's extremes count as fairly
// simple, and a float by the digits of its shortest decimal.
double Complexity(Type type, Value value);
// The same, unless the argument has a typical value: then that is simplest, and near ones are next.
double Complexity(const Argument& argument, Value value);
double Complexity(const Signature& signature, Input input);  // The sum over its values.

// A value strictly between two that are at least two steps apart. It finds the sign and then the
// order of magnitude before it halves, because boundaries crowd near zero.
Value Bisect(Type type, Value low, Value high);

// `to` less `from`. For floats it is by value: in steps, a straight line bends at each power of 2.
double Span(Type type, Value from, Value to);

// The value about `amount` further on and at least a step away, unless the range ends first.
Value Shift(const Argument& argument, Value from, double amount);

// A step of 1 or, more rarely the longer, up to about the value's own size.
Value Nearby(const Argument& argument, Value value, Random& random);

// Often simpler than `value`: zero, one, a half, a rounding of it, or the typical value.
Value Simplify(const Argument& argument, Value value, Random& random);

// The small numbers from -20 to 130, and the hundreds up to 2400.
bool IsLandmark(Value value);
Value SampleLandmark(Random& random);

// How far an integer lies above a power of `base`, if it is right beside one from 8 to 2^53.
std::optional<double> OffsetFromPower(Type type, Value value, int base);

// Equal for values of one sign that agree in their first `bits` binary digits.
uint64_t Quantise(Type type, Value value, int bits);

// Whether values of one printed length lie side by side on the type's line.
constexpr bool HasLengths(Type type) { return !IsFloat(type) && !IsStructured(type); }

// The value nearest to `target` that has the sign and the printed length of `value`. It often stops
// a negligible way short, since a row of zeros or nines makes results more alike.
Value Snap(const Argument& argument, Value value, Value target, Random& random);

// Keeps the first few digits, and goes on with zeros, nines or a half. REQUIRES: HasLengths.
Value RoundOff(const Argument& argument, Value value, Random& random);

// A value whose printed length is a little longer or shorter.
Value Relength(const Argument& argument, Value value, int change, Random& random);

}  // namespace setbve::inline values
