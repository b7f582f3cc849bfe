#pragma once

#include "suts/subject/sut.h"

namespace setbve {

// The sort is read off the text: 12 is a number, Error(why) an error, and Exit(3) a fault.
inline OwnedOutcome OutcomeOf(std::string_view text) {
  const bool is_number =
      !text.empty() && text.find_first_not_of("-.0123456789") == std::string::npos;
  Sort sort = is_number || text == "nan" ? Sort::kNumber : Sort::kString;
  if (text.starts_with('[')) sort = Sort::kOther;
  if (text.ends_with(')')) {
    const bool is_fault = std::ranges::count(kFaultTypes, text.substr(0, text.find('('))) > 0;
    sort = is_fault ? Sort::kFault : Sort::kError;
  }
  return OwnedOutcome({text, sort});
}

using TextFunction = std::function<std::string(Input)>;

class FunctionSut final : public Sut {
 public:
  explicit FunctionSut(TextFunction function) : function_(std::move(function)) {}

  size_t Evaluate(std::span<const Value> inputs, Outcomes& outcomes, const Terms&) override {
    for (size_t i = 0; i < outcomes.size(); ++i) {
      const size_t arity = inputs.size() / outcomes.size();
      outcomes.Set(i, OutcomeOf(function_(inputs.subspan(i * arity, arity))).View());
    }
    return outcomes.size();
  }

 private:
  TextFunction function_;
};

}  // namespace setbve
