// Asking a subject again what an archive has on record.
#pragma once

#include "archive/archive.h"
#include "suts/sut.h"

namespace setbve {

// Calls the subject on a sample of the archive's inputs, and describes the first that it now
// answers differently. An answer that varies from call to call is no sign of a change.
std::optional<std::string> FirstChangedAnswer(const Subject& subject, const Archive& archive);

}  // namespace setbve
