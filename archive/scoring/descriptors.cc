#include "archive/scoring/descriptors.h"

#include <set>

#include "absl/strings/str_join.h"

namespace setbve {

Descriptors DefaultDescriptors(bool categorical) {
  using enum Descriptor;
  return {kValidityGroup, categorical ? kOan : kOutLengthDiff, kInLengthTotal, kInLengthVar};
}

Descriptors ParseDescriptors(std::string_view list) {
  std::set<Descriptor> chosen;
  for (const std::string_view name : Split(list, ',')) {
    chosen.insert(kDescriptorNames.Parse(Trim(name)));
  }
  return {chosen.begin(), chosen.end()};
}

std::string PrintDescriptors(const Descriptors& descriptors) {
  return absl::StrJoin(descriptors, ",", [](std::string* out, Descriptor descriptor) {
    *out += kDescriptorNames[descriptor];
  });
}

int64_t Describe(Descriptor descriptor, const Signature& signature, const Pair& pair) {
  const auto& [first, second] = pair.outcomes;
  switch (descriptor) {
    case Descriptor::kValidityGroup:
      return static_cast<int64_t>(pair.validity());
    case Descriptor::kOan:
      return static_cast<int64_t>(Oan(HashText(first.Class()), HashText(second.Class())));
    case Descriptor::kOutLengthDiff:
      return static_cast<int64_t>(LengthDistance(first.text, second.text));
    case Descriptor::kInLengthTotal:
      return MeasureLengths(signature, pair.values).total;
    case Descriptor::kInLengthVar:
      break;
  }
  return MeasureLengths(signature, pair.values).Variance();
}

}  // namespace setbve
