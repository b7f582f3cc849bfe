// An outcome as a value, with its structure. The search has no use for one, and never pays for it.
//
// On request, a worker answers a call with one JSON text:
//
//   {"result": V}
//   {"error": {"type": "ValueError", "message": "no", "file": "/a/m.py", "line": 12, "raised":
//   true}}
//
// V is one of these, and never holds an address:
//
//   null, true, false, "a text", {"int": "-12"}, {"float": "1.5"}, {"bytes": "00ff"},
//   [V], {"set": [V]}, {"map": [[V, V]]}, {"class": "Money", "fields": [["cents", V]]},
//   {"opaque": "TypeName"}
//
// A float may be nan, inf or -inf. An object has its private fields too, but one of a library, such
// as a date, has the single field "text". A value is opaque where depth or size runs out.
#pragma once

#include <variant>

#include "suts/subject/sut.h"

namespace setbve::inline subject {

// What a call returned, or a part of that.
//
// Invariants:
// 1. Only a list, a set, a map or an object has parts.
// 2. Each part of a map is a list of two: a key and its value.
// 3. Only a part of an object has a name.
struct Result {
  enum class Form {
    kNone,
    kBool,
    kInt,
    kFloat,
    kText,
    kBytes,
    kList,
    kSet,
    kMap,
    kObject,
    kOpaque
  };

  const Result* Field(std::string_view wanted) const;  // Null if it has none of that name.

  friend bool operator==(const Result&, const Result&) = default;

  Form form = Form::kNone;
  // A numeral, "true" or "false", the text, the bytes in hex, or the name of its class.
  std::string text;
  std::vector<Result> parts;
  std::string name;
};

struct Failure {
  friend bool operator==(const Failure&, const Failure&) = default;

  std::string type;
  std::string message;
  // The innermost place in the user's own code. The file is empty if that is not known.
  std::string file;
  uint32_t line = 0;
  bool is_raised = false;  // By a `raise` or a `throw` at that place.
  bool is_fault = false;   // See Sort::kFault.
};

// The first alternative stands for a call that was not answered.
using OutcomeValue = std::variant<std::monostate, Result, Failure>;

// Calls `sut` once for each input. One that can give only texts gives what ValueOf makes of them.
std::vector<OutcomeValue> ValuesOf(Sut& sut, std::span<const Value> inputs, size_t arity,
                                   const Deadline& deadline = {});

// Reads the JSON of Sort::kValue, where a malformed one is opaque. Of any other sort it keeps what
// the text tells for sure, so a list or an object is opaque.
OutcomeValue ValueOf(const Outcome& outcome);

// In the form above, with "fault": true for a fault. A call that was not answered is null.
std::string AsJson(const OutcomeValue& value);

// The same value as one for `argument`, so that it can be passed to a function. Nothing if it is of
// another type, or out of range, or would lose something on the way.
std::optional<Value> AsArgument(const Result& result, const Argument& argument);

}  // namespace setbve::inline subject
