#include "suts/languages/native/finder/reasons.h"

#include <array>
#include <string_view>

#include "suts/languages/native/finder/types.h"

namespace setbve::native::finder {
namespace {

constexpr int kDeepestType = 8;
constexpr std::array<std::string_view, 9> kUnmakeableOfSystem = {
    "_IO_FILE",       "__va_list_tag",  "function",       "basic_istream",    "basic_ostream",
    "basic_iostream", "basic_ifstream", "basic_ofstream", "__normal_iterator"};

bool IsInteger(CXType type) { return type.kind >= CXType_Char_U && type.kind <= CXType_Int128; }

bool IsUnmakeable(CXType type, int depth);

bool HasUnmakeableMember(CXCursor record, int depth) {
  return std::ranges::any_of(ChildrenOf(record), [&](CXCursor member) {
    if (member.kind != CXCursor_FieldDecl) {
      return member.kind == CXCursor_Constructor || clang_CXXMethod_isVirtual(member) != 0;
    }
    return clang_getCXXAccessSpecifier(member) > CX_CXXPublic ||
           IsUnmakeable(clang_getCursorType(member), depth + 1);
  });
}

bool IsUnmakeable(CXType type, int depth) {
  type = Bare(type);
  if (depth > kDeepestType) return false;
  if (type.kind == CXType_Pointer) return !IsChar(Bare(clang_getPointeeType(type)));
  if (IsArray(type)) return IsUnmakeable(clang_getArrayElementType(type), depth + 1);
  if (type.kind != CXType_Record) {
    return type.kind == CXType_FunctionProto || type.kind == CXType_FunctionNoProto ||
           type.kind == CXType_MemberPointer || type.kind == CXType_Void;
  }
  const CXCursor record = clang_getTypeDeclaration(type);
  if (IsOfSystem(record)) return std::ranges::count(kUnmakeableOfSystem, NameOf(record)) > 0;
  const bool is_opaque =
      clang_Type_getSizeOf(type) < 0 && clang_Type_getNumTemplateArguments(type) < 0;
  return is_opaque || record.kind == CXCursor_UnionDecl || HasUnmakeableMember(record, depth);
}

// It follows RoleOf in setbve/detail/parameters.h.
bool IsUnusable(CXCursor function, int place) {
  const auto type_at = [&](int i) {
    return clang_getCanonicalType(clang_getCursorType(clang_Cursor_getArgument(function, i)));
  };
  const CXType type = type_at(place);
  if (type.kind != CXType_Pointer && !IsArray(type)) return IsUnmakeable(type, 0);
  const CXType item = IsArray(type) ? clang_getArrayElementType(type) : clang_getPointeeType(type);
  if (IsChar(item)) return false;
  if (!IsInteger(type_at(place + 1))) {
    const bool is_number = item.kind >= CXType_Bool && item.kind <= CXType_LongDouble;
    const bool is_const =
        clang_isConstQualifiedType(item) != 0 || clang_isConstQualifiedType(type) != 0;
    const bool is_row = item.kind == CXType_UChar || (is_number && is_const);
    return is_row || IsUnmakeable(item, 0);
  }
  return item.kind != CXType_Void && IsUnmakeable(item, 0);
}

bool HasDefault(CXCursor parameter) {
  return clang_Cursor_isNull(clang_Cursor_getVarDeclInitializer(parameter)) == 0;
}

}  // namespace

std::string ReasonAgainst(CXCursor function) {
  const std::string name = NameOf(function);
  const CXCursor owner = clang_getCursorSemanticParent(function);
  if (name == "main") return "it is a program's main function";
  if (function.kind == CXCursor_Constructor) return "it is a constructor";
  if (!Is(function, {CXCursor_FunctionDecl, CXCursor_FunctionTemplate}) &&
      clang_CXXMethod_isStatic(function) == 0) {
    return "it is a method that needs an instance";
  }
  if (function.kind == CXCursor_FunctionTemplate ||
      Is(owner, {CXCursor_ClassTemplate, CXCursor_ClassTemplatePartialSpecialization}) ||
      clang_Cursor_isNull(clang_getSpecializedCursorTemplate(function)) == 0) {
    return "it is a template; give its types to `setbve run` with --args";
  }
  if (name.find_first_of(" \"!%&(*+,-/<=>[^|~") != std::string::npos) return "it is an operator";
  if (clang_getCXXAccessSpecifier(function) > CX_CXXPublic) return "it is private";
  const int count = clang_Cursor_getNumArguments(function);
  if (count <= 0) return "it has no parameters";
  if (clang_Cursor_isVariadic(function) != 0) return "it takes any number of arguments";
  for (int place = 0; place < count; ++place) {
    const CXCursor parameter = clang_Cursor_getArgument(function, place);
    if (place > 0 && HasDefault(parameter)) break;
    if (IsUnusable(function, place)) {
      const std::string label = NameOf(parameter);
      return "no value can be made for the parameter " +
             (label.empty() ? 'x' + std::to_string(place + 1) : label) + ", which is " +
             Text(clang_getTypeSpelling(clang_getCursorType(parameter)));
    }
  }
  return "";
}

std::string ReasonToOptIn(CXCursor function, bool is_in_header) {
  if (clang_getCursorLinkage(function) != CXLinkage_External && !is_in_header) {
    return "it is private to its file";
  }
  for (CXCursor scope = function; clang_isDeclaration(scope.kind) != 0;
       scope = clang_getCursorSemanticParent(scope)) {
    const std::string name = NameOf(scope);
    const bool is_inner = scope.kind == CXCursor_Namespace &&
                          (name == "detail" || name == "details" || name == "internal");
    if (is_inner || name.starts_with('_')) return "it is private";
  }
  return "";
}

}  // namespace setbve::native::finder
