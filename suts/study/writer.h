// What the built-in subjects share: numbers and texts as Julia has them.
#pragma once

#include <algorithm>
#include <cstring>
#include <string_view>

#include "suts/base/decimal.h"
#include "suts/subject/outcome.h"

namespace setbve::study {

// Rounded correctly, as a cast is, but without a call or a branch on the size.
inline double NearestDouble(Steps x) {
  const int excess = std::max(BitLength(x) - 63, 0);
  const Steps kept = x >> excess;
  const auto rounded = static_cast<int64_t>(Low(kept) | static_cast<uint64_t>(kept << excess != x));
  return static_cast<double>(rounded) * std::bit_cast<double>(uint64_t{1023U + excess} << 52);
}

// A double, to be printed as Julia does: 99.0, 1.0e8, -4.25e18.
struct JuliaFloat {
  double number;
};

// Builds an outcome's text in place, in room for kMaxTextBytes.
class Writer {
 public:
  explicit Writer(char* room) : start_(room), end_(room) {}

  template <typename... Parts>
  Writer& Put(const Parts&... parts) {
    (Append(parts), ...);
    return *this;
  }

  template <typename... Parts>
  Outcome Finish(Sort sort, const Parts&... parts) {
    Put(parts...);
    return {{start_, end_}, sort};
  }

  char* end() const { return end_; }

 private:
  void Append(std::string_view text) {
    std::memcpy(end_, text.data(), text.size());
    end_ += text.size();
  }
  void Append(char character) { *end_++ = character; }
  void Append(Value value) { end_ = PrintDecimal(end_, value); }
  void Append(uint16_t small) { end_ = PrintSmall(end_, small); }
  void Append(JuliaFloat value) { end_ = PrintJuliaFloat(end_, value.number); }

  static char* PrintJuliaFloat(char* out, double number);

  char* start_;
  char* end_;
};

}  // namespace setbve::study
