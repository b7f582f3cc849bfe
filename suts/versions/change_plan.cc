#include "suts/versions/change_plan.h"

#include "suts/base/json_fields.h"

namespace setbve::inline versions {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SourceChange::Proof, mark, earlier, is_default)
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
SETBVE_JSON_FIELDS(SourceChange, file, lines, deleted_lines, counts, is_data, proofs, why_not_run,
                   subjects)
SETBVE_JSON_FIELDS(ChangePlan, baseline, changes, marked, moved, changed_defaults, digest)
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

}  // namespace setbve::inline versions
