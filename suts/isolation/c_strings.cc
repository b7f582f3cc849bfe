#include "suts/isolation/c_strings.h"

#include "setbve/detail/reader.h"

namespace setbve::inline isolation {
namespace {

class WithoutZeroBytes final : public Sut {
 public:
  explicit WithoutZeroBytes(std::unique_ptr<Sut> sut) : sut_(std::move(sut)) {}

  size_t Evaluate(std::span<const Value> inputs, Outcomes& outcomes, const Terms& terms) override {
    static constexpr Outcome kRefusal = {detail::kZeroByte, Sort::kError};
    const size_t calls = sut_->Evaluate(inputs, outcomes, terms);
    for (size_t i = 0; i < outcomes.size(); ++i) {
      if (outcomes[i] == kRefusal) outcomes[i] = {};
    }
    return calls;
  }

  FaultCounts faults() const override { return sut_->faults(); }

 private:
  std::unique_ptr<Sut> sut_;
};

}  // namespace

void PassOverZeroBytes(Subject& subject) {
  if (!HasText(subject.signature)) return;
  subject.instantiate = [instantiate =
                             subject.instantiate](Purpose purpose) -> std::unique_ptr<Sut> {
    if (purpose == Purpose::kAnswers) return instantiate(purpose);
    return std::make_unique<WithoutZeroBytes>(instantiate(purpose));
  };
}

}  // namespace setbve::inline isolation
