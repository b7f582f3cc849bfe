// Quantities as people write and read them. The parsers throw UsageError.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "suts/base/clock.h"

namespace setbve::inline base {

// 30, 30s, 250ms, 1h30m, 2d or 1w; above zero and at most ten years.
Seconds ParseDuration(std::string_view text);

// 512M, 4G, 1.5GiB or plain bytes. The units are powers of 1024.
uint64_t ParseSize(std::string_view text);

// 5000, 5_000 or 5e3.
uint64_t ParseCount(std::string_view text, uint64_t least, uint64_t most);

std::string PrintDuration(Seconds duration);  // 2.5s, 1h30m
std::string PrintAmount(double amount);       // 950, 12.3k, 4.56M

}  // namespace setbve::inline base
