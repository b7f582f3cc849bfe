#pragma once

#include <vector>

#include "archive/edges/wording.h"
#include "archive/records/pair.h"
#include "suts/base/hash.h"

namespace setbve::inline edges {

// The shapes of recent outcomes, so that a text is read once however many pairs it is in. Its size
// is fixed. One thread uses it at a time.
class ShapeTable {
 public:
  explicit ShapeTable(const Signature& signature)
      : signature_(signature), shapes_depend_on_inputs_(HasSequence(signature)) {}

  Shape Of(Input input, const Outcome& outcome) {
    const uint64_t key = HashOf(HashText(outcome.text) + static_cast<uint64_t>(outcome.sort) +
                                (shapes_depend_on_inputs_ ? 3 * HashInput(input) : 0));
    Entry& entry = entries_[key % kEntries];
    if (entry.key != key) entry = {key, ShapeOf(signature_, input, outcome)};
    return entry.shape;
  }

  std::array<Shape, 2> Of(const Pair& pair) {
    return {Of(pair.input(0), pair.outcomes[0]), Of(pair.input(1), pair.outcomes[1])};
  }

 private:
  static constexpr size_t kEntries = 2048;

  struct Entry {
    uint64_t key = 0;
    Shape shape;
  };

  const Signature& signature_;
  bool shapes_depend_on_inputs_;
  std::vector<Entry> entries_ = std::vector<Entry>(kEntries);
};

}  // namespace setbve::inline edges
