#include "suts/isolation/in_process.h"

#include "suts/isolation/memo.h"
#include "suts/isolation/tidy.h"
#include "suts/isolation/wire.h"
#include "suts/values/json.h"

namespace setbve::inline isolation {
namespace {

class InProcessSut final : public Sut {
 public:
  InProcessSut(NativeFunction function, Signature signature)
      : function_(std::move(function)), signature_(std::move(signature)) {}

  size_t Evaluate(std::span<const Value> inputs, Outcomes& outcomes, const Terms& terms) override {
    const size_t arity = signature_.size();
    const bool has_only_numbers = HasOnlyNumbers(signature_);
    slots_.resize(inputs.size());
    wire::ToSlots(signature_, inputs, slots_.data());
    for (size_t i = 0; i < outcomes.size(); ++i) {
      if (i % 16 == 15 && terms.deadline.Passed()) return i;
      NativeArguments arguments = {&slots_[i * arity], arity};
      if (!has_only_numbers) {
        json_.clear();
        AppendJson(signature_, inputs.subspan(i * arity, arity), Numerals::kBare, json_);
        arguments.json = json_.c_str();
      }
      arguments.wants_value = terms.wants_values;
      Sort sort = function_(arguments, text_);
      if (terms.wants_values) sort = wire::AsValueAnswer(text_, sort);
      const size_t full_size = text_.size();
      if (sort != Sort::kValue) Abridge(text_);
      SetTidied(outcomes, i, {text_, sort}, full_size, inputs.subspan(i * arity, arity));
    }
    return outcomes.size();
  }

 private:
  NativeFunction function_;
  Signature signature_;
  std::vector<Value> slots_;
  std::string json_;
  std::string text_;
};

}  // namespace

std::unique_ptr<Sut> InProcess(NativeFunction function, const Signature& signature,
                               Purpose purpose) {
  return WithMemo(std::make_unique<InProcessSut>(std::move(function), signature), signature.size(),
                  purpose);
}

}  // namespace setbve::inline isolation
