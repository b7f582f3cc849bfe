#include "suts/languages/native/finder/unit.h"

#include <filesystem>
#include <memory>
#include <span>

#include "suts/base/hash.h"
#include "suts/languages/native/finder/known_calls.h"
#include "suts/languages/native/finder/reasons.h"

namespace setbve::native::finder {
namespace {

// The file's real path, and the line.
std::pair<std::string, uint32_t> PlaceOf(CXCursor cursor) {
  CXFile file = nullptr;
  unsigned line = 0;
  clang_getExpansionLocation(clang_getCursorLocation(cursor), &file, &line, nullptr, nullptr);
  return {Text(clang_File_tryGetRealPathName(file)), line};
}

// The identity of the Entity that a reference leads into.
std::string UsedBy(CXCursor reference) {
  CXCursor used = clang_getCursorReferenced(reference);
  if (clang_isDeclaration(used.kind) == 0 || IsScope(used) || IsOfSystem(used)) return "";
  if (Is(used, {CXCursor_FieldDecl, CXCursor_EnumConstantDecl})) {
    used = clang_getCursorSemanticParent(used);
  }
  const CXCursor pattern = clang_getSpecializedCursorTemplate(used);
  return IdentityOf(clang_Cursor_isNull(pattern) != 0 ? used : pattern);
}

class Reader {
 public:
  Reader(CXTranslationUnit translation, bool is_header)
      : translation_(translation), is_header_(is_header) {}

  std::map<std::string, std::vector<Entity>> Entities() && {
    Visit(clang_getTranslationUnitCursor(translation_));
    std::map<std::string, std::vector<Entity>> entities;
    for (const CXCursor cursor : definitions_) {
      entities[PlaceOf(cursor).first].push_back(Describe(cursor));
    }
    return entities;
  }

 private:
  void Visit(CXCursor scope) {
    for (const CXCursor child : ChildrenOf(scope)) {
      if (IsOfSystem(child)) continue;
      if (child.kind == CXCursor_MacroDefinition) macros_.emplace(NameOf(child), child);
      if (IsScope(child) || IsClass(child)) Visit(child);
      if (IsFunction(child)) overloads_[QualifiedName(child)].insert(IdentityOf(child));
      const bool is_defined =
          clang_isCursorDefinition(child) != 0 || child.kind == CXCursor_VarDecl;
      if (is_defined && !IsScope(child) &&
          !Is(child, {CXCursor_FieldDecl, CXCursor_CXXAccessSpecifier})) {
        definitions_.push_back(child);
      }
    }
  }

  // Its tokens, and those of each macro that they name.
  void AppendCode(CXCursor cursor, std::set<std::string>& expanded, std::string& code) const {
    CXToken* tokens = nullptr;
    unsigned count = 0;
    clang_tokenize(translation_, ExtentOf(cursor), &tokens, &count);
    for (const CXToken token : std::span(tokens, count)) {
      if (clang_getTokenKind(token) == CXToken_Comment) continue;
      const std::string word = Text(clang_getTokenSpelling(translation_, token));
      code.append(word) += ' ';
      auto [macro, end] = macros_.equal_range(word);
      if (macro == end || !expanded.insert(word).second) continue;
      for (; macro != end; ++macro) AppendCode(macro->second, expanded, code);
    }
    clang_disposeTokens(translation_, tokens, count);
  }

  // One that starts with a macro would otherwise start where that is defined.
  CXSourceRange ExtentOf(CXCursor cursor) const {
    const auto expanded = [&](CXSourceLocation location) {
      CXFile file = nullptr;
      unsigned offset = 0;
      clang_getExpansionLocation(location, &file, nullptr, nullptr, &offset);
      return file == nullptr ? location : clang_getLocationForOffset(translation_, file, offset);
    };
    const CXSourceRange extent = clang_getCursorExtent(cursor);
    return clang_getRange(expanded(clang_getRangeStart(extent)),
                          expanded(clang_getRangeEnd(extent)));
  }

