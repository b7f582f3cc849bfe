#include "suts/subjects.h"

#include "suts/error.h"
#include "suts/study/catalog.h"
#include "suts/text.h"

namespace setbve {

Subject LoadSubject(const SubjectSpec& spec) {
  std::optional<Subject> subject = study::FindBuiltIn(spec.name);
  if (!subject) throw UsageError("%s is not a subject; see `setbve list`", Quoted(spec.name));
  if (spec.arguments) {
    subject->signature =
        About("--args", [&] { return ParseSignature(*spec.arguments, subject->signature); });
  }
  return *subject;
}

}  // namespace setbve
