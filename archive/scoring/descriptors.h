// A pair's descriptors are the coordinates of its cell.
#pragma once

#include <vector>

#include "archive/records/pair.h"
#include "archive/scoring/distance.h"
#include "suts/base/hash.h"
#include "suts/values/signature.h"

namespace setbve::inline scoring {

enum class Descriptor {
  kValidityGroup,
  kOan,
  kOutLengthDiff,
  kInLengthTotal,
  kInLengthVar,
  kInClasses,
  kInEdit
};
inline constexpr Names<Descriptor, 7> kDescriptorNames = {
    "validity_group", "oan",        "out_length_diff", "in_length_total",
    "in_length_var",  "in_classes", "in_edit"};

// In the order of Descriptor, each at most once.
using Descriptors = std::vector<Descriptor>;

Descriptors DefaultDescriptors(bool categorical, const Signature& signature = {});
Descriptors ParseDescriptors(std::string_view list);
std::string PrintDescriptors(const Descriptors& descriptors);

// Of the printed lengths of a pair's values.
struct LengthSums {
  void Add(uint32_t length) {
    ++count;
    total += length;
    squares += length * length;
  }

  // REQUIRES: no argument is structured.
  void AddPrinted(const Signature& signature, Input input) {
    for (size_t i = 0; i < input.size(); ++i) {
      const Type type = signature[i].type;
      Add(IsFloat(type) ? PrintedLength(type, input[i]) : DecimalLength(input[i]));
    }
  }

  // Of a sample, and rounded down, as in the study's data.
  uint32_t Variance() const { return (count * squares - total * total) / (count * (count - 1)); }

  uint32_t count = 0;
  uint32_t total = 0;
  uint32_t squares = 0;
};

// The coordinates of a pair that has structured values. Those can be long, and their results too,
// so lengths count by their logarithms.
struct StructuredCoordinates {
  StructuredCoordinates(const Signature& signature, const Pair& pair, double input_distance);

  LengthSums lengths;
  uint64_t out_length_diff = 0;
  unsigned classes = 0;  // Of the characters in either input; see HandleFacts.
  EditSort edit = EditSort::kNone;
};

// The "output abstraction number": 53 bits, which JSON holds exactly, that stand for an unordered
// pair of classes.
inline uint64_t Oan(uint64_t class_hash, uint64_t other_class_hash) {
  return Mix(class_hash + other_class_hash) >> 11;
}

int64_t Describe(Descriptor descriptor, const Signature& signature, const Pair& pair);

}  // namespace setbve::inline scoring
