#pragma once

#include <functional>
#include <ostream>

#include "archive/ranking/ranking.h"
#include "archive/run_info.h"
#include "engine/results/literals.h"
#include "engine/results/pair_json.h"

namespace setbve::inline results {

// Such as "tax.py:9: income <= high". A file in the working folder is named from there.
std::string PrintCondition(const Condition& condition, bool with_text = true);
Json ConditionJson(const Condition& condition);

// Lists the first `top` kinds, or else a screen of suspects and thresholds. `path` is the run's.
void PrintSummary(const RunInfo& info, const Archive& archive, std::optional<size_t> top,
                  std::ostream& out, std::string_view path = "RUN");

// `extend` may add to each pair's JSON.
Json KindsJson(const RunInfo& info, const Archive& archive, size_t top,
               const std::function<void(const Pair&, Json&)>& extend = nullptr);
Json OneSidedJson(const Archive& archive);

}  // namespace setbve::inline results
