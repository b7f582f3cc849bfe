#include "suts/isolation/marks.h"

#include <unistd.h>

#include "nlohmann/json.hpp"
#include "suts/base/cache.h"
#include "suts/base/error.h"
#include "suts/isolation/own_worker.h"
#include "suts/isolation/supervisor.h"

namespace setbve::inline isolation {
namespace {

// Its places in an answer's bits.
constexpr size_t BitInCall(Mark mark) { return 2 * mark; }
constexpr size_t BitOnLoading(Mark mark) { return 2 * mark + 1; }

class MarkedCopy final : public Sut {
 public:
  MarkedCopy(Launch launch, const Signature& signature, Seconds timeout)
      : arity_(signature.size()) {
    launch.files[kMarkFile] = file_.get();
    const auto start = [this, workers = OwnWorkers(launch, signature)](const Deadline& deadline) {
      std::unique_ptr<Worker> worker = workers(deadline);
      TakeMarks(BitOnLoading, loaded_);
      return worker;
    };
    Subject copy = {.signature = signature};
    Isolate(copy, start, timeout, FirstWorker::kNow);
    sut_ = copy.instantiate(Purpose::kAnswers);
  }

  // One call at a time, so that each mark has a known cause.
  size_t Evaluate(std::span<const Value> inputs, Outcomes& outcomes, const Terms& terms) override {
    size_t calls = 0;
    for (; calls < outcomes.size() && !terms.deadline.Passed(); ++calls) {
      const OwnedOutcome outcome =
          Answers(*sut_, inputs.subspan(calls * arity_, arity_), arity_, terms.deadline).front();
      std::string bits = loaded_;
      TakeMarks(BitInCall, bits);
      outcomes.Set(calls, {bits, outcome.View().IsAnswered() ? Sort::kNumber : Sort::kOther});
    }
    return calls;
  }

 private:
  // Adds the marks that are set to `bits`, and clears them.
  void TakeMarks(size_t (*bit_of)(Mark), std::string& bits) const {
    const std::string marks = ContentOf(file_);
    for (size_t mark = marks.find('\1'); mark < kMostMarks; mark = marks.find('\1', mark + 1)) {
      const size_t bit = bit_of(mark);
      bits.resize(std::max(bits.size(), bit / 8 + 1));
      bits[bit / 8] = static_cast<char>(bits[bit / 8] | 1 << bit % 8);
      std::ignore = pwrite(file_.get(), "", 1, static_cast<off_t>(mark));
    }
  }

  size_t arity_;
  FileDescriptor file_ = MemoryFile(std::string(kMostMarks, '\0'));
  std::string loaded_;
  std::unique_ptr<Sut> sut_;
};

}  // namespace

Marks::Marks(const Outcome& answer) {
  const auto has = [&](size_t bit) { return (answer.text[bit / 8] >> bit % 8 & 1) != 0; };
  for (Mark mark = 0; answer.IsAnswered() && BitOnLoading(mark) < 8 * answer.text.size(); ++mark) {
    if (has(BitInCall(mark))) in_call.push_back(mark);
    if (has(BitOnLoading(mark))) on_loading.push_back(mark);
  }
}

void AddMarkedCopy(Subject& subject, absl::FunctionRef<Launch()> prepare, Seconds timeout) {
  try {
    subject.marked = [launch = prepare(), signature = subject.signature, timeout](Purpose) {
      return std::make_unique<MarkedCopy>(launch, signature, timeout);
    };
  } catch (const UsageError& error) {
    subject.marked = [error](Purpose) -> std::unique_ptr<Sut> { throw error; };
  }
}

std::string CachedAsJson(const MarkedFiles& files) {
  return Cached(
      nlohmann::json(files).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace),
      ".json");
}

}  // namespace setbve::inline isolation
