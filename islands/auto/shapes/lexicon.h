#pragma once

#include "absl/container/flat_hash_set.h"
#include "islands/emitter.h"
#include "suts/values/leaves.h"
#include "suts/values/variation.h"

namespace setbve::inline auto_strategy {

// The pieces of text that an island has reason to try: from the seeds, from the subject's source,
// and from its outcomes.
class Lexicon {
 public:
  explicit Lexicon(const IslandContext& context);

  // Takes up the words of an outcome that were not in its input.
  void Hear(Input input, const Outcome& outcome);

  // Valid until the next call. It may be empty.
  Vocabulary Draw();

 private:
  struct Source {
    void Add(std::string_view word, size_t most);

    std::vector<std::string> words;
    absl::flat_hash_set<uint64_t> known;
  };

  IslandContext context_;
  Source seeds_;
  Source outcomes_;
  std::vector<std::string> code_;
  uint64_t draws_ = 0;
  uint64_t next_reading_ = 0;  // The watcher adds words as it goes.
};

}  // namespace setbve::inline auto_strategy
