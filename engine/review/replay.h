// Asking a subject again what an archive has on record.
#pragma once

#include "archive/archive.h"
#include "archive/run_info.h"
#include "suts/subject/sut.h"

namespace setbve::inline review {

// Calls the subject on a sample of the archive's inputs, and describes the first that it now
// answers differently. An answer that varies from call to call is no sign of a change.
std::optional<std::string> FirstChangedAnswer(const Subject& subject, const Archive& archive);

// Asks again, briefly, about the inputs that tests and baselines would hold. Adds those that get
// another answer to `info.unsteady`, and warns of the first. If there are any, it also marks the
// edges that do not repeat; see results/run_kinds.h. Returns how many calls it made.
uint64_t AuditSteadiness(const Subject& subject, const Archive& archive, RunInfo& info,
                         Seconds limit);

}  // namespace setbve::inline review
