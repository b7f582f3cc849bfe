#pragma once

#include <vector>

#include "archive/records/record.h"

namespace setbve::inline grid {

// The records with the highest scores in each validity group. The result does not depend on the
// order in which they are added. Not thread-safe: give each thread one, and add those up.
class Leaders {
 public:
  explicit Leaders(size_t per_group) : per_group_(per_group) {}

  void Add(const Record& record);
  void Add(const Leaders& other);

  // Best first.
  std::vector<OwnedRecord> Ranked(Validity group) const;

 private:
  size_t per_group_;
  std::array<std::vector<OwnedRecord>, 3> heaps_;  // Each has its worst record on top.
};

}  // namespace setbve::inline grid
