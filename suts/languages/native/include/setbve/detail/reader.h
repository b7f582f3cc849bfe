// Not part of the API. Takes apart the arguments of one call, as they travel.
#pragma once

#include <charconv>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "setbve/detail/parts.h"

namespace setbve::detail {

// An argument in transit: an integer, or in the low half a double. For a text, the low half says
// how far beyond the slot its bytes lie, and the high half how many they are.
using Slot = Int128;

// Either `count` slots, or a JSON array as setbve writes it, which a zero byte or a line's end
// follows.
struct Arguments {
  const Slot* slots = nullptr;
  size_t count = 0;
  const char* json = nullptr;
  bool wants_value = false;  // The answer is to be the outcome's value as JSON, and not its text.
};

// Thrown in place of a call that cannot be made.
struct Unfit {
  const char* outcome;
};
inline constexpr const char* kMisfit = "NotCalled(the arguments no longer fit the parameters)";
inline constexpr const char* kZeroByte = "NotCalled(a C string cannot hold a zero byte)";

template <typename T>
T FromSlot(const Slot& slot) {
  if constexpr (std::is_floating_point_v<T>) {
    double number = 0;
    std::memcpy(&number, &slot, sizeof number);
    return static_cast<T>(number);
  } else {
    return static_cast<T>(slot);
  }
}

inline Int128 ParseInteger(std::string_view digits) {
  const bool negative = digits.substr(0, 1) == "-";
  Uint128 size = 0;
  for (const char digit : digits.substr(negative ? 1 : 0)) size = size * 10 + (digit - '0');
  return static_cast<Int128>(negative ? -size : size);
}

// The caller knows what comes next, so commas and colons count as blanks.
class Reader {
 public:
  explicit Reader(const Arguments& arguments) : slots_(arguments), at_(arguments.json) {
    if (at_ != nullptr) Open();
  }
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;
  ~Reader() {
    for (const auto& [block, release] : blocks_) release(block);
  }

  bool HasMore() { return at_ == nullptr ? slots_.count > 0 : Peek() != ']' && Peek() != '}'; }
  bool IsAtText() { return at_ != nullptr && Peek() == '"'; }
  bool TakeNull() { return at_ != nullptr && Peek() == 'n' && !Word().empty(); }

  // Says whether it is an object, and no array.
  bool Open() {
    if (Peek() != '[' && Peek() != '{') throw Unfit{kMisfit};
    return *at_++ == '{';
  }

  void Close() {
    if (HasMore()) throw Unfit{kMisfit};
    ++at_;
  }

  template <typename T>
  T Number() {
    if (at_ == nullptr) return FromSlot<T>(TakeSlot());
    if constexpr (std::is_floating_point_v<T>) {
      const std::string_view word = IsAtText() ? Text() : Word();
      std::conditional_t<std::is_same_v<T, float>, float, double> number = 0;
      std::from_chars(word.data(), word.data() + word.size(), number);
      return number;
    } else {
      const std::string_view word = Word();
      return static_cast<T>(word[0] > '9' ? Int128{word == "true"} : ParseInteger(word));
    }
  }

  // Valid until the next.
  std::string_view Text() {
    if (at_ == nullptr) {
      const Slot& slot = TakeSlot();
      return {reinterpret_cast<const char*>(&slot) + static_cast<size_t>(slot),
              static_cast<size_t>(slot >> 64)};
    }
    if (Peek() != '"') throw Unfit{kMisfit};
    unescaped_.clear();
    for (++at_;;) {
      const std::string_view plain(at_, std::strcspn(at_, "\"\\"));
      at_ += plain.size();
      if (*at_ == '\0') throw Unfit{kMisfit};
      if (*at_++ == '"') return unescaped_.empty() ? plain : unescaped_.append(plain);
      const char mark = *at_++;
      const size_t special = std::string_view("nrt").find(mark);
      unescaped_.append(plain) += mark == 'u'   ? Byte(std::exchange(at_, at_ + 4) + 2)
                                  : special < 3 ? "\n\r\t"[special]
                                                : mark;
    }
  }

  std::string_view Bytes() {
    const std::string_view digits = Text();
    if (at_ == nullptr) return digits;  // Only JSON has them in hexadecimal.
    unescaped_.resize(digits.size() / 2);
    for (size_t i = 0; i < unescaped_.size(); ++i) unescaped_[i] = Byte(&digits[2 * i]);
    return unescaped_;
  }

  // It lasts as long as the reader. The size is exact, so that a sanitizer sees a read beyond it.
  template <typename T>
  T* Allocate(size_t count) {
    // One byte in front keeps even an empty text from having room.
    constexpr size_t kLead = sizeof(T) == 1 ? 1 : 0;
    T* const block = new T[kLead + count]();
    blocks_.emplace_back(block, [](void* own) { delete[] static_cast<T*>(own); });
    return block + kLead;
  }

 private:
  static char Byte(const char* hex) {
    const auto digit = [](char c) { return c > '9' ? c - 'a' + 10 : c - '0'; };
    return static_cast<char>(digit(hex[0]) * 16 + digit(hex[1]));
  }

  const Slot& TakeSlot() {
    if (slots_.count-- == 0) throw Unfit{kMisfit};
    return *slots_.slots++;
  }

  char Peek() {
    if (at_ == nullptr) throw Unfit{kMisfit};
    while (*at_ == ' ' || *at_ == ',' || *at_ == ':') ++at_;
    return *at_;
  }

  std::string_view Word() {
    Peek();
    const std::string_view word(at_, std::strcspn(at_, ",\"[]{}"));
    if (word.empty()) throw Unfit{kMisfit};
    at_ += word.size();
    return word;
  }

  Arguments slots_;  // Those that are left.
  const char* at_;
  std::string unescaped_;
  std::vector<std::pair<void*, void (*)(void*)>> blocks_;
};

}  // namespace setbve::detail
