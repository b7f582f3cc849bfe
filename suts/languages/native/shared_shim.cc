#include "suts/languages/native/shared_shim.h"

#include "suts/base/cache.h"
#include "suts/languages/native/build/project.h"
#include "suts/languages/native/discover.h"
#include "suts/languages/native/shim/shim.h"

namespace setbve::native {

std::optional<Shim> SharedShim(const Dialect& dialect, const SubjectSpec& spec,
                               const Location& location, const FileDescription& description) {
  std::vector<std::string> callees = Discovered(spec).neighbours;
  const size_t place = std::ranges::find(callees, location.function) - callees.begin();
  if (callees.size() < 2 || place == callees.size()) return std::nullopt;
  const bool is_cpp = dialect.extension == kCppDialect.extension;
  std::vector<ExposedClass> classes;
  for (std::string& callee : callees) {
    if (!is_cpp) break;
    const DescribedFunction function = description.Find({}, callee);
    classes.insert(classes.end(), function.classes.begin(), function.classes.end());
    callee = NamedCallee(callee, HintsOf(function.parameters));
  }
  const std::string source = ShimMacros(location.container, ExposureMacro(classes)) +
                             (is_cpp ? CppShimOf(callees) : CShimOf(callees));
  const std::filesystem::path failure =
      CachePath(source + spec.cxxflags + ReadFile(location.container, 1 << 30), ".apart");
  if (std::filesystem::exists(failure)) return std::nullopt;
  const Compiler compiler(dialect, ProjectFlags(dialect, spec, location.container, source));
  if (!compiler.Build(source).library.empty()) return Shim{source, EntryAt(place)};
  WriteAtomically(failure, "");
  return std::nullopt;
}

}  // namespace setbve::native
