#include "engine/cli/commands.h"
#include "engine/cli/output.h"
#include "suts/study/catalog.h"

namespace setbve::cli {

int ListCommand() {
  for (const study::BuiltIn& subject : study::Catalog()) {
    Out() << absl::StrFormat("%-18s %-30s %s\n", subject.name, subject.arguments,
                             subject.description);
  }
  return 0;
}

}  // namespace setbve::cli
