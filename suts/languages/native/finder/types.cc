#include "suts/languages/native/finder/types.h"

#include <set>

namespace setbve::native::finder {
namespace {

constexpr size_t kMostEnumerators = 1024;

bool IsUnnamed(CXCursor cursor) { return clang_Cursor_isAnonymous(cursor) != 0; }

std::string EnumeratorNames(CXCursor declaration) {
  const CXTypeKind kind = Bare(clang_getEnumDeclIntegerType(declaration)).kind;
  const bool is_unsigned = kind >= CXType_Bool && kind <= CXType_UInt128;
  std::string names;
  std::set<std::string> values;
  for (const CXCursor each : ChildrenOf(declaration, CXCursor_EnumConstantDecl)) {
    const std::string value = is_unsigned
                                  ? std::to_string(clang_getEnumConstantDeclUnsignedValue(each))
                                  : std::to_string(clang_getEnumConstantDeclValue(each));
    if (values.insert(value).second) names += '\t' + NameOf(each) + '=' + value;
  }
  return values.size() > kMostEnumerators ? "" : names;
}

}  // namespace

std::vector<CXCursor> FieldsOf(CXType record) {
  std::vector<CXCursor> fields;
  const auto visit = [](CXCursor field, CXClientData data) {
    static_cast<std::vector<CXCursor>*>(data)->push_back(field);
    return CXVisit_Continue;
  };
  clang_Type_visitFields(record, visit, &fields);
  return fields;
}

std::string KeyOf(CXCursor declaration) {
  if (clang_isDeclaration(declaration.kind) == 0) return "";
  const CXCursor parent = clang_getCursorSemanticParent(declaration);
  const std::string outer = KeyOf(parent);
  std::string name = IsUnnamed(declaration) ? "" : NameOf(declaration);
  if (name.empty() && !IsScope(declaration) && IsClass(parent)) {
    int number = 0;
    for (const CXCursor sibling : ChildrenOf(parent)) {
      number += static_cast<int>(!IsScope(sibling) && sibling.kind != CXCursor_FieldDecl &&
                                 IsUnnamed(sibling));
      if (clang_equalCursors(sibling, declaration) != 0) break;
    }
    name = "{unnamed type#" + std::to_string(number) + '}';
  }
  return outer + (outer.empty() || name.empty() ? "" : "::") + name;
}

std::string LabelOf(CXCursor declaration) {
  // The identity of a type that only a typedef names has an "A" after its kind, as in
  // "c:@SA@point".
  const std::string identity = IdentityOf(declaration);
  const std::string name = NameOf(declaration);
  return IsUnnamed(declaration) || identity.ends_with("A@" + name) ? "" : name;
}

std::string MemberNames(CXCursor declaration) {
  if (declaration.kind == CXCursor_EnumDecl) return EnumeratorNames(declaration);
  std::string names;
  for (const CXCursor field : ChildrenOf(declaration, CXCursor_FieldDecl)) {
    names += '\t' + NameOf(field);
  }
  return names;
}

}  // namespace setbve::native::finder
