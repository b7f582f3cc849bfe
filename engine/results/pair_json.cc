#include "engine/results/pair_json.h"

#include "suts/values/json.h"

namespace setbve::inline results {

Json InputJson(const Signature& signature, Input input) {
  Json values = Json::array();
  for (size_t i = 0; i < signature.size(); ++i) {
    if (IsStructured(signature[i].type)) {
      std::string text;
      AppendJson(signature[i], input[i], Numerals::kQuoted, text);
      values.push_back(Json::parse(text));
    } else {
      values.push_back(signature[i].Print(input[i]));
    }
  }
  return values;
}

Json PairJson(const Pair& pair, Source source, Scorer& scorer) {
  const Signature& signature = scorer.scoring().signature;
  Json json = Json::object();
  json["source"] = kSourceNames[source];
  json["in1"] = InputJson(signature, pair.input(0));
  json["in2"] = InputJson(signature, pair.input(1));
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

}  // namespace setbve::inline results
