// Where the contents of strings, lists and records live.
//
// The Value of such an argument is a handle: a hash of its content, under a few facts about it. So
// equal contents have equal handles in every process, and pairs keep their fixed width.
//
// The search makes millions of contents a second and keeps few. They are born in their island's
// Nursery, which forgets what has not been used lately; whatever must last holds them with Pins.
// A thread without a nursery pins what it makes for good.
//
// Invariants:
// 1. A handle's content never changes.
// 2. A content that a thread has made or read outlasts the next Sweep of that thread's nursery.
// 3. A content with Pins can be read by every thread.
// Any other content may be forgotten. Before a call, Revive replaces such a value, so that no
// outcome is ever stored with an input that did not give it.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "suts/base/value.h"

namespace setbve::inline values {

// Every handle has this mark. So has a rare number, which then merely has no content.
inline constexpr uint16_t kHandleMark = 0x5e7b;
constexpr bool MayBeHandle(Value value) {
  return static_cast<uint16_t>(High(value)) == kHandleMark;
}

struct HandleHash {
  size_t operator()(Value handle) const { return Low(handle); }
};

// Makes `bytes` the content of `handle`, unless it has one already.
void StoreContent(Value handle, std::string_view bytes);

// Nothing if it has been forgotten. Valid until this thread's nursery is next swept.
std::optional<std::string_view> ContentOf(Value handle);

// One thread uses it at a time.
class Nursery {
 public:
  // While this lives, the nursery is the calling thread's.
  class Scope {
   public:
    explicit Scope(Nursery& nursery);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    Nursery* outer_;
  };

  // Once enough has been made, forgets whatever was not used since the time before.
  void Sweep();

  std::string_view Store(Value handle, std::string_view bytes);
  std::optional<std::string_view> Find(Value handle);

 private:
  struct Generation {
    absl::flat_hash_map<Value, std::string_view, HandleHash> contents;
    std::vector<std::vector<char>> chunks;
    size_t bytes = 0;
  };

  Generation young_;
  Generation old_;
};

// Keeps the contents of some values for every thread to read, for as long as it lives. It costs
// next to nothing for numbers.
class Pins {
 public:
  Pins() = default;
  explicit Pins(std::span<const Value> values) {
    for (const Value value : values) {
      if (MayBeHandle(value)) Hold(value);
    }
  }
  Pins(const Pins& other) : Pins(other.handles_) {}
  Pins(Pins&& other) noexcept = default;
  Pins& operator=(Pins other) noexcept {
    std::swap(handles_, other.handles_);
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~Pins() {
    for (const Value handle : handles_) Release(handle);
  }

  bool empty() const { return handles_.empty(); }
  // About how much memory it takes, if it shares none of the contents.
  size_t bytes() const { return empty() ? 0 : bytes_; }

  // Pins have no say in whether their owners are equal.
  friend bool operator==(const Pins&, const Pins&) { return true; }

 private:
  void Hold(Value handle);
  static void Release(Value handle);

  std::vector<Value> handles_;
  size_t bytes_ = 0;
};

}  // namespace setbve::inline values
