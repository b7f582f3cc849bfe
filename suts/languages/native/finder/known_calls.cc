#include "suts/languages/native/finder/known_calls.h"

#include <cmath>
#include <memory>
#include <nlohmann/json.hpp>

namespace setbve::native::finder {
namespace {

using Json = nlohmann::json;  // Null stands for what is not known.

constexpr size_t kMostCallBytes = 2000;
constexpr int kDeepestValue = 32;

std::string Dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json Constant(CXCursor expression, CXType type) {
  const std::unique_ptr<void, void (*)(void*)> result(clang_Cursor_Evaluate(expression),
                                                      clang_EvalResult_dispose);
  const CXEvalResultKind kind = result ? clang_EvalResult_getKind(result.get()) : CXEval_UnExposed;
  if (kind == CXEval_StrLiteral) return clang_EvalResult_getAsStr(result.get());
  if (kind == CXEval_Float) {
    const double number = clang_EvalResult_getAsDouble(result.get());
    return std::isfinite(number) ? Json(number) : Json();
  }
  if (kind != CXEval_Int) return {};
  const int64_t number = clang_EvalResult_getAsLongLong(result.get());
  if (type.kind == CXType_Bool) return number != 0;
  if (type.kind == CXType_Enum) {
    for (const CXCursor member :
         ChildrenOf(clang_getTypeDeclaration(type), CXCursor_EnumConstantDecl)) {
      if (clang_getEnumConstantDeclValue(member) == number) return NameOf(member);
    }
  }
  const bool is_unsigned = clang_EvalResult_isUnsignedInt(result.get()) != 0;
  return is_unsigned ? Json(static_cast<uint64_t>(number)) : Json(number);
}

Json ValueOf(CXCursor expression, int depth);

// A struct's fields, or a container's items.
Json ValueOfList(CXCursor list, CXType type, int depth) {
  const CXCursor record = clang_getTypeDeclaration(type);
  std::vector<CXCursor> fields;
  if (type.kind == CXType_Record && !IsOfSystem(record)) {
    fields = ChildrenOf(record, CXCursor_FieldDecl);
  }
  Json value = fields.empty() ? Json::array() : Json::object();
  for (const CXCursor item : ChildrenOf(list)) {
    const Json part = ValueOf(item, depth);
    if (part.is_null() || (value.is_object() && value.size() == fields.size())) return {};
    if (value.is_array()) {
      value.push_back(part);
    } else {
      const std::vector<CXCursor> designators = ChildrenOf(item, CXCursor_MemberRef);
      value[NameOf(designators.empty() ? fields[value.size()] : designators[0])] = part;
    }
  }
  return value;
}

Json ValueOf(CXCursor expression, int depth) {
  if (clang_isExpression(expression.kind) == 0 || ++depth > kDeepestValue) return {};
  const CXType type = Bare(clang_getCursorType(expression));
  if (expression.kind == CXCursor_InitListExpr) return ValueOfList(expression, type, depth);
  if (Json constant = Constant(expression, type); !constant.is_null()) return constant;
  const CXCursor named = clang_getCursorReferenced(expression);
  if (expression.kind == CXCursor_DeclRefExpr) {
    return ValueOf(clang_Cursor_getVarDeclInitializer(named), depth);
  }
  if (expression.kind == CXCursor_CallExpr && named.kind == CXCursor_Constructor) {
    return ValueOf(clang_Cursor_getArgument(expression, 0), depth);
  }
  const std::vector<CXCursor> parts = ChildrenOf(expression);
  const bool is_wrapping =
      Is(expression, {CXCursor_UnexposedExpr, CXCursor_ParenExpr, CXCursor_CXXFunctionalCastExpr,
                      CXCursor_CompoundLiteralExpr});
  return is_wrapping && !parts.empty() ? ValueOf(parts.back(), depth) : Json();
}

}  // namespace

std::string KnownCall(CXCursor call) {
  Json values = Json::array();
  bool is_known = false;
  for (int place = 0; place < clang_Cursor_getNumArguments(call); ++place) {
    const Json value = ValueOf(clang_Cursor_getArgument(call, place), 0);
    values.push_back(value.is_null() ? "" : Dump(value));
    is_known |= !value.is_null();
  }
  const std::string text = Dump(values);
  return is_known && text.size() <= kMostCallBytes ? text : "";
}

}  // namespace setbve::native::finder
