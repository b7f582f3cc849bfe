#include "suts/languages/definition.h"

#include <nlohmann/json.hpp>

#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SourceFile, path, is_test)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Definition, file, name, line, is_function, reason,
                                                opt_in, fingerprint, uses, calls, options)

std::vector<Definition> DiscoverWith(Launch script, std::span<const SourceFile> files,
                                     const Deadline& deadline) {
  const FileDescriptor input = MemoryFile(nlohmann::json(files).dump());
  script.files[STDIN_FILENO] = input.get();
  const Finished finished = RunToEnd(script, deadline);
  const auto answer = nlohmann::json::parse(finished.output, nullptr, /*allow_exceptions=*/false);
  if (!finished.succeeded || !answer.is_array()) {
    throw UsageError("%s could not read the source: %s", Quoted(script.command.front()),
                     Quoted(Split(Trim(finished.errors), '\n').back()));
  }
  return answer;
}

}  // namespace setbve
