#include "suts/base/units.h"

#include <charconv>
#include <cmath>
#include <utility>

#include "absl/strings/ascii.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/base/value.h"

namespace setbve::inline base {
namespace {

struct Unit {
  std::string_view name;
  double size;
};

constexpr double kDay = 86400;
constexpr std::array<Unit, 7> kTimeUnits = {
    {{"w", 7 * kDay}, {"d", kDay}, {"h", 3600}, {"m", 60}, {"min", 60}, {"s", 1}, {"ms", 1e-3}}};

// Takes a number and the letters after it off the front of `text`. Without one, the size is NaN.
Unit TakeQuantity(std::string_view& text) {
  double number = 0;
  const auto [end, error] =
      std::from_chars(text.begin(), text.end(), number, std::chars_format::fixed);
  if (error != std::errc{} || text.starts_with('-')) return {std::exchange(text, ""), NAN};
  text = Trim({end, text.end()});
  const std::string_view unit(text.begin(), std::ranges::find_if_not(text, absl::ascii_isalpha));
  text = Trim(text.substr(unit.size()));
  return {unit, number};
}

}  // namespace

Seconds ParseDuration(std::string_view text) {
  double total = 0;
  for (std::string_view rest = Trim(text); !rest.empty();) {
    const auto [name, number] = TakeQuantity(rest);
    const bool bare = name.empty() && total == 0 && rest.empty();
    const auto* unit = std::ranges::find(kTimeUnits, bare ? "s" : name, &Unit::name);
    total += unit == kTimeUnits.end() ? NAN : number * unit->size;
  }
  if (std::isnan(total) || total <= 0 || total > 3660 * kDay) {
    throw UsageError(
        "%s is not a duration above zero and within ten years; write one like 30s, "
        "10m, 1h30m or 2d",
        Quoted(text));
  }
  return Seconds(total);
}

uint64_t ParseSize(std::string_view text) {
  const std::string lower = absl::AsciiStrToLower(std::string(Trim(text)));
  std::string_view rest = lower;
  auto [unit, bytes] = TakeQuantity(rest);
  if (const size_t power = std::string_view("kmgt").find(unit.substr(0, 1));
      !unit.empty() && power != std::string_view::npos) {
    bytes = std::ldexp(bytes, 10 * static_cast<int>(power + 1));
    unit.remove_prefix(unit.substr(1).starts_with('i') ? 2 : 1);
  }
  if (!rest.empty() || !(unit.empty() || unit == "b") || std::isnan(bytes) || bytes < 1 ||
      bytes > 0x1p60) {
    throw UsageError("%s is not a size; write one like 512M or 4G", Quoted(text));
  }
  return static_cast<uint64_t>(bytes);
}

uint64_t ParseCount(std::string_view text, uint64_t least, uint64_t most) {
  std::string digits(Trim(text));
  std::erase(digits, '_');
  const char* const end = digits.data() + digits.size();
  uint64_t count = 0;
  auto result = std::from_chars(digits.data(), end, count);
  size_t exponent = 0;
  if (result.ec == std::errc{} && *result.ptr == 'e') {
    result = std::from_chars(result.ptr + 1, end, exponent);
  }
  const Steps total = count * kPowersOfTen[std::min<size_t>(exponent, 19)];
  if (result.ec != std::errc{} || result.ptr != end || exponent > 19 || total < least ||
      total > most) {
    throw UsageError("%s is not a whole number from %d to %d", Quoted(text), least, most);
  }
  return Low(total);
}

std::string PrintDuration(Seconds duration) {
  const double seconds = std::max(duration.count(), 0.0);
  if (seconds < 59.95) return absl::StrFormat("%.1fs", seconds);
  const int64_t whole = std::llround(seconds);
  if (whole < 3600) return absl::StrFormat("%dm%02ds", whole / 60, whole % 60);
  if (whole < 86400) return absl::StrFormat("%dh%02dm", whole / 3600, whole / 60 % 60);
  return absl::StrFormat("%dd%02dh", whole / 86400, whole / 3600 % 24);
}

std::string PrintAmount(double amount) {
  if (amount < 999.5) return absl::StrFormat("%.0f", amount);
  std::string_view prefixes = "kMGTP";
  for (amount /= 1000; amount >= 999.5 && prefixes.size() > 1; amount /= 1000) {
    prefixes.remove_prefix(1);
  }
  return absl::StrFormat("%.3g%c", amount, prefixes.front());
}

}  // namespace setbve::inline base
