#include "suts/versions/adapter.h"

#include "suts/values/json.h"

namespace setbve::inline versions {
namespace {

// Throws UsageError if `to` has no such value.
Value ConvertValue(const Argument& from, const Argument& to, Value value) {
  if (IsNumber(from.type) && IsNumber(to.type)) {
    const bool is_alike = from.type == to.type || !IsFloat(to.type);
    return is_alike ? value : FromFloat(to.type, ToNumber(from.type, value));
  }
  if (from == to) return value;
  std::string json;
  AppendJson(from, value, Numerals::kQuoted, json);
  return ReadJsonValue(to, json);
}

class Adapter final : public Sut {
 public:
  Adapter(std::unique_ptr<Sut> sut, Signature from, Signature to)
      : sut_(std::move(sut)), from_(std::move(from)), to_(std::move(to)) {}

  size_t Evaluate(std::span<const Value> inputs, Outcomes& outcomes, const Terms& terms) override {
    converted_.clear();
    for (size_t i = 0; i < inputs.size(); ++i) {
      const size_t position = i % from_.size();
      converted_.push_back(ConvertValue(from_[position], to_[position], inputs[i]));
    }
    return sut_->Evaluate(converted_, outcomes, terms);
  }

  FaultCounts faults() const override { return sut_->faults(); }

 private:
  std::unique_ptr<Sut> sut_;
  Signature from_;
  Signature to_;
  std::vector<Value> converted_;
};

}  // namespace

Subject Adapted(const Subject& subject, const Signature& signature) {
  const auto adapt = [&](std::function<std::unique_ptr<Sut>(Purpose)>& instantiate) {
    instantiate = [own = instantiate, from = signature, to = subject.signature](Purpose purpose) {
      return std::make_unique<Adapter>(own(purpose), from, to);
    };
  };
  Subject adapted = subject;
  adapted.signature = signature;
  adapted.hosting = nullptr;
  adapt(adapted.instantiate);
  if (adapted.watched) adapt(adapted.watched->instantiate);
  if (adapted.marked) adapt(adapted.marked);
  return adapted;
}

}  // namespace setbve::inline versions
