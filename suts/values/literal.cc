#include "suts/values/literal.h"

#include "absl/strings/str_join.h"
#include "suts/values/items.h"

namespace setbve::inline values {

std::string Spell(const Spelling& spelling, const Argument& argument, Value value, bool is_key) {
  const Type type = argument.type;
  if (!IsStructured(type) || IsText(type)) return spelling.leaf(argument, value);
  const Items items = ItemsOf(argument, value);
  if (type == Type::kOptional || type == Type::kEither) {
    if (items.empty()) return spelling.leaf(argument, value);
    return Spell(spelling, PartOf(argument, items, items.size() - 1), items.back(), is_key);
  }
  std::vector<std::string> texts;
  for (size_t i = 0; i < items.size(); ++i) {
    const Argument& part = PartOf(argument, items, i);
    if (type == Type::kRecord) {
      texts.push_back(spelling.field(argument, part, items[i], Spell(spelling, part, items[i])));
      if (texts.back().empty()) texts.pop_back();
    } else if (type == Type::kMap) {
      const Items entry = ItemsOf(part, items[i]);
      texts.push_back(spelling.entry(argument, Spell(spelling, part.parts[0], entry[0], true),
                                     Spell(spelling, part.parts[1], entry[1])));
    } else {
      texts.push_back(Spell(spelling, part, items[i], is_key || type == Type::kSet));
    }
  }
  return spelling.enclose(argument, absl::StrJoin(texts, ", "), texts.size(), is_key);
}

}  // namespace setbve::inline values
