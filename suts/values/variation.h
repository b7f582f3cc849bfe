// Random structured values, and random changes to them.
#pragma once

#include <string>

#include "suts/base/random.h"
#include "suts/values/items.h"

namespace setbve::inline values {

// Pieces of text that may mean something to the subject. The paper's strategies have none.
using Vocabulary = std::span<const std::string>;

// A sequence has fewer than 2^`bits` items, and what is nested in it fewer still.
// The samplers are recursive, so they must stay out of the hot loops, which inline all they call.
[[gnu::noinline]] Value SampleItems(const Argument& argument, int bits, Random& random);

// Empty, blank, very long or repeated; with duplicates, sorted or reversed.
[[gnu::noinline]] Value SampleOddItems(const Argument& argument, Random& random);

// One change, small or large.
Value Edit(const Argument& argument, Value value, Random& random, Vocabulary words = {});

// `value` with a stretch or a field of `donor`, which has the same parts.
Value Splice(const Argument& argument, Value value, Value donor, Random& random);

// For any type: an adjacent value, or at worst `value` itself.
Value Neighbour(const Argument& argument, Value value, Random& random);

// Shorter, or with a simpler item.
Value Shrink(const Argument& argument, Value value, Random& random);

}  // namespace setbve::inline values
