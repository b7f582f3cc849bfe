#pragma once

#include <map>

#include "archive/grid/grid.h"
#include "suts/subject/subject_spec.h"

namespace setbve {

inline OwnedPair MakePair(std::vector<Value> values, std::string_view first = "a",
                          std::string_view second = "b") {
  const auto outcome = [](std::string_view text) {
    return Outcome{text, text.ends_with(')') ? Sort::kError : Sort::kString};
  };
  return OwnedPair({values, {outcome(first), outcome(second)}});
}

// Few keys and few scores, so that offers collide and tie.
inline std::vector<OwnedRecord> RandomRecords(size_t count, size_t keys, uint64_t seed) {
  Random random(seed);
  std::vector<OwnedRecord> records;
  for (size_t i = 0; i < count; ++i) {
    const OwnedPair pair =
        MakePair({static_cast<Value>(random.WideBits()) >> random.Below(128), 7},
                 std::string(random.Below(300), 'x'), random.Coin() ? "E()" : "");
    records.emplace_back(
        Record{HashOf(random.Below(keys)), static_cast<double>(random.Below(8)), pair.View()});
  }
  return records;
}

inline std::map<Key, std::pair<double, OwnedPair>> Contents(const Grid& grid) {
  std::map<Key, std::pair<double, OwnedPair>> contents;
  grid.ForEach([&](const Record& record) {
    contents[record.key] = {record.score, OwnedPair(record.pair)};
  });
  return contents;
}

}  // namespace setbve
