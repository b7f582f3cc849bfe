// Not part of the API. Writes the pieces of an outcome, either as its text or as its value in JSON.
#pragma once

#include <array>
#include <charconv>
#include <cstring>

#include "setbve/detail/parts.h"

namespace setbve::detail {

template <typename T>
void AppendNumber(T value, std::string& text) {
  if constexpr (kIsWide<T>) {
    const bool negative = std::is_same_v<T, Int128> && static_cast<Int128>(value) < 0;
    if (negative) text += '-';
    const size_t start = text.size();
    auto rest = negative ? -static_cast<Uint128>(value) : static_cast<Uint128>(value);
    do {
      text.insert(start, 1, static_cast<char>('0' + rest % 10));
    } while ((rest /= 10) != 0);
  } else {
    std::array<char, 64> digits;
    char* const limit = digits.data() + digits.size();
    if constexpr (std::is_floating_point_v<T>) {
      const T size = __builtin_signbit(value) ? -value : value;
      const bool positional = size == 0 || (size >= 1e-4 && size < 1e16);
      const auto format = positional ? std::chars_format::fixed : std::chars_format::scientific;
      const T shown = __builtin_isnan(value) ? size : value;
      text.append(digits.data(), std::to_chars(digits.data(), limit, shown, format).ptr);
    } else {
      const char* const end = std::to_chars(digits.data(), limit, +value).ptr;
      text.append(digits.data(), static_cast<size_t>(end - digits.data()));
    }
  }
}

// Every shim compiles these three, and few calls run them, so they are kept small and out of line.

[[gnu::cold, gnu::noinline]] inline void AppendHex(unsigned char byte, std::string& text) {
  text += "0123456789abcdef"[byte / 16];
  text += "0123456789abcdef"[byte % 16];
}

// The length of the UTF-8 character that starts `text`, or 0 if none does.
[[gnu::cold, gnu::noinline]] inline size_t Utf8Length(std::string_view text) {
  const auto first = static_cast<unsigned char>(text[0]);
  if (first < 0x80) return 1;
  const size_t length = __builtin_clz(~(unsigned{first} << 24));
  if (length < 2 || length > 4 || length > text.size()) return 0;
  unsigned code = first & (0x7f >> length);
  for (size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xc0) != 0x80) return 0;
    code = code << 6 | (text[i] & 0x3f);
  }
  const unsigned least = length == 2 ? 0x80 : 1U << (5 * length - 4);
  return code < least || code > 0x10ffff || code >> 11 == 0xd800 >> 11 ? 0 : length;
}

// Says whether all of `text` was UTF-8. A byte that is not becomes the four characters \xNN.
[[gnu::cold, gnu::noinline]] inline bool AppendJsonString(std::string_view text,
                                                          std::string& json) {
  bool is_valid = true;
  json += '"';
  while (!text.empty()) {
    const size_t length = Utf8Length(text);
    if (length == 0 || static_cast<unsigned char>(text[0]) < ' ') {
      is_valid = is_valid && length > 0;
      json += length == 0 ? "\\\\x" : "\\u00";
      AppendHex(text[0], json);
    } else {
      if (text[0] == '"' || text[0] == '\\') json += '\\';
      json.append(text.data(), length);
    }
    text.remove_prefix(length == 0 ? 1 : length);
  }
  json += '"';
  return is_valid;
}

// The memory that an argument points to.
struct Block {
  const char* first = nullptr;  // Null if the argument is no pointer.
  size_t size = 0;
  const char* name = "";
};

// Invariants:
// 1. Nothing that it writes depends on an address.
// 2. Until a cycle is met, `followed_` is the path from the result to the object in hand, so an
//    object that is merely shared is written each time. After that it only grows, so that each
//    object of a doubly linked structure is written once.
class Writer {
 public:
  static constexpr size_t kUpToZero = -1;

  // The blocks must outlive it.
  Writer(std::string& text, bool as_value, const Block* blocks = nullptr, size_t block_count = 0)
      : text_(text), as_value_(as_value), blocks_(blocks), block_count_(block_count) {}

