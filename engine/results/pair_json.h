#pragma once

#include <nlohmann/json.hpp>

#include "archive/archive.h"
#include "archive/scoring/scorer.h"

namespace setbve::inline results {

using Json = nlohmann::ordered_json;

// An input and a pair as every JSON output holds them. Numbers are strings at any depth, since they
// exceed what JSON readers hold exactly.
Json InputJson(const Signature& signature, Input input);
Json PairJson(const Pair& pair, Source source, Scorer& scorer);

// One line of ASCII, which no terminal can misread.
std::string Dump(const Json& json);

}  // namespace setbve::inline results
