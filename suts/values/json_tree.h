#pragma once

#include <nlohmann/json.hpp>

namespace setbve {

using JsonTree = nlohmann::ordered_json;

// For text from a user or a worker. Throws UsageError if it is malformed or too deep.
JsonTree ParseJsonTree(std::string_view text);

}  // namespace setbve
