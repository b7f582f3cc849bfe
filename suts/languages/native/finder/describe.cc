#include "suts/languages/native/finder/describe.h"

#include "absl/strings/str_replace.h"
#include "suts/base/text.h"
#include "suts/languages/native/finder/exposure.h"
#include "suts/languages/native/finder/mirror.h"
#include "suts/languages/native/finder/types.h"

namespace setbve::native::finder {
namespace {

using Json = nlohmann::json;

// Only a literal is of use, so a default that comes from a macro is left as that.
std::string DefaultOf(CXCursor parameter) {
  const CXCursor value = clang_Cursor_getVarDeclInitializer(parameter);
  if (clang_Cursor_isNull(value) != 0) return "";
  CXFile file = nullptr;
  unsigned start = 0;
  unsigned end = 0;
  const CXSourceRange extent = clang_getCursorExtent(value);
  clang_getExpansionLocation(clang_getRangeEnd(extent), nullptr, nullptr, nullptr, &end);
  clang_getExpansionLocation(clang_getRangeStart(extent), &file, nullptr, nullptr, &start);
  if (file == nullptr) return "";
  size_t size = 0;
  const char* const text =
      clang_getFileContents(clang_Cursor_getTranslationUnit(value), file, &size);
  if (text == nullptr || start > end || end > size) return "";
  const std::string_view source(text + start, end - start);
  return std::string(Trim(source.substr(source.starts_with('=') ? 1 : 0)));
}

Json ParametersOf(CXCursor function) {
  std::vector<CXCursor> cursors(std::max(clang_Cursor_getNumArguments(function), 0));
  for (size_t i = 0; i < cursors.size(); ++i) cursors[i] = clang_Cursor_getArgument(function, i);
  // A template has them only as its children.
  if (cursors.empty()) cursors = ChildrenOf(function, CXCursor_ParmDecl);
  Json parameters = Json::array();
  for (const CXCursor parameter : cursors) {
    const std::string type = Text(clang_getTypeSpelling(clang_getCursorType(parameter)));
    parameters.push_back({{"name", NameOf(parameter)},
                          {"type", absl::StrReplaceAll(type, {{" *", "*"}, {" &", "&"}})},
                          {"default_value", DefaultOf(parameter)}});
  }
  return parameters;
}

// The C function that a variable of a shim points to.
Json PrototypeAt(CXCursor variable) {
  CXCursor function = variable;
  for (const CXCursor part : DescendantsOf(variable)) {
    const CXCursor named = clang_getCursorReferenced(part);
    if (named.kind == CXCursor_FunctionDecl) function = named;
  }
  const CXCursor definition = clang_getCursorDefinition(function);
  if (clang_Cursor_isNull(definition) == 0) function = definition;
  // The function's own type has the typedefs, which label the structs.
  const CXType pointed = clang_getPointeeType(Bare(clang_getCursorType(variable)));
  const CXType type =
      function.kind == CXCursor_FunctionDecl ? clang_getCursorType(function) : pointed;
  if (clang_getNumArgTypes(type) < 0 || clang_isInvalidDeclaration(function) != 0) return nullptr;
  Json prototype = DescribePrototype(type);
  prototype["parameters"] = ParametersOf(function);
  return prototype;
}

class FileWalk {
 public:
  void Visit(CXCursor scope) {
    for (const CXCursor child : ChildrenOf(scope)) {
      if (IsClass(child) || child.kind == CXCursor_EnumDecl) AddType(child);
      if (IsScope(child) || IsClass(child)) Visit(child);
      if (child.kind == CXCursor_VarDecl && NameOf(child).starts_with("setbve_c_function")) {
        all_["prototypes"][NameOf(child)] = PrototypeAt(child);
      }
      if (IsFunction(child) && !IsOfSystem(child)) AddFunction(child);
    }
  }

  Json& all() { return all_; }

 private:
  void AddType(CXCursor declaration) {
    const std::string members = MemberNames(declaration);
    if (members.empty()) return;
    all_["types"].emplace(KeyOf(declaration), LabelOf(declaration) + members);
  }

  void AddFunction(CXCursor function) {
    // A body is read only if the result's type depends on it, and may then define that type.
    for (const CXCursor part : DescendantsOf(function)) {
      if (IsClass(part) || part.kind == CXCursor_EnumDecl) AddType(part);
    }
    if (clang_Location_isFromMainFile(ExpandedPlace(function)) == 0) return;
    all_["functions"].push_back({{"name", QualifiedName(function)},
                                 {"parameters", ParametersOf(function)},
                                 {"classes", ClassesWithin(clang_getCursorResultType(function))}});
  }

  static CXSourceLocation ExpandedPlace(CXCursor cursor) {
    CXFile file = nullptr;
    unsigned offset = 0;
    clang_getExpansionLocation(clang_getCursorLocation(cursor), &file, nullptr, nullptr, &offset);
    return clang_getLocationForOffset(clang_Cursor_getTranslationUnit(cursor), file, offset);
  }

  Json all_ = {
      {"functions", Json::array()}, {"types", Json::object()}, {"prototypes", Json::object()}};
};

std::vector<std::string> FilesRead(CXTranslationUnit translation) {
  std::vector<std::string> files;
  const auto visit = [](CXFile file, CXSourceLocation* /*stack*/, unsigned /*depth*/,
                        CXClientData data) {
    static_cast<std::vector<std::string>*>(data)->push_back(Text(clang_getFileName(file)));
  };
  clang_getInclusions(translation, visit, &files);
  return files;
}

std::vector<std::string> FlagsToMend(const std::string& error) {
  // A header may count on the standard ones having come first, as they do in a shim.
  if (error.find("'std'") != std::string::npos) {
    return {"-includearray", "-includememory",  "-includeoptional", "-includesstream",
            "-includetuple", "-includevariant", "-includevector"};
  }
  // Newer compilers take C23 unless they are told otherwise.
  if (error.ends_with("unknown type name 'bool'")) return {"-std=gnu2x"};
  return {};
}

}  // namespace

Json DescribeFile(Request request) {
  Parsed parsed(request, Parsed::Depth::kDeclarations);
  if (const std::vector<std::string> more = FlagsToMend(parsed.problem); !more.empty()) {
    request.flags.insert(request.flags.end(), more.begin(), more.end());
    parsed.translation.reset();  // Before its index goes.
    parsed = Parsed(request, Parsed::Depth::kDeclarations);
  }
  FileWalk walk;
  walk.all()["problem"] = parsed.problem;
  if (parsed.translation == nullptr) return walk.all();
  walk.Visit(clang_getTranslationUnitCursor(parsed.translation.get()));
  walk.all()["files"] = FilesRead(parsed.translation.get());
  return walk.all();
}

}  // namespace setbve::native::finder
