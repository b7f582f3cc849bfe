// Prints the share of distinct inputs among the calls of a built-in subject, on one thread.
// Usage: distinct SUBJECT STRATEGY PAIRS
#include <iostream>
#include <set>

#include "engine/campaign/search.h"
#include "suts/study/catalog.h"

namespace setbve {
namespace {

// Inputs are sampled by their hash, so one that recurs is sampled each time or never.
constexpr uint64_t kOneIn = 64;

class Sampled final : public Sut {
 public:
  Sampled(const Subject& subject, std::set<uint64_t>& sample)
      : sut_(subject.instantiate(Purpose::kSearch)),
        arity_(subject.signature.size()),
        sample_(sample) {}

  size_t Evaluate(std::span<const Value> inputs, Outcomes& outcomes, const Terms& terms) override {
    for (size_t at = 0; at < inputs.size(); at += arity_) {
      const uint64_t hash = HashInput(inputs.subspan(at, arity_));
      if (hash % kOneIn == 0) sample_.insert(hash);
    }
    return sut_->Evaluate(inputs, outcomes, terms);
  }

 private:
  std::unique_ptr<Sut> sut_;
  size_t arity_;
  std::set<uint64_t>& sample_;
};

double DistinctShare(const Subject& subject, Strategy strategy, double pairs) {
  std::set<uint64_t> sample;
  Subject sampled = subject;
  sampled.instantiate = [&](Purpose) { return std::make_unique<Sampled>(subject, sample); };
  Archive archive(subject.signature.size());
  Search search(sampled, {subject.signature, DefaultDescriptors(subject.categorical == true)},
                {.budget = {Budget::Unit::kPairs, pairs}, .strategy = strategy}, archive);
  search.Run();
  return static_cast<double>(kOneIn * sample.size()) /
         static_cast<double>(search.Progress().counts.calls);
}

}  // namespace
}  // namespace setbve

int main(int argc, char** argv) try {
  const auto subject = argc == 4 ? setbve::study::FindBuiltIn(argv[1]) : std::nullopt;
  if (!subject) throw std::invalid_argument("usage: distinct SUBJECT STRATEGY PAIRS");
  std::cout << setbve::DistinctShare(*subject, setbve::kStrategyNames.Parse(argv[2]),
                                     std::stod(argv[3]))
            << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
