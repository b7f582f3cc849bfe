// LIBRARY.so:SYMBOL
#include <filesystem>

#include "absl/strings/str_join.h"
#include "suts/base/error.h"
#include "suts/languages/native/google_test.h"
#include "suts/languages/native/native.h"

namespace setbve::native {
namespace {

Subject LoadSymbol(const SubjectSpec& spec, const Location& location) {
  RequireFunction(location);
  if ((!spec.arguments && spec.recorded_arguments.empty()) || spec.returns.empty()) {
    throw UsageError(
        "a library does not record signatures; give one, as in --args f64 --returns i32");
  }
  if (spec.returns != "str" && spec.returns != "void") {
    About("--returns", [&] { ParseType(spec.returns); });
  }
  const std::string types = absl::StrJoin(
      ResolveSignature(spec, ""), ",", [](std::string* out, const Argument& argument) {
        if (!IsNumber(argument.type) && argument.type != Type::kStr) {
          throw UsageError(
              "a symbol takes only numbers and str, not %s; explore its header, with the library "
              "in --cxxflags",
              NameOf(argument.type));
        }
        *out += NameOf(argument.type);
      });
  // The loader looks in the working folder only for a name with a slash.
  const std::string library = std::filesystem::exists(location.container)
                                  ? std::filesystem::absolute(location.container).string()
                                  : location.container;
  return LoadNative(spec, location, {library, location.function, types, spec.returns});
}

Location LocateSymbol(std::string_view name, bool has_prefix) {
  return SplitName(name, name.find(':'), has_prefix, ".$");
}

}  // namespace

extern constinit const Language kSharedLibrary = {.extensions = ".so",
                                                  .locate = LocateSymbol,
                                                  .load = LoadSymbol,
                                                  .can_run_in_process = true,
                                                  .test_format = "gtest",
                                                  .write_test = WriteGoogleTest,
                                                  .literal = CppLiteral};

}  // namespace setbve::native
