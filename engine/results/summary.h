#pragma once

#include <ostream>

#include "archive/kinds/ranking.h"
#include "archive/run_info.h"
#include "engine/results/pair_json.h"

namespace setbve {

// Both inputs at once, such as (28|29, 2, 1).
std::string PrintInputs(const Signature& signature, const Pair& pair);

// A call as the subject's language would write it, such as price(0, True).
std::string PrintCall(const RunInfo& info, Input input);

// Such as "tax.py:9: income <= high". A file in the working folder is named from there.
std::string PrintCondition(const Condition& condition, bool with_text = true);
Json ConditionJson(const Condition& condition);

// Lists the first `top` kinds, or else a screen of suspects and thresholds. `path` is the run's.
void PrintSummary(const RunInfo& info, const Archive& archive, std::optional<size_t> top,
                  std::ostream& out, std::string_view path = "RUN");

Json KindsJson(const RunInfo& info, const Archive& archive, size_t top);
Json OneSidedJson(const Archive& archive);

// One argument of such a call.
std::string PrintLiteral(const RunInfo& info, size_t position, Value value);

}  // namespace setbve
