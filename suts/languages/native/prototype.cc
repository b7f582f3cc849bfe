#include "suts/languages/native/prototype.h"

#include "absl/strings/str_join.h"
#include "suts/base/cache.h"
#include "suts/base/text.h"
#include "suts/languages/native/native.h"

namespace setbve {
namespace {

// From lines such as: /* a.c:3:NF */ static int *f (long int a); /* (a) long int a; */
std::optional<Prototype> FromGccListing(std::string_view listing, const std::string& function) {
  std::optional<Prototype> prototype;
  for (std::string_view line : Split(listing, '\n')) {
    const size_t start = line.find("*/ ");
    if (start == std::string_view::npos) continue;
    const bool is_definition = line.substr(0, start).ends_with("F ");
    line = line.substr(0, line.find(");")).substr(std::min(line.size(), start + 3));
    const size_t open = line.find(" (");
    const std::string_view head = line.substr(0, open);
    if (open == std::string_view::npos || head.substr(head.find_last_of(" *") + 1) != function) {
      continue;
    }
    const std::string_view parameters = line.substr(open + 2);
    const size_t after_linkage = head.find(' ') + 1;
    prototype = {
        std::string(head.substr(after_linkage, head.size() - function.size() - after_linkage)),
        {},
        is_definition ? ParameterNames(parameters) : ""};
    for (const std::string_view parameter : Split(parameters, ',')) {
      const bool plain =
          parameter.find_first_of("(*[./") == std::string_view::npos && parameter != "void";
      prototype->types.emplace_back(
          !plain ? "void*"
                 : parameter.substr(0, is_definition ? parameter.rfind(' ') : parameter.size()));
    }
    if (is_definition) break;
  }
  return prototype;
}

// From lines such as these, of which the last declaration counts:
//   Dumping f:
//   FunctionDecl 0x1 <a.c:3:1, col:30> col:13 used f 'int *(long)' static
//   |-ParmVarDecl 0x2 <col:16, col:21> col:21 used a 'long'
std::optional<Prototype> FromClangDump(std::string_view dump, const std::string& function) {
  std::optional<Prototype> prototype;
  std::vector<std::string> parameters;
  bool is_wanted = false;
  for (const std::string_view line : Split(dump, '\n')) {
    if (line.starts_with("Dumping ")) is_wanted = false;
    const size_t quote = line.find(" '", line.rfind("> ") + 1);
    if (quote == std::string_view::npos) continue;
    const std::string name(Words(line.substr(0, quote)).back());
    const std::string type(Split(line.substr(quote + 2), '\'').front());
    if (line.starts_with("FunctionDecl ") && name == function) {
      is_wanted = true;
      prototype = {type.substr(0, type.find('('))};
      parameters.clear();
      if (type.find("...") != std::string::npos) prototype->types.emplace_back("void*");
    } else if (is_wanted && prototype && line.substr(1).starts_with("-ParmVarDecl ")) {
      prototype->types.push_back(type.find_first_of("(*[") == std::string::npos ? type : "void*");
      parameters.push_back("int " + name);
    }
  }
  if (prototype) prototype->names = ParameterNames(absl::StrJoin(parameters, ","));
  if (prototype && prototype->types.empty()) prototype->types = {"void*"};
  return prototype;
}

}  // namespace

Prototype FindPrototype(const Compiler& compiler, const Location& location) {
  const auto check = [&](const std::vector<std::string>& options) {
    const Finished finished = compiler.Check(location.container, options);
    if (!finished.succeeded) ThrowCompilerErrors(finished.errors);
    return finished.output;
  };
  std::optional<Prototype> prototype;
  if (compiler.IsClang()) {
    prototype = FromClangDump(
        check({"-Xclang", "-ast-dump", "-Xclang", "-ast-dump-filter=" + location.function}),
        location.function);
  } else {
    const Draft listing(CachePath(location.container, ""));
    check({"-aux-info", listing.name()});
    prototype = FromGccListing(ReadFile(listing.name(), 1 << 26), location.function);
  }
  if (!prototype) ThrowMissingFunction(location);
  return *prototype;
}

}  // namespace setbve
