// What libclang knows of types.
#pragma once

#include "suts/languages/native/finder/cursor.h"

namespace setbve::native::finder {

inline bool IsChar(CXType type) { return type.kind == CXType_Char_S || type.kind == CXType_Char_U; }

inline bool IsArray(CXType type) {
  return type.kind == CXType_ConstantArray || type.kind == CXType_IncompleteArray ||
         type.kind == CXType_VariableArray;
}

// Also of an instance of a template, whose cursor has no children.
std::vector<CXCursor> FieldsOf(CXType record);

// As in TypeNames, in describe/type_names.h.
std::string KeyOf(CXCursor declaration);

// Its own name. A typedef gives it none.
std::string LabelOf(CXCursor declaration);

// A line of detail::TakeNames without its label: each field, or the first name of each value of an
// enum as in "kLb=1", after a tab.
std::string MemberNames(CXCursor declaration);

}  // namespace setbve::native::finder
