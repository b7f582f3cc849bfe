#include "archive/scoring/distance.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace setbve::inline scoring {

template <typename Gram>
double Jaccard::Compare(std::string_view a, std::string_view b) {
  if (last_stamp_ > 253) {
    std::ranges::fill(stamps_, 0);
    last_stamp_ = 0;
  }
  const uint8_t in_a = ++last_stamp_;
  const uint8_t in_b = ++last_stamp_;
  const auto restamp = [stamps = stamps_.data()](const char* at, uint8_t stamp) {
    Gram gram = 0;
    std::memcpy(&gram, at, sizeof gram);
    return std::exchange(stamps[gram], stamp);
  };
  int either = 0;
  int both = 0;
  for (size_t i = 0; i + sizeof(Gram) <= a.size(); ++i) {
    either += static_cast<int>(restamp(&a[i], in_a) != in_a);
  }
  for (size_t i = 0; i + sizeof(Gram) <= b.size(); ++i) {
    const uint8_t before = restamp(&b[i], in_b);
    both += static_cast<int>(before == in_a);
    either += static_cast<int>(before < in_a);
  }
  return static_cast<double>(either - both) / either;
}

double Jaccard::operator()(std::string_view a, std::string_view b) {
  if (a == b) return 0;
  return std::min(a.size(), b.size()) < 2 ? Compare<uint8_t>(a, b) : Compare<uint16_t>(a, b);
}

}  // namespace setbve::inline scoring
