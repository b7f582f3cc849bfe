#include "suts/values/leaves.h"

namespace setbve::inline values {

void ForEachLeaf(const Argument& argument, Value value, LeafVisitor visit) {
  if (!IsStructured(argument.type) || IsText(argument.type)) return visit(argument, value);
  const Items items = ItemsOf(argument, value);
  for (size_t i = argument.type == Type::kEither ? 1 : 0; i < items.size(); ++i) {
    ForEachLeaf(PartOf(argument, items, i), items[i], visit);
  }
}

void ForEachLeaf(const Signature& signature, Input input, LeafVisitor visit) {
  for (size_t i = 0; i < signature.size(); ++i) ForEachLeaf(signature[i], input[i], visit);
}

InputTexts TextsIn(const Signature& signature, Input input) {
  InputTexts texts;
  for (size_t i = 0; i < signature.size(); ++i) {
    if (!signature[i].Has(IsText)) continue;
    ForEachLeaf(signature[i], input[i], [&](const Argument& leaf, Value value) {
      if (IsText(leaf.type)) texts.push_back(TextOf(leaf, value));
    });
  }
  return texts;
}

}  // namespace setbve::inline values
