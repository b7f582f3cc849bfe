// The private protocol between setbve and its own workers. worker.py and worker.js repeat these
// numbers.
//
// Greeting. A worker writes lines of "key value" to kReplyFile, and then a zero byte.
//   wire        kVersion, which setbve insists on.
//   error       Why it cannot work. With `unfit` beside it, the code has loaded, but has no such
//               function or one that cannot be called.
//   can_hold    It understands Request::may_hold.
//   text_slots  It takes a str or a bytes in a slot.
//
// Inputs. For each Request on kRequestFile, it reads the inputs from kSharedFile. If each argument
// fits a slot, they are at the start, one slot after another; see ToSlots. Otherwise they are at
// kContentsOffset, as a JSON array of arrays in the form of values/json.h, with bare numerals.
//
// Answers. It writes one after each call, from kAnswersOffset on, where they outlast a worker that
// dies. At the end it writes one byte to kReplyFile. An answer is its text's full size (4 bytes),
// its Sort, the text (abridged as tidy.h says, if it is long), and kAnswerEnd. A worker that holds
// its answers back may join several of one sort into a run: it adds kRun to the Sort, and puts a
// zero byte between the texts, none of which may be long.
//
// Values. A Request may want the value of one call. The answer is then of Sort::kValue, and its
// text is the JSON of subject/result.h, never abridged. A fault has its usual answer.
//
// Several functions. A worker's command line may be several whole ones, with kNextFunction between
// them. It then loads all before it greets, and Request::function counts them from 0.
#pragma once

#include <array>
#include <cstring>

#include "suts/isolation/tidy.h"
#include "suts/isolation/worker.h"

namespace setbve::wire {

inline constexpr std::string_view kVersion = "1";

inline constexpr std::string_view kNextFunction = "--and";
inline constexpr size_t kMaxValueBytes = 8 << 20;

inline constexpr int kRequestFile = 3;
inline constexpr int kReplyFile = 4;
inline constexpr int kSharedFile = 5;

inline constexpr size_t kAnswerHeader = 5;
inline constexpr char kAnswerEnd = 1;  // Written last.
inline constexpr uint8_t kRun = 0x80;
inline constexpr size_t kAnswersOffset = Worker::kMaxInputs * kMaxArguments * sizeof(Value);
inline constexpr size_t kContentsOffset = 20 << 20;
inline constexpr size_t kSharedBytes =
    kContentsOffset + (64 << 20);  // Pages come only when touched.
static_assert(kContentsOffset >=
              kAnswersOffset +
                  Worker::kMaxInputs * (kAnswerHeader + kMaxTextBytes + kDigestBytes + 1));

struct Request {
  uint32_t count;
  uint16_t arity;
  uint16_t may_hold;  // See Worker::LetHoldAnswers. Only for one that greets with "can_hold".
  std::array<Type, kMaxArguments> types;
  uint32_t json_bytes;  // Zero if the inputs are in the slots.
  uint16_t function;
  uint16_t wants_value;
};
static_assert(sizeof(Request) == 32);

// Arguments as they travel: an integer as it is, and a float as a double in the low half. The
// sender then replaces each str or bytes by a TextSlot.
inline void ToSlots(const Signature& signature, std::span<const Value> inputs, Value* slots) {
  std::ranges::copy(inputs, slots);
  for (size_t position = 0; position < signature.size(); ++position) {
    const Type type = signature[position].type;
    for (size_t i = position; IsFloat(type) && i < inputs.size(); i += signature.size()) {
      slots[i] = std::bit_cast<uint64_t>(ToFloat(type, inputs[i]));
    }
  }
}

// The low half says how far beyond the slot itself the bytes lie, and the high half how many.
inline Value TextSlot(const Value* slot, std::string_view text) {
  const auto distance = static_cast<uint64_t>(text.data() - reinterpret_cast<const char*>(slot));
  return static_cast<Value>(Steps{text.size()} << 64 | distance);
}

// For native code, which gives a value the sort of its text, and puts no bound on its size.
inline Sort AsValueAnswer(std::string& text, Sort sort) {
  if (sort == Sort::kFault || !text.starts_with('{')) return sort;
  if (text.size() > kMaxValueBytes) text = R"({"result":{"opaque":"too long"}})";
  return Sort::kValue;
}

// Writes an answer at `out`, and returns where the next one goes. It may abridge `text`.
inline char* PutAnswer(char* out, std::string& text, Sort sort) {
  const auto full_size = static_cast<uint32_t>(std::min<size_t>(text.size(), UINT32_MAX));
  if (text.size() > kMaxTextBytes && sort != Sort::kValue) Abridge(text);
  std::memcpy(out, &full_size, sizeof full_size);
  out[sizeof full_size] = static_cast<char>(sort);
  out = std::ranges::copy(text, out + kAnswerHeader).out;
  __atomic_store_n(out, kAnswerEnd, __ATOMIC_RELEASE);
  return out + 1;
}

// Passes on the texts of a run, unless they are more than `wanted`. Returns how many.
inline size_t TakeRun(std::string_view run, Sort sort, size_t wanted, AnswerSink sink) {
  const size_t count = 1 + std::ranges::count(run, '\0');
  if (count > wanted) return 0;
  for (size_t i = 0; i < count; ++i) {
    const std::string_view text = run.substr(0, std::min(run.find('\0'), kMaxTextBytes));
    sink({text, sort}, text.size());
    run.remove_prefix(std::min(text.size() + 1, run.size()));
  }
  return count;
}

// Passes on the whole answers at the start of `bytes`, at most `wanted`, and takes them off it.
// Returns how many. A subject may have scribbled here, so nothing is trusted.
inline size_t TakeAnswers(std::string_view& bytes, size_t wanted, AnswerSink sink,
                          bool wants_value = false) {
  size_t taken = 0;
  while (taken < wanted && bytes.size() > kAnswerHeader) {
    std::array<char, kAnswerHeader> header{};
    std::memcpy(header.data(), bytes.data(), kAnswerHeader);
    uint32_t full_size = 0;
    std::memcpy(&full_size, header.data(), sizeof full_size);
    const bool is_run = (header.back() & kRun) != 0;
    const auto sort = static_cast<Sort>(header.back() & (kRun - 1));
    const size_t size = full_size > kMaxTextBytes && !is_run && sort != Sort::kValue
                            ? kMaxTextBytes + kDigestBytes
                            : full_size;
    if (bytes.size() <= kAnswerHeader + size ||
        __atomic_load_n(&bytes[kAnswerHeader + size], __ATOMIC_ACQUIRE) != kAnswerEnd) {
      break;
    }
    // The worker may have begun to write between the reading of the header and of the end.
    if (std::memcmp(header.data(), bytes.data(), kAnswerHeader) != 0) break;
    if (sort > Sort::kFault && (sort != Sort::kValue || !wants_value)) break;
    const std::string_view text = bytes.substr(kAnswerHeader, size);
    const size_t count = is_run ? TakeRun(text, sort, wanted - taken, sink) : 1;
    if (count == 0) break;
    if (!is_run) sink({text, sort}, full_size);
    taken += count;
    bytes.remove_prefix(kAnswerHeader + size + 1);
  }
  return taken;
}

}  // namespace setbve::wire
