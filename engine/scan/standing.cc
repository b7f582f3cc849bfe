#include "engine/scan/standing.h"

#include <nlohmann/json.hpp>

#include "suts/base/json_fields.h"

namespace setbve::inline archive {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Counts, pairs, seconds, calls, inserted, improved, rejected,
                                   no_room, lock_waits, faults)

}  // namespace setbve::inline archive

namespace setbve::scan {

// As node/project.js gives it. Scan folders store nothing but this text, so it must not change.
constexpr std::string_view kMinified = "it is minified";

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
SETBVE_JSON_FIELDS(Exclusion, path, reason)
SETBVE_JSON_FIELDS(Target, subject, source, line, reason, calls, options, fingerprint, layout,
                   examples, distance, is_only_loaded)
SETBVE_JSON_FIELDS(Project, targets, exclusions)
SETBVE_JSON_FIELDS(Highlight, file, line, why, calls, outcomes, rank)
SETBVE_JSON_FIELDS(Yield, highlights, suspects, thresholds, crashes, meets_change, pairs, calls,
                   search_seconds, cells, score_sum, kinds)
SETBVE_JSON_FIELDS(Work, counts, batches, batch_seconds, checkpoint_failures, last_save)
SETBVE_JSON_FIELDS(Standing, reason, setback, crashes, fingerprint, layout, slices, quiet_slices,
                   effort, last_discovery, yield)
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
  if (!standing.reason.empty() || IsExplored()) return standing.reason;
  return IsCurrent() ? "its turn was too short to try anything; give more --time"
                     : "it was not reached in the time; scan again to go on";
}

bool Function::IsMissed() const {
  if (target.reason == kMinified) return false;  // It is generated, so left out on purpose.
  if (!target.reason.empty()) return target.subject == target.source;
  return standing.reason.empty() ? !IsExplored() : standing.setback != Setback::kUnsuitable;
}

std::span<const Highlight> Function::Highlights() const {
  if (IsExplored()) return standing.yield.highlights;
  return standing.reason.empty() ? std::span<const Highlight>() : standing.crashes;
}

std::string Encode(const nlohmann::json& json) {
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

}  // namespace setbve::scan
