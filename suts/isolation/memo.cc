#include "suts/isolation/memo.h"

#include "suts/base/hash.h"

namespace setbve::inline isolation {
namespace {

constexpr size_t kSlots = 1 << 13;
// A subject this quick answers faster than the memo.
constexpr Seconds kQuickCall{4e-7};

class Memo final : public Sut {
 public:
  Memo(std::unique_ptr<Sut> sut, size_t arity, bool timed)
      : sut_(std::move(sut)), arity_(arity), timed_(timed) {}

  size_t Evaluate(std::span<const Value> inputs, Outcomes& outcomes, const Terms& terms) override {
    // Faults are costly even in a quick subject, and bisection meets the same ones again.
    const bool bypass = quick_ && terms.urgency == Urgency::kOrdinary;
    return bypass || terms.wants_values ? Ask(inputs, outcomes, terms)
                                        : Recall(inputs, outcomes, terms);
  }

  FaultCounts faults() const override { return faults_; }

 private:
  struct alignas(64) Slot {
    uint64_t key = 0;
    uint32_t pending = 0;  // While unanswered: 1 + its place among the questions.
    Sort sort = Sort::kUnanswered;
    uint8_t size = 0;
    std::array<char, 114> text{};  // A longer text is not remembered.
  };

  size_t Ask(std::span<const Value> inputs, Outcomes& outcomes, const Terms& terms) {
    const Clock::time_point start = Clock::now();
    const size_t calls = sut_->Evaluate(inputs, outcomes, terms);
    if (timed_ && calls >= 256) quick_ = Clock::now() - start < kQuickCall * calls;
    for (size_t i = 0; i < outcomes.size(); ++i) {
      if (outcomes[i].sort != Sort::kFault) continue;
      const auto* const type = std::ranges::find(kFaultTypes, outcomes[i].Class());
      if (type != kFaultTypes.end()) ++faults_[type - kFaultTypes.begin()];
    }
    return calls;
  }

  size_t Recall(std::span<const Value> inputs, Outcomes& outcomes, const Terms& terms) {
    questions_.clear();
    keys_.clear();
    waiting_.clear();
    hashes_.resize(outcomes.size());
    for (size_t i = 0; i < outcomes.size(); ++i) {
      hashes_[i] = HashInput(inputs.subspan(i * arity_, arity_));
      __builtin_prefetch(&slots_[hashes_[i] % kSlots]);
    }
    for (size_t i = 0; i < outcomes.size(); ++i) {
      const Input input = inputs.subspan(i * arity_, arity_);
      const uint64_t key = hashes_[i];
      Slot& slot = slots_[key % kSlots];
      // Having been abandoned is an answer too, short of a confirmation.
      const bool known = slot.sort != Sort::kUnanswered ||
                         (slot.size > 0 && terms.urgency != Urgency::kConfirming);
      if (slot.key == key && known) {
        outcomes.Set(i, {{slot.text.data(), slot.size}, slot.sort});
        continue;
      }
      if (slot.key != key || slot.pending == 0) {
        for (const Value value : input) questions_.push_back(value);
        keys_.push_back(key);
        slot.key = key;
        slot.sort = Sort::kUnanswered;
        slot.size = 0;
        slot.pending = keys_.size();
      }
      waiting_.emplace_back(i, slot.pending - 1);
    }
    answers_.Reset(keys_.size());
    const size_t calls = Ask(questions_, answers_, terms);
    for (const auto& [i, question] : waiting_) outcomes[i] = answers_[question];
    for (size_t question = 0; question < keys_.size(); ++question) {
      Remember(keys_[question], answers_[question]);
    }
    return calls;
  }

  void Remember(uint64_t key, const Outcome& answer) {
    Slot& slot = slots_[key % kSlots];
    slot.pending = 0;
    if (answer.text.size() > slot.text.size()) return;
    slot.key = key;
    slot.sort = answer.sort;
    slot.size = answer.text.size();
    std::ranges::copy(answer.text, slot.text.begin());
  }

  std::unique_ptr<Sut> sut_;
  size_t arity_;
  bool timed_;
  bool quick_ = false;
  FaultCounts faults_{};
  std::vector<Slot> slots_ = std::vector<Slot>(kSlots);
  std::vector<Value> questions_;
  std::vector<uint64_t> hashes_;                    // Of the batch's inputs.
  std::vector<uint64_t> keys_;                      // Of the questions.
  std::vector<std::pair<size_t, size_t>> waiting_;  // An outcome, and the question that gives it.
  Outcomes answers_;                                // Holds texts until the next batch.
};

}  // namespace

std::unique_ptr<Sut> WithMemo(std::unique_ptr<Sut> sut, size_t arity, Purpose purpose) {
  if (purpose == Purpose::kAnswers) return sut;
  return std::make_unique<Memo>(std::move(sut), arity, purpose == Purpose::kSearch);
}

}  // namespace setbve::inline isolation
