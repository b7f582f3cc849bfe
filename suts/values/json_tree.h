#pragma once

#include <nlohmann/json.hpp>

namespace setbve::inline values {

using JsonTree = nlohmann::ordered_json;

// For text from a user or a worker. Throws UsageError if it is malformed or too deep.
JsonTree ParseJsonTree(std::string_view text);

// JSON has no infinity and no NaN. A string stands for one where the type is known to be a float.
// Where it may not be, the value is an object with only this key, as in {"$float": "-inf"}.
inline constexpr const char* kFloatKey = "$float";

// As ParseJsonTree, with each such object turned into its number.
JsonTree ParseValueTree(std::string_view text);

}  // namespace setbve::inline values
