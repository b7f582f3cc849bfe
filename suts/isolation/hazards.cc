#include "suts/isolation/hazards.h"

#include <cmath>

#include "suts/values/items.h"

namespace setbve::inline isolation {

inline int Hazards::RegionOf(size_t position, Value value) const {
  const Type type = signature_[position].type;
  int bits = BitLength(IsStructured(type) ? static_cast<uint64_t>(HandleFacts(value).complexity)
                                          : Magnitude(value));
  if (IsFloat(type) && value != 0) {
    const double exponent = std::logb(ToFloat(type, value));  // Sixteen share a region past 2^48.
    const double scaled = exponent < 0 ? exponent / 128 : std::min(exponent, 45 + exponent / 16);
    bits =
        std::isnan(exponent) ? kZero : static_cast<int>(std::clamp(10 + scaled, 1.0, kZero - 1.0));
  }
  const auto sign = static_cast<int>(LessMask(value, 0));  // A branch would often be mispredicted.
  return kZero + ((bits ^ sign) - sign);
}

void Hazards::CountCalls(Input input, double calls) {
  for (size_t i = 0; i < input.size(); ++i) regions_[i][RegionOf(i, input[i])].calls += calls;
}

void Hazards::Blame(Input input, double seconds) {
  Region* culprit = nullptr;
  double strongest = -1;
  for (const size_t i : FreeArguments(signature_)) {
    const int index = RegionOf(i, input[i]);
    Region& region = regions_[i][index];
    // Between equals, the larger value is the likelier cause.
    const double suspicion =
        (region.seconds + seconds * (1 + std::abs(index - kZero) / 64.0)) / (region.calls + 1);
    if (suspicion > strongest) {
      strongest = suspicion;
      culprit = &region;
    }
  }
  if (culprit != nullptr) culprit->seconds += seconds;
}

bool Hazards::Exceeds(Input input, double seconds) const {
  for (size_t i = 0; i < input.size(); ++i) {
    int index = RegionOf(i, input[i]);
    while (regions_[i][index].calls == 0 && std::abs(index - kZero) > 1) {
      index += index < kZero ? 1 : -1;
    }
    if (regions_[i][index].seconds > seconds * regions_[i][index].calls) return true;
  }
  return false;
}

}  // namespace setbve::inline isolation
