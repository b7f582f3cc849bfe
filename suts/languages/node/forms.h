// The JavaScript value that stands for each type. Where there are several, the argument's label
// picks one. A label is a JSON object, written by types.js, with any of these fields:
//
//   as      "bigint" for an integer, "Uint8Array" or "Buffer" for bytes, "Map" or "object" for a
//           map, and for an optional "undefined", or "absent" if the field is left out.
//   values  What the names of a choice stand for, where that is not the name itself.
//   enum    The enum that has those names as its members.
//   skips   How many parameters before this argument are left at their defaults.
#pragma once

#include "suts/values/json_tree.h"
#include "suts/values/signature.h"

namespace setbve::node {

// Narrows plain numbers to the integers that they hold exactly. Throws UsageError.
void KeepExact(Argument& argument);

void SetSkips(Argument& argument, size_t skips);

// As values.js reads it.
JsonTree FormOf(const Argument& argument);

// A value as one would paste it.
std::string JavaScriptLiteral(const Argument& argument, Value value);
// The same for where no enum is in scope.
std::string PlainLiteral(const Argument& argument, Value value);
std::string NumberLiteral(std::string_view text);

// An `undefined, ` for each parameter that is skipped before the argument.
std::string SkippedBefore(const Argument& argument);

}  // namespace setbve::node
