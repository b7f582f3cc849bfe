// The compiled functions, which here also log the hash of one input in 64.
#include <cstdio>
#include <functional>
#include <string>

#include "commas.cc"
#include "fee.cc"

static void Log(std::string_view input) {
  static FILE* const log = std::fopen("sample.log", "a");
  const size_t hash = std::hash<std::string_view>()(input);
  if (hash % 64 != 0) return;
  std::fprintf(log, "%zx\n", hash);
  std::fflush(log);
}

int64_t sampled_fee(int32_t cents, int32_t items) {
  const std::array input = {cents, items};
  Log({reinterpret_cast<const char*>(input.data()), sizeof input});
  return fee(cents, items);
}

int sampled_commas(std::string_view text) {
  Log(text);
  return commas(text);
}
