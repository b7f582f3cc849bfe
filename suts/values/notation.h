// Dates, times and decimals as text. Each is a whole number on its line: days or seconds from the
// start of 1970, or units of the last decimal place.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "suts/base/value.h"

namespace setbve::inline values {

inline constexpr int64_t kSecondsPerDay = 86400;

std::string PrintDate(Value days);
std::string PrintDatetime(Value seconds);
std::string PrintFixedPoint(Value units, int decimals);

std::optional<Value> ReadDate(std::string_view text);
std::optional<Value> ReadDatetime(std::string_view text);
std::optional<Value> ReadFixedPoint(std::string_view text, int decimals);

// The first day of a month, which may be out of 1 to 12.
Value FirstOfMonth(int64_t year, int month);

}  // namespace setbve::inline values
