// Values as JSON: a str as itself, bytes in hex, a choice by its name, a date in ISO form, a
// decimal by its digits, a list, set or tuple as an array, a map as an array of two-element arrays,
// a record as an object, an optional as null or its value, and an either as {"ALTERNATIVE": value},
// counted from 0.
#pragma once

#include "suts/values/signature.h"

namespace setbve::inline values {

enum class Numerals {
  kQuoted,  // Strings throughout, as in a record's `in1`: they exceed what JSON readers hold.
  kBare,    // Numbers, true and false. Only "nan", "inf" and "-inf" are strings.
};

void AppendJson(const Argument& argument, Value value, Numerals numerals, std::string& out);
// An array.
void AppendJson(const Signature& signature, Input input, Numerals numerals, std::string& out);
void AppendJsonString(std::string_view text, std::string& out);

// These read both forms of numerals, a map also from an object, and an either also from the bare
// value of an alternative. They throw UsageError, naming the part that does not fit.
Value ReadJsonValue(const Argument& argument, std::string_view json);
std::vector<Value> ReadJsonInput(const Signature& signature, std::string_view json);
std::string ReadJsonString(std::string_view json);

}  // namespace setbve::inline values
