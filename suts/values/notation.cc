#include "suts/values/notation.h"

#include <charconv>

#include "absl/strings/str_format.h"
#include "absl/time/civil_time.h"
#include "suts/base/decimal.h"

namespace setbve::inline values {
namespace {

constexpr absl::CivilSecond kEpoch(1970, 1, 1, 0, 0, 0);

std::string PrintDay(absl::CivilDay day) {
  return absl::StrFormat("%04d-%02d-%02d", day.year(), day.month(), day.day());
}

}  // namespace

std::string PrintDate(Value days) {
  return PrintDay(absl::CivilDay(kEpoch) + static_cast<int64_t>(days));
}

std::string PrintDatetime(Value seconds) {
  const absl::CivilSecond time = kEpoch + static_cast<int64_t>(seconds);
  return absl::StrFormat("%sT%02d:%02d:%02d", PrintDay(absl::CivilDay(time)), time.hour(),
                         time.minute(), time.second());
}

std::optional<Value> ReadDate(std::string_view text) {
  absl::CivilDay day;
  if (text.size() > 10 || !absl::ParseCivilTime(std::string(text), &day)) return std::nullopt;
  return day - absl::CivilDay(kEpoch);
}

std::optional<Value> ReadDatetime(std::string_view text) {
  std::string plain(text);
  if (plain.size() > 10 && (plain[10] == ' ' || plain[10] == 't')) plain[10] = 'T';
  if (plain.ends_with('Z') || plain.ends_with('z')) plain.pop_back();
  if (plain.size() > 19 && plain[19] == '.' &&
      plain.find_first_not_of('0', 20) == std::string::npos) {
    plain.resize(19);
  }
  absl::CivilSecond time;
  if (plain.size() < 10 || plain[4] != '-' || !absl::ParseLenientCivilTime(plain, &time)) {
    return std::nullopt;
  }
  return time - kEpoch;
}

std::string PrintFixedPoint(Value units, int decimals) {
  std::string digits = Decimal(static_cast<Value>(Magnitude(units)));
  digits.insert(0, std::max<ptrdiff_t>(decimals + 1 - std::ssize(digits), 0), '0');
  if (decimals > 0) digits.insert(digits.size() - decimals, 1, '.');
  return units < 0 ? '-' + digits : digits;
}

std::optional<Value> ReadFixedPoint(std::string_view text, int decimals) {
  const size_t point = std::min(text.find('.'), text.size());
  std::string fraction(text.substr(std::min(point + 1, text.size())));
  if (text.find_first_of("0123456789") == std::string_view::npos ||
      fraction.find_first_not_of('0', decimals) != std::string::npos) {
    return std::nullopt;
  }
  fraction.resize(decimals, '0');
  const std::string digits = std::string(text.substr(0, point)) + fraction;
  Value units = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), units);
  if (error != std::errc{} || end != digits.data() + digits.size()) return std::nullopt;
  return units;
}

Value FirstOfMonth(int64_t year, int month) {
  return absl::CivilDay(year, month, 1) - absl::CivilDay(kEpoch);
}

}  // namespace setbve::inline values
