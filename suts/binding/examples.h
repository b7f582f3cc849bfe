// Calls that someone has written down. They show a function's types, and what a valid input is.
#pragma once

#include "suts/values/signature.h"

namespace setbve::inline binding {

// The values of a JSON array, each as JSON. Throws UsageError.
std::vector<std::string> SplitExample(std::string_view json);

// A type that holds all of these JSON values. Nothing if they say too little, as null does.
std::optional<Argument> TypeOfValues(std::span<const std::string> values);

// Turns each integer in the type into a float, where one of the JSON values has a fraction.
void AllowFractions(Argument& argument, std::span<const std::string> values);

// An input from JSON values. Where one is empty or left out, the argument's typical value stands
// in. Throws UsageError.
std::vector<Value> ReadExample(const Signature& signature, std::span<const std::string> values);

// The same, from a line of JSON Lines: an array, or an object with the arguments' names.
std::vector<Value> ReadJsonLine(const Signature& signature, std::string_view json);

}  // namespace setbve::inline binding
