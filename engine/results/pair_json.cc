#include "engine/results/pair_json.h"

namespace setbve {

Json PairJson(const Pair& pair, Source source, Scorer& scorer) {
  const Signature& signature = scorer.scoring().signature;
  const auto values = [&](size_t side) {
    Json texts = Json::array();
    for (size_t i = 0; i < signature.size(); ++i) {
      texts.push_back(PrintValue(signature[i].type, pair.input(side)[i]));
    }
    return texts;
  };
  Json json = Json::object();
  json["source"] = kSourceNames[source];
  json["in1"] = values(0);
  json["in2"] = values(1);
  json["out1"] = ValidUtf8(pair.outcomes[0].text);
  json["out2"] = ValidUtf8(pair.outcomes[1].text);
  json["error1"] = pair.outcomes[0].IsError();
  json["error2"] = pair.outcomes[1].IsError();
  json["pd"] = scorer.Pd(pair);
  Json& cell = json["cell"];
  for (const Descriptor descriptor : scorer.scoring().descriptors) {
    cell[std::string(kDescriptorNames[descriptor])] = Describe(descriptor, signature, pair);
  }
  return json;
}

std::string Dump(const Json& json) {
  return json.dump(-1, ' ', true, Json::error_handler_t::replace);
}

}  // namespace setbve
