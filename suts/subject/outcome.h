#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace setbve::inline subject {

// A longer text is cut, and ends in kCutMark, its full size and a digest of the whole.
inline constexpr size_t kMaxTextBytes = 4096;
inline constexpr std::string_view kCutMark = "… [cut from ";
// Stands for a memory address.
inline constexpr std::string_view kAddressMark = "0x…";

// What sort of thing a call gave. Run files and workers use these numbers.
enum class Sort : uint8_t {
  kString = 0,
  kNumber = 1,
  kBool = 2,
  kNone = 3,
  kOther = 4,
  kError = 5,  // Thrown or returned. The text is Type(details).
  kFault = 6,  // An error too: the call crashed, exited, hung, ran out of memory or was blocked.
  kUnanswered = 7,  // The call was skipped or abandoned. Never recorded.
  kValue = 8,  // The text is JSON of any length; see result.h. Only on request, and never recorded.
};

inline constexpr std::array<std::string_view, 4> kFaultTypes = {"Crash", "Exit", "Timeout",
                                                                "OutOfMemory"};
using FaultCounts = std::array<uint64_t, kFaultTypes.size()>;
// One more type of fault, which is not counted: an act that confinement has blocked.
inline constexpr std::string_view kSideEffect = "SideEffect";

// How one call ended. It does not own its text.
struct Outcome {
  bool IsError() const { return sort == Sort::kError || sort == Sort::kFault; }
  bool IsAnswered() const { return sort != Sort::kUnanswered; }
  bool IsSideEffect() const { return sort == Sort::kFault && Class() == kSideEffect; }
  bool DependsOnMachine() const {
    return sort == Sort::kFault && (Class() == "Timeout" || Class() == "OutOfMemory");
  }

  // An error's type, or a result's whole text.
  std::string_view Class() const { return IsError() ? text.substr(0, text.find('(')) : text; }

  friend bool operator==(const Outcome&, const Outcome&) = default;

  std::string_view text = "";  // NOLINT(readability-redundant-string-init): never a null pointer.
  Sort sort = Sort::kUnanswered;
};

// A call that was given up as too slow, short of the full limit.
inline constexpr Outcome kAbandoned = {"slow", Sort::kUnanswered};

struct OwnedOutcome {
  OwnedOutcome() = default;
  explicit OwnedOutcome(const Outcome& outcome) : text(outcome.text), sort(outcome.sort) {}
  void Assign(const Outcome& outcome) {
    text = outcome.text;
    sort = outcome.sort;
  }
  Outcome View() const { return {text, sort}; }

  friend bool operator==(const OwnedOutcome&, const OwnedOutcome&) = default;

  std::string text;
  Sort sort = Sort::kUnanswered;
};

// The outcomes of a batch of calls, and room for their texts, which stay valid until Reset.
class Outcomes {
 public:
  // Makes `count` unanswered outcomes.
  void Reset(size_t count);

  size_t size() const { return outcomes_.size(); }
  std::span<const Outcome> all() const { return outcomes_; }
  Outcome& operator[](size_t i) { return outcomes_[i]; }
  const Outcome& operator[](size_t i) const { return outcomes_[i]; }

  // Copies the text, cutting it if need be.
  void Set(size_t i, const Outcome& outcome) {
    char* const start = Room();
    const size_t size = outcome.text.copy(start, kMaxTextBytes);
    Keep(start + size);
    outcomes_[i] = {{start, size}, outcome.sort};
  }
  void Append(const Outcome& outcome) {
    outcomes_.emplace_back();
    Set(size() - 1, outcome);
  }
  void SetUncut(size_t i, const Outcome& outcome);

  // To write a text in place: Room has kMaxTextBytes, and Keep marks where the text ended.
  char* Room() {
    if (static_cast<size_t>(limit_ - next_) < kMaxTextBytes) NextChunk();
    return next_;
  }
  void Keep(char* end) { next_ = end; }

 private:
  void NextChunk();

  std::vector<Outcome> outcomes_;
  std::vector<std::vector<char>> chunks_;
  std::vector<std::vector<char>> uncut_;
  size_t chunks_used_ = 0;
  char* next_ = nullptr;
  char* limit_ = nullptr;
};

}  // namespace setbve::inline subject
