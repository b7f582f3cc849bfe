// Ways to draw one value of an argument. Each stays within the argument's range.
#pragma once

#include "suts/base/names.h"
#include "suts/base/random.h"
#include "suts/values/signature.h"

namespace setbve::inline values {

// The paper's "compatible type sampling": a bituniform value of a random integer type that is
// no wider than the argument. A float is such an integer, a short decimal, a special value, or
// random bits.
Value SampleCompatible(const Argument& argument, Random& random);

// Uniform in the declared range, or over signed 64 bits where a wider type declares none.
Value SampleUniform(const Argument& argument, Random& random);

// Where programs tend to branch: 0, ±1, small numbers, the ends of the range, powers of 2 and
// 10, and their neighbours. For floats also -0.0, halves, the infinities and NaN.
Value SampleSpecial(const Argument& argument, Random& random);

// A whole number of up to `bits` bits, mostly positive; or as far into a range that has none.
Value SampleSmall(const Argument& argument, int bits, Random& random);

enum class Sampling { kCompatible, kUniform };
inline constexpr Names<Sampling, 2> kSamplingNames = {"cts", "uniform"};

// Fills `inputs` with one input after another, drawing each value independently.
void SampleInputs(const Signature& signature, Sampling sampling, Random& random,
                  std::span<Value> inputs);

}  // namespace setbve::inline values
