#pragma once

#include <nlohmann/json.hpp>

#include "archive/archive.h"
#include "archive/scoring/scorer.h"

namespace setbve {

using Json = nlohmann::ordered_json;

// A pair as every JSON output holds it. Values are strings, since they exceed what JSON readers
// hold exactly.
Json PairJson(const Pair& pair, Source source, Scorer& scorer);

// One line of ASCII, which no terminal can misread.
std::string Dump(const Json& json);

}  // namespace setbve
