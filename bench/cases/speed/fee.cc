// A small function for setbve, and with -DFUZZER the same one for libFuzzer.
#include <algorithm>
#include <array>
#include <cstdint>

int64_t fee(int32_t cents, int32_t items) {
  if (cents >= 25'000) return 0;
  return items > 12 ? 900 : 450 + int64_t{25} * items;
}

#ifdef FUZZER
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  std::array<int32_t, 2> arguments{};
  std::copy_n(data, std::min(size, sizeof arguments), reinterpret_cast<uint8_t*>(arguments.data()));
  const int64_t result = fee(arguments[0], arguments[1]);
  asm volatile("" : : "r"(result));
  return 0;
}
#endif
