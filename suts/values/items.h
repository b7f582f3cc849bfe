// Every structured value is a row of items, each itself a Value: a string's code points, a list's
// elements, a record's fields, a map's entries as tuples, an optional's value if it has one, and
// for an either the number of its alternative and then that value. So one set of edits serves all.
#pragma once

#include "absl/container/inlined_vector.h"
#include "suts/values/contents.h"
#include "suts/values/signature.h"

namespace setbve::inline values {

// Of one argument's content. A number in a list takes 16.
inline constexpr size_t kMaxContentBytes = 128 << 10;

using Items = absl::InlinedVector<Value, 24>;

// A forgotten value reads as the simplest. One that is not structured has no items.
Items ItemsOf(const Argument& argument, Value value);

// Mends the items to fit: it sorts a set, drops repeats and what is too much, and pads what is too
// short. Each item is within the range of its part.
Value Pack(const Argument& argument, std::span<const Value> items);
inline Value Pack(const Argument& argument, const Items& items) {
  return Pack(argument, std::span(items.data(), items.size()));
}

// The type of item `index`. Of the earlier items, only an either's first is looked at.
const Argument& PartOf(const Argument& argument, const Items& items, size_t index);

// For any type: zero, or empty, or as near to that as the ranges allow.
Value Simplest(const Argument& argument);

// The content of a str, as UTF-8, or of a bytes.
std::string_view TextOf(const Argument& argument, Value value);
Items ItemsOfText(const Argument& argument, std::string_view text);
// Gives what Pack gives for those items, and mostly without unpacking them.
Value PackText(const Argument& argument, std::string_view text);

// Replaces each forgotten value in a row of inputs by the simplest.
void Revive(const Signature& signature, std::span<Value> inputs);

// The value that has this content, which comes from a file. Nothing if it does not fit.
std::optional<Value> FromContent(const Argument& argument, std::string_view content);

// What a handle tells without its content.
struct HandleFacts {
  enum Class : uint8_t {
    kDigit = 1,
    kLetter = 2,
    kSpace = 4,
    kMark = 8,
    kControl = 16,
    kBeyondAscii = 32
  };

  explicit HandleFacts(Value handle)
      : complexity(static_cast<double>(High(handle) >> 38) / 16),
        classes(High(handle) >> 32 & 63),
        count(High(handle) >> 16 & 0xffff) {}

  double complexity;
  unsigned classes;  // Of the characters anywhere in it.
  size_t count;      // Of its items.
};

}  // namespace setbve::inline values
