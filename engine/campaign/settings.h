#pragma once

#include "engine/campaign/strategy.h"
#include "suts/subject/sut.h"

namespace setbve::inline campaign {

inline constexpr size_t kMaxThreads = 4096;

struct SearchSettings {
  Budget budget;
  double budget_spent = 0;  // Before this search begins.
  size_t threads = 1;
  uint64_t seed = 0;
  Strategy strategy = Strategy::kAuto;
  Selection selection = Selection::kUniform;
  Sampling sampling = Sampling::kCompatible;
  std::optional<PhaseSplit> split;  // The strategy's own by default.
  bool in_rounds = false;
  std::vector<Value> seeds;  // Inputs to start from, one after another.
};

struct CampaignSettings {
  SearchSettings search;
  std::optional<Descriptors> descriptors;
  Distance distance = Distance::kJaccard;
  std::string out;  // Named after the subject if empty.
  bool resume = false;
  bool force = false;
  std::optional<Seconds> until_quiet;
  Seconds checkpoint_every{30};
  Seconds longest_review{3};
  uint64_t max_memory = 0;
  size_t ranks = 1;
  std::string command;  // For the record.
};

}  // namespace setbve::inline campaign
