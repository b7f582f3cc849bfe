#include "suts/languages/native/build/finder_launch.h"

#include "suts/base/error.h"
#include "suts/base/installed.h"
#include "suts/languages/native/build/fitted_flags.h"
#include "suts/languages/native/build/layout.h"
#include "suts/languages/native/build/old_version.h"

namespace setbve::native {

Launch FinderLaunch() {
  const std::optional<std::string> finder = FindInstalled("setbve-finder");
  if (!finder) throw UsageError("setbve-finder is missing; install setbve again");
  return {{"env", "-uCPATH", "-uC_INCLUDE_PATH", "-uCPLUS_INCLUDE_PATH", *finder}};
}

std::vector<std::string> FlagsToRead(const SubjectSpec& spec, const std::string& file) {
  const Dialect& dialect = file.ends_with(".c") ? kCDialect : kCppDialect;
  const std::vector<std::string> own = OwnFlags(spec);
  const std::vector<CompileCommand> commands = FindCompileCommands(file, spec.copy).commands;
  const Layout layout(file, spec.copy, own);
  std::vector<std::string> flags =
      commands.empty()
          ? layout.IncludeFlags(file)
          : FlagsForCompiler(commands[0].is_c() ? kCDialect : kCppDialect,
                             ReadFlags(commands[0].words, commands[0].folder, spec.copy), own);
  std::ranges::copy(WholeOptions(own), std::back_inserter(flags));
  std::ranges::copy(SearchPathFlags(dialect, spec.copy), std::back_inserter(flags));
  // A header that ends in .h may turn out to be C.
  if (file.ends_with(".h")) {
    std::ranges::copy(SearchPathFlags(kCDialect, spec.copy), std::back_inserter(flags));
  }
  return FlagsForLibclang(dialect, std::move(flags), file, layout.top());
}

}  // namespace setbve::native
