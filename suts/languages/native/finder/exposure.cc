#include "suts/languages/native/finder/exposure.h"

#include <set>

#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "suts/languages/native/finder/types.h"
#include "suts/values/signature.h"

namespace setbve::native::finder {
namespace {

constexpr size_t kMostClasses = 32;

// Empty if it has no name that holds at the end of the file.
std::string GlobalName(CXType type) {
  for (CXCursor scope = clang_getTypeDeclaration(type); clang_isDeclaration(scope.kind) != 0;
       scope = clang_getCursorSemanticParent(scope)) {
    if (IsFunction(scope)) return "";
  }
  std::string name =
      absl::StrReplaceAll(Text(clang_getTypeSpelling(clang_getUnqualifiedType(type))),
                          {{"(anonymous namespace)::", ""}});
  const bool is_unnamed =
      std::ranges::any_of(std::array{"(unnamed", "(anonymous", "(lambda"},
                          [&](const char* mark) { return name.find(mark) != std::string::npos; });
  return is_unnamed ? "" : name;
}

// Those of an instance are read from its template, so one that depends on its arguments is missed.
std::vector<CXType> BasesOf(CXCursor record) {
  const CXCursor pattern = clang_getSpecializedCursorTemplate(record);
  const bool is_instance = clang_Cursor_isNull(pattern) == 0 && ChildrenOf(record).empty();
  std::vector<CXType> bases;
  for (const CXCursor base :
       ChildrenOf(is_instance ? pattern : record, CXCursor_CXXBaseSpecifier)) {
    const CXType type = Bare(clang_getCursorType(base));
    if (type.kind == CXType_Record && clang_Type_getSizeOf(type) > 0) bases.push_back(type);
  }
  return bases;
}

bool HasData(CXType record) {
  return !FieldsOf(record).empty() ||
         std::ranges::any_of(BasesOf(clang_getTypeDeclaration(record)), HasData);
}

// An argument of Expose in shim.cc.
std::string MemberArgument(const std::string& owner, CXCursor field) {
  const CXType type = clang_getCanonicalType(clang_getCursorType(field));
  if (clang_Cursor_isBitField(field) != 0) {
    return absl::StrFormat("SETBVE_BITS(%d, %d)", clang_Cursor_getOffsetOfField(field),
                           clang_getFieldDeclBitWidth(field));
  }
  const bool is_reference =
      type.kind == CXType_LValueReference || type.kind == CXType_RValueReference;
  return is_reference ? "nullptr" : '&' + owner + "::" + NameOf(field);
}

class ClassWalk {
 public:
  void Visit(CXType type) {
    type = Bare(type);
    if (type.kind == CXType_Pointer) return Visit(clang_getPointeeType(type));
    if (IsArray(type)) return Visit(clang_getArrayElementType(type));
    if (type.kind != CXType_Record || classes_.size() == kMostClasses) return;
    const std::string name = GlobalName(type);
    if (!seen_.insert(Text(clang_getTypeSpelling(clang_getUnqualifiedType(type)))).second) return;
    const CXCursor record = clang_getTypeDeclaration(type);
    // The system's classes are known by what they can do, but for times, which do not print.
    if (!IsOfSystem(record) || name.starts_with("std::chrono::")) {
      if (record.kind != CXCursor_UnionDecl && HasData(type)) VisitMembers(type, name);
    }
    for (int i = 0; i < clang_Type_getNumTemplateArguments(type); ++i) {
      Visit(clang_Type_getTemplateArgumentAsType(type, i));
    }
  }

  const nlohmann::json& classes() const { return classes_; }

 private:
  void VisitMembers(CXType type, const std::string& name) {
    const CXCursor record = clang_getTypeDeclaration(type);
    std::string arguments = name;
    std::string names = LabelOf(record);
    std::vector<CXType> parts;
    for (const CXType base : BasesOf(record)) {
      if (!HasData(base) || GlobalName(base).empty()) continue;
      arguments += ", static_cast<" + GlobalName(base) + "*>(nullptr)";
      names += '\t' + NameOf(clang_getTypeDeclaration(base));
      parts.push_back(base);
    }
    for (const CXCursor field : FieldsOf(type)) {
      const bool is_anonymous = !IsArgumentName(NameOf(field));
      if (is_anonymous && clang_Cursor_isBitField(field) != 0) continue;
      arguments += ", " + (is_anonymous ? "nullptr" : MemberArgument(name, field));
      names += '\t' + (is_anonymous ? "_" : NameOf(field));
      parts.push_back(clang_getCursorType(field));
    }
    if (!name.empty() && !parts.empty()) {
      classes_.push_back({{"key", KeyOf(record)}, {"names", names}, {"arguments", arguments}});
    }
    for (const CXType part : parts) Visit(part);
  }

  std::set<std::string> seen_;
  nlohmann::json classes_ = nlohmann::json::array();
};

}  // namespace

nlohmann::json ClassesWithin(CXType result) {
  ClassWalk walk;
  walk.Visit(result);
  return walk.classes();
}

}  // namespace setbve::native::finder