  std::string& text() { return text_; }
  bool as_value() const { return as_value_; }

  void Put(const char* in_text, const char* in_value) { text_ += as_value_ ? in_value : in_text; }

  template <typename T>
  void Number(T value) {
    if (as_value_) text_ += std::is_floating_point_v<T> ? "{\"float\":\"" : "{\"int\":\"";
    AppendNumber(value, text_);
    if (as_value_) text_ += "\"}";
  }

  void Text(std::string_view value, bool in_quotes) {
    if (as_value_) return TextAsValue(value);
    if (!in_quotes) return void(text_ += value);
    text_ += '"';
    for (const char c : value) {
      if (c == '"' || c == '\\') text_ += '\\';
      text_ += c;
    }
    text_ += '"';
  }

  template <typename Items>
  void BytesAsValue(const Items& bytes) {
    text_ += "{\"bytes\":\"";
    for (const auto byte : bytes) AppendHex(static_cast<unsigned char>(byte), text_);
    text_ += "\"}";
  }

  // For what is not looked into.
  [[gnu::cold, gnu::noinline]] void Opaque(std::string_view in_text, std::string_view in_value) {
    if (!as_value_) return void(text_ += in_text);
    text_ += "{\"opaque\":";
    AppendJsonString(in_value, text_);
    text_ += '}';
  }

  void Address() { Opaque("0x…", "pointer"); }

  // If reading at `pointer` would run past the end of an argument, writes it as "text + 3" instead.
  // `size` is how much would be read: kUpToZero for a C string, or 0 if that is unknown.
  bool Offset(const void* pointer, size_t size) {
    return block_count_ > 0 && OffsetInBlocks(pointer, size);
  }

  // Says whether the object is to be written, and then Leave must follow. If not, it has written
  // what stands for the object. The size tells an object from its own first field.
  [[gnu::noinline]] bool Enter(const void* address, size_t size) {
    for (size_t i = 0; i < followed_.size(); ++i) {
      if (followed_[i].address != address || followed_[i].size != size) continue;
      has_met_cycle_ = true;
      std::string mark = "<object ";
      AppendNumber(i + 1, mark);
      mark += '>';
      Opaque(mark, mark);
      return false;
    }
    if (followed_.size() == kMostFollowed || (as_value_ && depth_ == kDeepestValue)) {
      Address();
      return false;
    }
    followed_.push_back({address, size});
    ++depth_;
    return true;
  }

  void Leave() {
    --depth_;
    if (!has_met_cycle_) followed_.pop_back();
  }

 private:
  static constexpr size_t kMostFollowed = 2000;
  static constexpr size_t kDeepestValue = 64;

  struct Object {
    const void* address;
    size_t size;
  };

  [[gnu::noinline]] bool OffsetInBlocks(const void* pointer, size_t size) {
    for (const Block* block = blocks_; block != blocks_ + block_count_; ++block) {
      const size_t offset =
          reinterpret_cast<size_t>(pointer) - reinterpret_cast<size_t>(block->first);
      if (block->first == nullptr || offset > block->size) continue;
      const size_t room = block->size - offset;
      const bool fits =
          size == kUpToZero ? std::memchr(pointer, 0, room) != nullptr : size > 0 && size <= room;
      if (fits) return false;
      std::string place = block->name;
      place += " + ";
      AppendNumber(offset / (size == 0 || size == kUpToZero ? 1 : size), place);
      Opaque(place, place);
      return true;
    }
    return false;
  }

  [[gnu::cold, gnu::noinline]] void TextAsValue(std::string_view value) {
    const size_t start = text_.size();
    if (AppendJsonString(value, text_)) return;
    text_.resize(start);
    BytesAsValue(value);
  }

  std::string& text_;
  bool as_value_;
  const Block* blocks_;
  size_t block_count_;
  std::vector<Object> followed_;
  size_t depth_ = 0;
  bool has_met_cycle_ = false;
};

}  // namespace setbve::detail
