#include "archive/scoring/descriptors.h"

#include <set>

#include "absl/strings/str_join.h"

namespace setbve::inline scoring {

StructuredCoordinates::StructuredCoordinates(const Signature& signature, const Pair& pair,
                                             double input_distance)
    : out_length_diff(
          std::bit_width(LengthDistance(pair.outcomes[0].text, pair.outcomes[1].text))) {
  for (size_t i = 0; i < signature.size(); ++i) {
    const std::array values = {pair.input(0)[i], pair.input(1)[i]};
    if (!IsStructured(signature[i].type)) {
      for (const Value value : values) {
        lengths.Add(BitLength(PrintedLength(signature[i].type, value)));
      }
      continue;
    }
    const std::array facts = {HandleFacts(values[0]), HandleFacts(values[1])};
    for (const HandleFacts& side : facts) {
      lengths.Add(std::bit_width(side.count));
      classes |= side.classes;
    }
    if (values[0] == values[1]) continue;
    edit = facts[0].count == facts[1].count ? EditSort::kSubstitution : EditSort::kInsertion;
  }
  if (input_distance > 1 && edit != EditSort::kNone) edit = EditSort::kSeveral;
}

Descriptors DefaultDescriptors(bool categorical, const Signature& signature) {
  using enum Descriptor;
  const Descriptor of_outcomes = categorical ? kOan : kOutLengthDiff;
  if (HasStructured(signature)) {
    return {kValidityGroup, of_outcomes, kInLengthTotal, kInClasses, kInEdit};
  }
  return {kValidityGroup, of_outcomes, kInLengthTotal, kInLengthVar};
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
  std::optional<StructuredCoordinates> structured;
  if (HasStructured(signature)) {
    structured.emplace(signature, pair, InputDistance(signature, pair.input(0), pair.input(1)));
  }
  const auto lengths = [&] {
    if (structured) return structured->lengths;
    LengthSums sums;
    for (const size_t side : {0, 1}) sums.AddPrinted(signature, pair.input(side));
    return sums;
  };
  switch (descriptor) {
    case Descriptor::kValidityGroup:
      return static_cast<int64_t>(pair.validity());
    case Descriptor::kOan:
      return static_cast<int64_t>(Oan(HashText(first.Class()), HashText(second.Class())));
    case Descriptor::kOutLengthDiff:
      return static_cast<int64_t>(structured ? structured->out_length_diff
                                             : LengthDistance(first.text, second.text));
    case Descriptor::kInLengthTotal:
      return lengths().total;
    case Descriptor::kInLengthVar:
      return lengths().Variance();
    case Descriptor::kInClasses:
      return structured ? structured->classes : 0;
    case Descriptor::kInEdit:
      break;
  }
  return static_cast<int64_t>(structured ? structured->edit : EditSort::kNone);
}

}  // namespace setbve::inline scoring
