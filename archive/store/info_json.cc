#include "archive/store/info_json.h"

#include <nlohmann/json.hpp>

#include "archive/store/block.h"

namespace setbve {

// nlohmann/json finds these by name.
void to_json(nlohmann::json& json, Phase phase) { json = kPhaseNames[phase]; }
void from_json(const nlohmann::json& json, Phase& phase) {
  phase = kPhaseNames.Parse(json.get<std::string>());
}

void to_json(nlohmann::json& json, const Identity& identity) {
  json = {{"subject", identity.subject},
          {"signature", PrintSignature(identity.signature)},
          {"descriptors", PrintDescriptors(identity.descriptors)},
          {"distance", kDistanceNames[identity.distance]}};
}

void from_json(const nlohmann::json& json, Identity& identity) {
  const auto text = [&](const char* field) { return json.at(field).get<std::string>(); };
  identity = {text("subject"), ParseSignature(text("signature")),
              ParseDescriptors(text("descriptors")), kDistanceNames.Parse(text("distance"))};
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Counts, pairs, seconds, calls, inserted, improved, rejected,
                                   no_room, lock_waits, faults)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Leg, id, started, seed, threads, strategy, command, budget,
                                   budget_spent, finished, counts)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(CurvePoint, seconds, pairs, cells, qd_score, phase)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RunInfo, identity, function, linkage, unsteady, cells, legs,
                                   curve)

std::string EncodeInfo(const RunInfo& info) {
  return nlohmann::json(info).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

RunInfo DecodeInfo(std::string_view text) {
  try {
    return nlohmann::json::parse(text).get<RunInfo>();
  } catch (const std::exception& error) {
    throw DamagedData("its settings cannot be read: " + Printable(error.what(), 200));
  }
}

}  // namespace setbve
