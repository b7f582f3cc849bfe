// The private protocol between setbve and its own workers. worker.py and worker.js repeat these
// numbers.
//
// A worker writes its greeting to kReplyFile: lines of "key value", then a zero byte. The key
// "error" says why it cannot work, and "unfit" beside it that the code has loaded, but has no such
// function or one that cannot be called. Then, for each Request on kRequestFile, it reads the slots
// at the start of kSharedFile, writes an answer after each call from kAnswersOffset on, and at the
// end writes one byte to kReplyFile. An answer is its text's full size (4 bytes), its Sort, the
// text (abridged as tidy.h says, if it is long), and kAnswerEnd. Shared memory keeps the answers of
// a worker that dies.
//
// Only numbers and bools travel in slots. With any other type, the inputs are at kJsonOffset
// instead, as a JSON array of arrays in the form of values/json.h, with bare numerals.
#pragma once

#include <array>
#include <cstring>

#include "suts/isolation/tidy.h"
#include "suts/isolation/worker.h"

namespace setbve::wire {

inline constexpr int kRequestFile = 3;
inline constexpr int kReplyFile = 4;
inline constexpr int kSharedFile = 5;

inline constexpr size_t kAnswerHeader = 5;
inline constexpr char kAnswerEnd = 1;  // Written last.
inline constexpr size_t kAnswersOffset = Worker::kMaxInputs * kMaxArguments * sizeof(Value);
inline constexpr size_t kJsonOffset = 20 << 20;
inline constexpr size_t kSharedBytes = kJsonOffset + (64 << 20);  // Pages come only when touched.
static_assert(kJsonOffset >= kAnswersOffset + Worker::kMaxInputs * (kAnswerHeader + kMaxTextBytes +
                                                                    kDigestBytes + 1));

struct Request {
  uint32_t count;
  uint16_t arity;
  uint16_t may_hold;  // See Worker::LetHoldAnswers. Only for one that greets with "can_hold".
  std::array<Type, kMaxArguments> types;
  uint32_t json_bytes;  // Zero if the inputs are in the slots.
};

// Arguments as they travel: an integer as it is, a float as a double in the low half.
inline void ToSlots(const Signature& signature, std::span<const Value> inputs, Value* slots) {
  std::ranges::copy(inputs, slots);
  for (size_t position = 0; position < signature.size(); ++position) {
    const Type type = signature[position].type;
    for (size_t i = position; IsFloat(type) && i < inputs.size(); i += signature.size()) {
      slots[i] = std::bit_cast<uint64_t>(ToFloat(type, inputs[i]));
    }
  }
}

// Writes an answer at `out`, and returns where the next one goes. It may abridge `text`.
inline char* PutAnswer(char* out, std::string& text, Sort sort) {
  const auto full_size = static_cast<uint32_t>(std::min<size_t>(text.size(), UINT32_MAX));
  Abridge(text);
  std::memcpy(out, &full_size, sizeof full_size);
  out[sizeof full_size] = static_cast<char>(sort);
  out = std::ranges::copy(text, out + kAnswerHeader).out;
  __atomic_store_n(out, kAnswerEnd, __ATOMIC_RELEASE);
  return out + 1;
}

// Passes on the whole answers at the start of `bytes`, at most `wanted`, and takes them off it.
// Returns how many. A subject may have scribbled here, so nothing is trusted.
inline size_t TakeAnswers(std::string_view& bytes, size_t wanted, AnswerSink sink) {
  size_t taken = 0;
  for (; taken < wanted && bytes.size() > kAnswerHeader; ++taken) {
    uint32_t full_size = 0;
    std::memcpy(&full_size, bytes.data(), sizeof full_size);
    const size_t size = full_size > kMaxTextBytes ? kMaxTextBytes + kDigestBytes : full_size;
    if (bytes.size() <= kAnswerHeader + size ||
        __atomic_load_n(&bytes[kAnswerHeader + size], __ATOMIC_ACQUIRE) != kAnswerEnd) {
      break;
    }
    // The worker may have begun to write between the reading of the size and of the end.
    if (std::memcmp(&full_size, bytes.data(), sizeof full_size) != 0) break;
    const auto sort = static_cast<Sort>(bytes[sizeof full_size]);
    if (sort > Sort::kFault) break;
    sink({bytes.substr(kAnswerHeader, size), sort}, full_size);
    bytes.remove_prefix(kAnswerHeader + size + 1);
  }
  return taken;
}

}  // namespace setbve::wire
