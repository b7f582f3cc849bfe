#include <iostream>

#include "engine/cli/commands.h"
#include "suts/study/catalog.h"

namespace setbve {

int ListCommand() {
  for (const study::BuiltIn& subject : study::Catalog()) {
    std::cout << absl::StrFormat("%-18s %-30s %s\n", subject.name, subject.arguments,
                                 subject.description);
  }
  return 0;
}

}  // namespace setbve
