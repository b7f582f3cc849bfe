// The command lines that repeat a run.
#pragma once

#include "archive/run_info.h"

namespace setbve::inline results {

// The command line with --seed, unless it has that already.
std::string WithSeed(std::string command, uint64_t seed);

// A function in a scan has a seed of its own, derived from the scan's, which is the one to give.
// So a scan records its command with that seed. Older releases did not, and it is then unknown.
struct Repetition {
  explicit Repetition(const Leg& leg);

  bool is_scan;
  std::string command;
  bool has_seed;
};

}  // namespace setbve::inline results