  Entity Describe(CXCursor cursor) {
    std::set<std::string> expanded;
    std::string code;
    AppendCode(cursor, expanded, code);
    const std::string name = QualifiedName(cursor);
    Entity entity = {.identity = IdentityOf(cursor),
                     .name = name.empty() ? "(unnamed)" : name,
                     .line = PlaceOf(cursor).second,
                     .is_function = IsFunction(cursor),
                     .fingerprint = std::to_string(HashText(code))};
    for (const CXCursor part : DescendantsOf(cursor)) entity.uses.insert(UsedBy(part));
    entity.uses.erase("");
    if (!entity.is_function) return entity;
    entity.opt_in = ReasonToOptIn(cursor, is_header_);
    entity.reason = ReasonAgainst(cursor);
    if (entity.reason.empty() && overloads_[name].size() > 1) {
      entity.reason = "it is overloaded; give its types to `setbve run` with --args";
    }
    return entity;
  }

  CXTranslationUnit translation_;
  bool is_header_;
  std::vector<CXCursor> definitions_;
  std::multimap<std::string, CXCursor> macros_;
  std::map<std::string, std::set<std::string>> overloads_;
};

std::multimap<std::string, std::string> CallsIn(CXTranslationUnit translation) {
  std::multimap<std::string, std::string> calls;
  for (const CXCursor top : ChildrenOf(clang_getTranslationUnitCursor(translation))) {
    if (clang_isDeclaration(top.kind) == 0 || IsOfSystem(top)) continue;
    for (const CXCursor call : DescendantsOf(top)) {
      if (call.kind != CXCursor_CallExpr) continue;
      const std::string callee = UsedBy(call);
      const std::string known = callee.empty() ? "" : KnownCall(call);
      if (!known.empty()) calls.emplace(callee, known);
    }
  }
  return calls;
}

std::string FirstError(CXTranslationUnit translation) {
  if (translation == nullptr) return "libclang cannot read it";
  for (unsigned i = 0; i < clang_getNumDiagnostics(translation); ++i) {
    const std::unique_ptr<void, void (*)(void*)> fault(clang_getDiagnostic(translation, i),
                                                       clang_disposeDiagnostic);
    if (clang_getDiagnosticSeverity(fault.get()) >= CXDiagnostic_Error) {
      return Text(clang_formatDiagnostic(fault.get(), CXDiagnostic_DisplaySourceLocation));
    }
  }
  return "";
}

Translation Parse(CXIndex index, const Request& request, bool is_c, unsigned options) {
  std::vector<const char*> arguments = {"-Wno-everything", "-ferror-limit=0",
                                        is_c ? "-xc" : "-xc++",
                                        is_c ? "-std=gnu17" : "-std=gnu++20"};
  for (const std::string& flag : request.flags) {
    const bool is_foreign =
        flag.starts_with("-std=") && (flag.find("++") == std::string::npos) != is_c;
    if (!is_foreign) arguments.push_back(flag.c_str());
  }
  const std::string path = (request.path.starts_with('-') ? "./" : "") + request.path;
  return {clang_parseTranslationUnit(index, path.c_str(), arguments.data(),
                                     static_cast<int>(arguments.size()), nullptr, 0, options),
          clang_disposeTranslationUnit};
}

}  // namespace

Parsed::Parsed(const Request& request, Depth depth) {
  const std::string extension = std::filesystem::path(request.path).extension();
  const bool is_c = extension == ".c" || std::ranges::count(request.flags, "-xc") > 0;
  unsigned options =
      request.is_test ? CXTranslationUnit_KeepGoing : CXTranslationUnit_DetailedPreprocessingRecord;
  if (depth == Depth::kDeclarations) {
    options = CXTranslationUnit_KeepGoing | CXTranslationUnit_SkipFunctionBodies;
  }
  translation = Parse(index.get(), request, is_c, options);
  if (request.is_test) return;
  problem = FirstError(translation.get());
  if (problem.empty() || extension != ".h" || depth == Depth::kDeclarations) return;
  translation = Parse(index.get(), request, true, options);
  if (FirstError(translation.get()).empty()) problem.clear();
}

Unit ReadUnit(const Request& request) {
  const Parsed parsed(request);
  CXTranslationUnit translation = parsed.translation.get();
  if (request.is_test) return translation != nullptr ? Unit{.calls = CallsIn(translation)} : Unit();
  if (!parsed.problem.empty()) return {.problem = parsed.problem};
  const bool is_header = std::filesystem::path(request.path).extension().native().starts_with(".h");
  return {.entities = Reader(translation, is_header).Entities()};
}

}  // namespace setbve::native::finder
