// libclang's C interface, made convenient.
#pragma once

#include <clang-c/Index.h>

#include <algorithm>
#include <initializer_list>
#include <string>
#include <vector>

namespace setbve::native::finder {

inline std::string Text(CXString owned) {
  const char* const characters = clang_getCString(owned);
  std::string text = characters == nullptr ? "" : characters;
  clang_disposeString(owned);
  return text;
}

inline std::string NameOf(CXCursor cursor) { return Text(clang_getCursorSpelling(cursor)); }

// The same for all declarations of one thing, in whichever file.
inline std::string IdentityOf(CXCursor cursor) { return Text(clang_getCursorUSR(cursor)); }

inline bool Is(CXCursor cursor, std::initializer_list<CXCursorKind> kinds) {
  return std::ranges::count(kinds, cursor.kind) > 0;
}

inline bool IsOfSystem(CXCursor cursor) {
  return clang_Location_isInSystemHeader(clang_getCursorLocation(cursor)) != 0;
}

inline std::vector<CXCursor> ChildrenOf(CXCursor parent, bool is_deep = false) {
  struct Walk {
    CXChildVisitResult onward;
    std::vector<CXCursor> children;
  } walk = {is_deep ? CXChildVisit_Recurse : CXChildVisit_Continue, {}};
  const auto visit = [](CXCursor child, CXCursor /*parent*/, CXClientData data) {
    static_cast<Walk*>(data)->children.push_back(child);
    return static_cast<Walk*>(data)->onward;
  };
  clang_visitChildren(parent, visit, &walk);
  return std::move(walk.children);
}

inline std::vector<CXCursor> DescendantsOf(CXCursor parent) { return ChildrenOf(parent, true); }

inline std::vector<CXCursor> ChildrenOf(CXCursor parent, CXCursorKind kind) {
  std::vector<CXCursor> children = ChildrenOf(parent);
  std::erase_if(children, [&](CXCursor child) { return child.kind != kind; });
  return children;
}

inline bool IsFunction(CXCursor cursor) {
  return Is(cursor, {CXCursor_FunctionDecl, CXCursor_FunctionTemplate, CXCursor_CXXMethod,
                     CXCursor_Constructor, CXCursor_Destructor, CXCursor_ConversionFunction});
}

inline bool IsClass(CXCursor cursor) {
  return Is(cursor, {CXCursor_StructDecl, CXCursor_ClassDecl, CXCursor_UnionDecl,
                     CXCursor_ClassTemplate, CXCursor_ClassTemplatePartialSpecialization});
}

inline bool IsScope(CXCursor cursor) {
  return Is(cursor, {CXCursor_Namespace, CXCursor_LinkageSpec, CXCursor_UnexposedDecl});
}

inline std::string QualifiedName(CXCursor cursor) {
  if (clang_isDeclaration(cursor.kind) == 0) return "";
  const std::string outer = QualifiedName(clang_getCursorSemanticParent(cursor));
  // The name of an unnamed type would hold its line.
  const std::string name = clang_Cursor_isAnonymous(cursor) != 0 ? "" : NameOf(cursor);
  return outer + (outer.empty() || name.empty() ? "" : "::") + name;
}

// Null unless the unit has read the file.
inline CXFile IncludedFile(CXTranslationUnit translation, const std::string& path) {
  struct Search {
    CXFile wanted;
    CXFile found;
  } search = {clang_getFile(translation, path.c_str()), nullptr};
  const auto visit = [](CXFile file, CXSourceLocation* /*stack*/, unsigned /*depth*/,
                        CXClientData data) {
    auto& [wanted, found] = *static_cast<Search*>(data);
    if (clang_File_isEqual(file, wanted) != 0) found = file;
  };
  clang_getInclusions(translation, visit, &search);
  return search.found;
}

// Without typedefs, and without a reference.
inline CXType Bare(CXType type) {
  if (type.kind == CXType_Invalid) return type;  // libclang 16 would crash.
  return clang_getCanonicalType(clang_getNonReferenceType(clang_getCanonicalType(type)));
}

}  // namespace setbve::native::finder
