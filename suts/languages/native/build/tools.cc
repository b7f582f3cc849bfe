#include "suts/languages/native/build/tools.h"

#include "suts/base/cache.h"
#include "suts/base/error.h"
#include "suts/base/installed.h"
#include "suts/languages/native/build/compiler.h"

namespace setbve::native {
namespace {

void RequireNativeTools(const Dialect& dialect, const char* language) {
  std::vector<std::string> command = ShellWords(Compiler(dialect, "").command());
  command.insert(command.end(), {"-E", "-x", language, "/dev/null"});
  RequireProgram(command, ", or name another compiler in " + std::string(dialect.variable));
  if (!FindInstalled("setbve-worker")) {
    throw UsageError("setbve-worker is missing; keep it beside setbve, or install setbve again");
  }
  RequireCacheForLibraries();
}

}  // namespace

void RequireCTools(const SubjectSpec& /*spec*/) { RequireNativeTools(kCDialect, "c"); }

void RequireCppTools(const SubjectSpec& /*spec*/) { RequireNativeTools(kCppDialect, "c++"); }

}  // namespace setbve::native
