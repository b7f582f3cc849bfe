// The yardstick: libFuzzer on the built-in function SUBJECT, which takes ARITY arguments.
#include <algorithm>
#include <array>

#include "suts/study/bmi.h"
#include "suts/study/bytecount.h"
#include "suts/study/date.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static std::array<char, setbve::kMaxTextBytes> room;
  std::array<setbve::Value, ARITY> arguments{};
  std::copy_n(data, std::min(size, sizeof arguments), reinterpret_cast<uint8_t*>(arguments.data()));
  setbve::study::Writer text(room.data());
  const setbve::Outcome outcome = setbve::study::SUBJECT(arguments.data(), text);
  asm volatile("" : : "r"(outcome.text.data()), "r"(outcome.text.size()) : "memory");
  return 0;
}
