#include "archive/store/info_json.h"

#include <nlohmann/json.hpp>

#include "archive/store/block.h"
#include "suts/values/json.h"

namespace setbve::inline store {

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
  for (const Argument& argument : identity.signature) {
    if (argument.typical) {
      std::string text;
      AppendJson(argument, *argument.typical, Numerals::kQuoted, text);
      json["typical"][argument.name] = nlohmann::json::parse(text);
    }
    if (const std::vector<std::string> labels = argument.Labels(); !labels.empty()) {
      json["labels"][argument.name] = labels;
    }
  }
}

void from_json(const nlohmann::json& json, Identity& identity) {
  const auto text = [&](const char* field) { return json.at(field).get<std::string>(); };
  identity = {text("subject"), ParseSignature(text("signature")),
              ParseDescriptors(text("descriptors")), kDistanceNames.Parse(text("distance"))};
  const nlohmann::json labels = json.value("labels", nlohmann::json::object());
  const nlohmann::json typical = json.value("typical", nlohmann::json::object());
  for (Argument& argument : identity.signature) {
    argument.Label(labels.value(argument.name, std::vector<std::string>()));
    if (!typical.contains(argument.name)) continue;
    argument.typical = ReadJsonValue(argument, typical[argument.name].dump());
  }
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Counts, pairs, seconds, calls, inserted, improved, rejected,
                                   no_room, lock_waits, faults)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Leg, id, started, seed, threads, strategy, command, budget,
                                   budget_spent, finished, counts)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(CurvePoint, seconds, pairs, cells, qd_score, phase)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RunInfo, identity, function, unsteady, cells, legs, curve)

namespace {

// Format 1 keeps the recipe under this name, as texts.
constexpr const char* kRecipeField = "linkage";

nlohmann::json EncodeRecipe(const Recipe& recipe) {
  return {{"compiler", recipe.compiler},
          {"flags", recipe.flags},
          {"language", recipe.is_c ? "c" : ""},
          {"types", recipe.types},
          {"returns", recipe.returns},
          {"callee", recipe.callee},
          {"names", recipe.names}};
}

Recipe DecodeRecipe(const nlohmann::json& json) {
  return {json.value("compiler", ""), json.value("flags", ""),   json.value("language", "") == "c",
          json.value("types", ""),    json.value("returns", ""), json.value("callee", ""),
          json.value("names", "")};
}

}  // namespace

std::string EncodeInfo(const RunInfo& info) {
  nlohmann::json json = info;
  json[kRecipeField] = EncodeRecipe(info.recipe);
  json["undefined"] = info.undefined;
  if (!info.scratch.empty()) json["scratch"] = info.scratch;
  if (!info.identity.against.empty()) {
    json["diff"] = {{"against", info.identity.against}, {"findings", info.findings}};
  }
  if (info.confine) json["confine"] = *info.confine;
  json["sources"] = info.sources;
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

RunInfo DecodeInfo(std::string_view text) {
  try {
    const nlohmann::json json = nlohmann::json::parse(text);
    auto info = json.get<RunInfo>();
    info.recipe = DecodeRecipe(json.at(kRecipeField));
    info.sources = json.value("sources", info.sources);  // Format 1 has none.
    info.undefined = json.value("undefined", info.undefined);
    info.scratch = json.value("scratch", info.scratch);
    if (json.contains("diff")) {
      json["diff"].at("against").get_to(info.identity.against);
      json["diff"].at("findings").get_to(info.findings);
    }
    if (json.contains("confine")) info.confine = json["confine"].get<bool>();
    return info;
  } catch (const std::exception& error) {
    throw DamagedData("its settings cannot be read: " + Printable(error.what(), 200));
  }
}

}  // namespace setbve::inline store
