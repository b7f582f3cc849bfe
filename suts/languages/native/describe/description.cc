#include "suts/languages/native/describe/description.h"

#include <fstream>
#include <nlohmann/json.hpp>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "suts/base/cache.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/native/build/finder_launch.h"
#include "suts/languages/native/build/fitted_flags.h"

namespace setbve::native {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(DeclaredParameter, name, type, default_value)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ExposedClass, key, names, arguments)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(DescribedFunction, name, parameters, classes)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(FileDescription, functions, types)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(CPrototype, types, returns, mirror, names, parameters)

namespace {

// GCC's C has these types built in, and libclang 16 does not.
constexpr std::string_view kTypesOfGcc =
    "-D_Float32=float -D_Float64=double -D_Float32x=double -D_Float64x=__float128 "
    "-D_Float128=__float128";

// Not an object if the finder fails.
nlohmann::json AskFinder(const std::string& file, const std::vector<std::string>& flags) {
  Launch finder = FinderLaunch();
  finder.command.insert(finder.command.end(), {"--describe", file});
  finder.command.insert(finder.command.end(), flags.begin(), flags.end());
  return nlohmann::json::parse(RunToEnd(finder).output, nullptr, false);
}

// Another build of the finder may describe otherwise.
std::string FinderVersion() {
  const auto built = std::filesystem::last_write_time(FinderLaunch().command.back());
  return absl::StrFormat("-DSETBVE_FINDER=%d", built.time_since_epoch().count());
}

nlohmann::json ReadDescription(const Compilation& kept) {
  return nlohmann::json::parse(std::ifstream(kept.library), nullptr, false);
}

std::string_view LastName(std::string_view qualified) {
  return qualified.substr(qualified.rfind(':') + 1);
}

}  // namespace

DescribedFunction FileDescription::Find(const SubjectSpec& spec, std::string_view function) const {
  const std::string wanted = WithoutBrackets(function.substr(function.starts_with("::") ? 2 : 0));
  const std::string arguments = spec.arguments.value_or(spec.recorded_arguments);
  const std::vector<std::string> words = absl::StrSplit(arguments, absl::ByAnyChar(" ,:=[]"));
  const auto is_given = [&](const DeclaredParameter& parameter) {
    return !parameter.name.empty() && std::ranges::count(words, parameter.name) > 0;
  };
  DescribedFunction best;
  std::tuple<bool, bool, ptrdiff_t, bool> best_fit = {false, false, -1, false};
  for (const DescribedFunction& each : functions) {
    // An inline namespace, an alias or a `using` may give it other scopes.
    if (LastName(each.name) != LastName(wanted)) continue;
    const std::tuple fit = {
        each.name == wanted, !NameList(each.parameters).empty(),
        std::ranges::count_if(each.parameters, is_given),
        !arguments.empty() && each.parameters.size() == SplitOutsideBrackets(arguments).size()};
    if (fit > best_fit) std::tie(best, best_fit) = std::tie(each, fit);
  }
  return best;
}

FileDescription DescribeSource(const SubjectSpec& spec, const std::string& file) {
  const std::string path = std::filesystem::absolute(file);
  const std::vector<std::string> flags = FlagsToRead(spec, file);
  nlohmann::json answer;
  const auto make = [&](const std::vector<std::string>& /*arguments*/, const std::string& draft) {
    answer = AskFinder(path, flags);
    // Nothing would tell when a header that is missing has appeared.
    if (!answer.contains("files") || absl::StrContains(answer.value("problem", ""), "not found")) {
      return Finished();
    }
    std::ofstream(draft) << answer;
    Finished finished = {.succeeded = true};
    for (const std::string read : answer["files"]) {
      finished.output += absl::StrReplaceAll(read, {{" ", "\\ "}, {"$", "$$"}}) + '\n';
    }
    return finished;
  };
  const Compilation kept =
      Compiler(kCppDialect, ShellLine(flags)).Build("// " + path, FinderVersion(), make, ".json");
  if (!kept.library.empty()) answer = ReadDescription(kept);
  if (answer.is_object()) return answer.get<FileDescription>();
  Warn("libclang cannot read " + Quoted(file) + ", so parameters and fields go without names");
  return {};
}

// libclang reads what the compiler has preprocessed, so no macro can make the two disagree.
CPrototype DescribeCShim(const Compiler& compiler, const std::string& shim,
                         const std::string& entry, const Location& location) {
  const auto make = [&](std::vector<std::string> arguments, const std::string& draft) {
    const auto others = std::ranges::find_if(arguments, IsSourceFile) + 1;
    arguments.erase(std::remove_if(others, arguments.end(), IsSourceFile), arguments.end());
    std::vector<std::string> flags = FlagsAfterPreprocessing(arguments);
    arguments.insert(arguments.end(), {"-E", "-MD", "-MF", "-", "-o", draft});
    Finished finished = compiler.Run(arguments);
    for (const std::string_view flag : Words(kTypesOfGcc)) flags.emplace_back(flag);
    flags.insert(flags.end(), {"-xc", "-undef"});
    const nlohmann::json answer = AskFinder(draft, flags);
    std::ofstream(draft) << answer;
    finished.succeeded = finished.succeeded && answer.is_object();
    return finished;
  };
  const nlohmann::json answer =
      ReadDescription(compiler.Build(shim, FinderVersion(), make, ".json"));
  const nlohmann::json::json_pointer place("/prototypes/setbve_c_function" + entry);
  if (!answer.contains(place) || answer[place].is_null()) {
    throw UsageError("%s is not a function, or libclang cannot read its types; explore a wrapper",
                     Quoted(location.function));
  }
  return answer[place].get<CPrototype>();
}

bool NativeDeclaresNumbers(const SubjectSpec& spec, const Location& location) {
  return std::ranges::none_of(
      DescribeSource(spec, location.container).Find(spec, location.function).parameters,
      [](const DeclaredParameter& parameter) {
        return absl::StrContains(parameter.type, "string") ||
               parameter.type.find_first_of("*[<") != std::string::npos;
      });
}

}  // namespace setbve::native
