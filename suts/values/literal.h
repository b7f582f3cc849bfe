// Values as source code. There is one walk, and each language gives a table of its spellings.
#pragma once

#include "suts/values/signature.h"

namespace setbve::inline values {

// An optional that has a value, and an either, are written as the value that they hold.
struct Spelling {
  // A text, an empty optional, or a value that is not structured.
  std::string (*leaf)(const Argument& argument, Value value);
  // A field of a record, whose value is written `text`. Empty to leave the field out.
  std::string (*field)(const Argument& record, const Argument& field, Value value,
                       const std::string& text);
  std::string (*entry)(const Argument& map, const std::string& key, const std::string& value);
  // A record, a tuple or a collection around its items, which are joined by commas. `is_key` says
  // that it is, or lies directly in, a key of a map or an item of a set.
  std::string (*enclose)(const Argument& argument, const std::string& items, size_t count,
                         bool is_key);
};

std::string Spell(const Spelling& spelling, const Argument& argument, Value value,
                  bool is_key = false);

}  // namespace setbve::inline values
