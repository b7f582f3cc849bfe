#include "engine/scan/standing.h"

#include <nlohmann/json.hpp>

// As the library's own macro, but for functions that a header declares. A missing field keeps its
// default, so later releases can add some.
#define SETBVE_JSON_FIELDS(Type, ...)                                                       \
  void to_json(nlohmann::json& nlohmann_json_j, const Type& nlohmann_json_t) {              \
    NLOHMANN_JSON_EXPAND(NLOHMANN_JSON_PASTE(NLOHMANN_JSON_TO, __VA_ARGS__))                \
  }                                                                                         \
  void from_json(const nlohmann::json& nlohmann_json_j, Type& nlohmann_json_t) {            \
    const Type nlohmann_json_default_obj;                                                   \
    NLOHMANN_JSON_EXPAND(NLOHMANN_JSON_PASTE(NLOHMANN_JSON_FROM_WITH_DEFAULT, __VA_ARGS__)) \
  }

namespace setbve {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Counts, pairs, seconds, calls, inserted, improved, rejected,
                                   no_room, lock_waits, faults)

namespace scan {

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
SETBVE_JSON_FIELDS(Exclusion, path, reason)
SETBVE_JSON_FIELDS(Target, subject, source, line, reason, calls, options, fingerprint, layout,
                   examples)
SETBVE_JSON_FIELDS(Project, targets, exclusions)
SETBVE_JSON_FIELDS(Highlight, file, line, why, calls, outcomes, rank)
SETBVE_JSON_FIELDS(Yield, highlights, suspects, thresholds, crashes, pairs, calls, search_seconds,
                   cells, score_sum, kinds)
SETBVE_JSON_FIELDS(Work, counts, batches, batch_seconds, checkpoint_failures, last_save)
SETBVE_JSON_FIELDS(Standing, reason, fingerprint, layout, slices, quiet_slices, effort,
                   last_discovery, yield)
SETBVE_JSON_FIELDS(Function, target, standing, run)
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

void Work::Add(const Work& other) {
  counts.Add(other.counts);
  std::ranges::transform(batches, other.batches, batches.begin(), std::plus());
  last_save = std::max(last_save, other.last_save);
  batch_seconds += other.batch_seconds;
  checkpoint_failures += other.checkpoint_failures;
}

std::string Function::WhySkipped() const {
  if (!target.reason.empty()) return target.reason;
  if (!standing.reason.empty() || IsCurrent()) return standing.reason;
  return "it was not reached in the time; scan again to go on";
}

std::string Encode(const nlohmann::json& json) {
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

}  // namespace scan
}  // namespace setbve
