// libclang's C interface, made convenient.
#pragma once

#include <clang-c/Index.h>

#include <algorithm>
#include <initializer_list>
#include <string>
#include <vector>

namespace setbve::finder {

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

// Without typedefs, and without a reference.
inline CXType Bare(CXType type) {
  return clang_getCanonicalType(clang_getNonReferenceType(clang_getCanonicalType(type)));
}

}  // namespace setbve::finder
