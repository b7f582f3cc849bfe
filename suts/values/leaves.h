// The numbers and the texts in an input, at any depth.
#pragma once

#include "absl/functional/function_ref.h"
#include "suts/values/items.h"

namespace setbve::inline values {

constexpr bool IsSequenceType(Type type) { return type >= Type::kStr && type <= Type::kMap; }
constexpr bool IsMoment(Type type) { return type == Type::kDate || type == Type::kDatetime; }

// Whether any argument is or holds a text or a collection, which an outcome may repeat.
inline bool HasSequence(const Signature& signature) {
  return std::ranges::any_of(signature, [](const Argument& argument) {
    return IsStructured(argument.type) && argument.Has(IsSequenceType);
  });
}

// A leaf is a text, or a value that is not structured.
using LeafVisitor = absl::FunctionRef<void(const Argument&, Value)>;
void ForEachLeaf(const Argument& argument, Value value, LeafVisitor visit);
void ForEachLeaf(const Signature& signature, Input input, LeafVisitor visit);

// Valid until this thread's nursery is next swept.
using InputTexts = absl::InlinedVector<std::string_view, 4>;
InputTexts TextsIn(const Signature& signature, Input input);

}  // namespace setbve::inline values
