// Values and calls for people to read: as the subject's language writes them, with nothing
// invisible in them, and abridged where they are very long.
#pragma once

#include "archive/records/pair.h"
#include "archive/run_info.h"

namespace setbve::inline results {

// A text, and the part in which it differs from the one beside it.
struct Marked {
  std::string Whole() const { return before + edit + after; }

  std::string before;
  std::string edit;
  std::string after;
};

// The innermost part of an argument that holds all the difference between two of its values.
struct EditPlace {
  EditPlace(const Argument& argument, Value a, Value b);

  std::string name;  // Such as order.lines[0].price.
  const Argument* part;
};

// Two values of an argument, given the literals for them. What is abridged lies away from the edit.
std::array<Marked, 2> MarkEdit(const Argument& argument, std::array<Value, 2> values,
                               const std::array<std::string, 2>& literals);

// The same for one argument of a pair.
std::array<Marked, 2> MarkLiterals(const RunInfo& info, const Pair& pair, size_t position);

// The edit is in the first argument that differs.
std::array<Marked, 2> MarkCalls(const RunInfo& info, const Pair& pair);

// Such as price(0, True).
std::string PrintCall(const RunInfo& info, Input input);

// One argument of such a call.
std::string PrintLiteral(const RunInfo& info, size_t position, Value value);

// Both inputs at once and in no language, such as (28|29, 2, 1).
std::string PrintInputs(const Signature& signature, const Pair& pair);
std::string PrintInputs(const Signature& signature, Input input);

}  // namespace setbve::inline results
