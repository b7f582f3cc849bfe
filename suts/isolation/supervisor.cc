// Turns whatever befalls a worker into the outcome of the input that caused it.
#include "suts/isolation/supervisor.h"

#include <mutex>
#include <numeric>
#include <thread>

#include "suts/base/hash.h"
#include "suts/isolation/memo.h"
#include "suts/isolation/rationing.h"
#include "suts/isolation/tidy.h"
#include "suts/process/footprint.h"
#include "suts/process/syscall_monitor.h"
#include "suts/subject/call_log.h"

namespace setbve::inline isolation {
namespace {

constexpr Seconds kTick{0.004};
// A longer gap between two looks means that setbve was paused, and its worker most likely too.
constexpr Seconds kLongestLook = 5 * kTick;
bool is_economising = false;
// When economising, a batch may run so far past its deadline, which costs less than a new worker.
constexpr std::chrono::milliseconds kOverrun{30};
// After a call has used the scratch folder, so many go one at a time. That pays for a restart.
constexpr size_t kCallsAlone = 4096;
// A worker may hold back its answers after so many quick calls in a row. After a loss it takes
// enough to pay for a second restart.
constexpr size_t kCallsBeforeHolding = 1 << 12;
constexpr size_t kCallsAfterLoss = 1 << 18;
constexpr Seconds kLongestHold{0.1};

bool IsOverdue(const Deadline& deadline, Clock::time_point now) {
  return deadline.Passed(is_economising ? now - kOverrun : now);
}

// The idle workers of one subject. Any thread may call these.
class Spares {
 public:
  struct Spare {
    std::unique_ptr<Worker> worker;
    uint64_t size_at_start = 0;
    Seconds time_to_start{};
  };

  void Put(Spare spare) {
    const std::lock_guard lock(mutex_);
    spares_.push_back(std::move(spare));
  }

  std::optional<Spare> Take() {
    const std::lock_guard lock(mutex_);
    if (spares_.empty()) return std::nullopt;
    Spare spare = std::move(spares_.back());
    spares_.pop_back();
    return spare;
  }

 private:
  std::mutex mutex_;
  std::vector<Spare> spares_;
};

class Supervisor final : public Sut {
 public:
  Supervisor(WorkerFactory workers, std::shared_ptr<Spares> spares, std::shared_ptr<CallLog> log,
             const Signature& signature, Purpose purpose, Seconds timeout,
             std::optional<size_t> shared_function = std::nullopt)
      : workers_(std::move(workers)),
        spares_(std::move(spares)),
        log_(std::move(log)),
        arity_(signature.size()),
        shared_function_(shared_function),
        timeout_(timeout),
        is_timed_search_(purpose == Purpose::kSearch),
        rationing_(signature, purpose, timeout) {}

  // Between batches, a worker that is still there is idle.
  ~Supervisor() override {
    if (is_economising && std::uncaught_exceptions() == 0) ReleaseWorker();
  }

  size_t Evaluate(std::span<const Value> inputs, Outcomes& outcomes, const Terms& terms) override {
    size_t calls = 0;
    for (size_t next = 0; next < outcomes.size() && !terms.deadline.Passed();) {
      rationing_.StartBatch(terms.urgency);
      next = ChooseInputs(inputs, next);
      if (sent_.empty() || !HasWorker(terms.deadline)) break;
      worker_->Choose(shared_function_.value_or(0), terms.wants_values);
      const bool holds = worker_->LetHoldAnswers(MayHold());
      const size_t made = holds ? ExchangeAtOnce(outcomes) : Exchange(outcomes, terms.deadline);
      calls_to_trust_ =
          worker_ ? calls_to_trust_ - std::min(made, calls_to_trust_) : kCallsAfterLoss;
      calls += made;
      if (made < sent_.size()) next = sent_[made];
    }
    if (shared_function_) ReleaseWorker();
    return calls;
  }

 private:
  void ReleaseWorker() {
    if (worker_) spares_->Put({std::move(worker_), size_at_start_, time_to_start_});
  }

  Input Sent(size_t i) const { return values_.subspan(i * arity_, arity_); }

  // Fills `sent_` and `values_` with inputs from `next` on. Returns the first not looked at.
  size_t ChooseInputs(std::span<const Value> inputs, size_t next) {
    const size_t count = inputs.size() / arity_;
    const size_t most = calls_alone_ > 0 ? 1 : Worker::kMaxInputs;
    if (rationing_.AdmitsAll()) {
      sent_.resize(std::min(count - next, most));
      std::iota(sent_.begin(), sent_.end(), next);
      values_ = inputs.subspan(next * arity_, sent_.size() * arity_);
      return next + sent_.size();
    }
    sent_.clear();
    admitted_.clear();
    for (; next < count && sent_.size() < most; ++next) {
      const Input input = inputs.subspan(next * arity_, arity_);
      if (!rationing_.Admits(input)) continue;
      sent_.push_back(next);
      admitted_.insert(admitted_.end(), input.begin(), input.end());
    }
    values_ = admitted_;
    return next;
  }

  bool HasWorker(const Deadline& deadline) {
    if (std::optional<Spares::Spare> spare = worker_ ? std::nullopt : spares_->Take()) {
      worker_ = std::move(spare->worker);
      size_at_start_ = spare->size_at_start;
      rationing_.OnStart(time_to_start_ = spare->time_to_start);
      next_health_check_ = {};
    }
    // A worker that died while idle, or has leaked its way up, would get an innocent input blamed.
    if (worker_ && Clock::now() >= next_health_check_) {
      next_health_check_ = After(Seconds(0.02));
      if (worker_->child().Ending() || HasGrownBy(WorkerGrowth() / 2)) worker_.reset();
    }
    for (int attempt = 1; !worker_ && !deadline.Passed(); ++attempt) {
      try {
        const Clock::time_point start = Clock::now();
        worker_ = workers_(deadline);
        rationing_.OnStart(time_to_start_ = Clock::now() - start);
        if (worker_) size_at_start_ = WeighWorker(worker_->child());
      } catch (const std::exception&) {
        if (attempt == 3) throw;
        std::this_thread::sleep_for(Seconds(0.2 * attempt));
      }
    }
    monitor_ = worker_ ? worker_->child().monitor() : nullptr;
    return worker_ != nullptr;
  }

  bool HasGrownBy(uint64_t bytes) const {
    return worker_->child().ResidentBytes() > size_at_start_ + bytes;
  }

  // What confinement puts in place of the outcome of a call that has just ended, if anything.
  std::optional<OwnedOutcome> Review(Input input, const Outcome& outcome) {
    if (monitor_ == nullptr) return std::nullopt;
    if (calls_alone_ > 0) {
      calls_alone_ = monitor_->batch_used_scratch() ? kCallsAlone : calls_alone_ - 1;
    }
    return monitor_->Review(input, outcome);
  }

  // Confinement must know which call is in flight.
  bool MayHold() const {
    return is_timed_search_ && calls_to_trust_ == 0 && monitor_ == nullptr &&
           rationing_.UsualCall() * sent_.size() < kTick;
  }

  // If anything befalls the worker, nobody is blamed: a new one gets the inputs, and holds nothing.
  size_t ExchangeAtOnce(Outcomes& outcomes) {
    size_t answered = 0;
    const auto keep = [&](const Outcome& outcome, size_t full_size) {
      Keep(answered++, outcome, full_size, outcomes);
    };
    const size_t taken = worker_->Send(values_);
    const Clock::time_point start = Clock::now();
    const Deadline patience = {After(std::min(timeout_, kLongestHold), start)};
    while (worker_->Collect(kTick, keep) && answered < taken && !patience.Passed()) {
    }
    rationing_.OnExchange(answered, Clock::now() - start);
    if (answered < taken) worker_.reset();
    return answered;
  }

  // Returns how many calls were made, with any that cost the worker its life.
  size_t Exchange(Outcomes& outcomes, const Deadline& deadline) {
    size_t answered = 0;
    const auto keep = [&](const Outcome& outcome, size_t full_size) {
      Keep(answered++, outcome, full_size, outcomes);
    };
    if (monitor_ != nullptr) monitor_->BeginBatch(sent_.size());
    const size_t taken = worker_->Send(values_);
    const Clock::time_point start = Clock::now();
    Watch watch = {.call_start = start, .last_look = start};
    std::optional<std::string> fault;
    while (!fault && answered < taken) {
      const size_t before = answered;
      // Seen before the answers are read, so that none can come in between.
      const bool ended = watch.stalled && worker_->child().Ending();
      const bool alive = worker_->Collect(kTick, keep) && !ended;
      const Clock::time_point now = Clock::now();
      if (monitor_ != nullptr && monitor_->wants_call_alone()) {
        calls_alone_ = kCallsAlone;
        worker_.reset();
        return answered;
      }
      if (answered == taken) {
        rationing_.OnExchange(answered, now - start);
      } else if (!alive && (answered == before || !ended)) {
        fault = worker_->child().Ending(timeout_).value_or("Timeout()");
      } else {
        fault = Look(watch, Sent(answered), answered > before, now);
        if (!fault && IsOverdue(deadline, now)) fault = "";
      }
    }
    // A worker that was stopped has not had its time, so a new one gets the input, once.
    is_second_try_ =
        fault == "Timeout()" && (answered > 0 || !is_second_try_) && worker_->child().WasStopped();
    if (is_second_try_) worker_.reset();
    if (!fault || is_second_try_) return answered;
    // The last answer came some time within a tick.
    rationing_.OnExchange(answered,
                          std::max<Seconds>(watch.call_start - start - kTick, kTick / 100));
    Blame(answered, *fault, outcomes);
    return answered + 1;
  }

  void Keep(size_t call, const Outcome& outcome, size_t full_size, Outcomes& outcomes) {
    if (monitor_ == nullptr && outcome.sort != Sort::kFault && IsTidy(outcome, full_size)) {
      outcomes.Set(sent_[call], outcome);
    } else {
      KeepWithCare(call, outcome, full_size, outcomes);
    }
    rationing_.OnAnswered(Sent(call));
  }

  void KeepWithCare(size_t call, const Outcome& outcome, size_t full_size, Outcomes& outcomes) {
    if (const std::optional<OwnedOutcome> other = Review(Sent(call), outcome)) {
      SetTidied(outcomes, sent_[call], other->View(), other->text.size(), Sent(call));
    } else {
      SetTidied(outcomes, sent_[call], outcome, full_size, Sent(call));
    }
    LogIfFault(call, outcomes);
  }

  void LogIfFault(size_t call, const Outcomes& outcomes) {
    const Outcome& outcome = outcomes[sent_[call]];
    if (outcome.sort == Sort::kFault) log_->Add(HashText(outcome.Class()), Sent(call), outcome);
  }

  // An empty `fault` means that the deadline passed, which leaves the call unanswered.
  void Blame(size_t call, const std::string& fault, Outcomes& outcomes) {
    rationing_.OnLoss(Sent(call), fault == "Timeout()");
    const std::optional<OwnedOutcome> other = Review(Sent(call), {});
    worker_.reset();
    if (other) {
      outcomes.Set(sent_[call], other->View());
    } else if (fault == kAbandoned.text) {
      outcomes[sent_[call]] = kAbandoned;
    } else if (!fault.empty()) {
      outcomes.Set(sent_[call], {fault, Sort::kFault});
    }
    LogIfFault(call, outcomes);
  }

  struct Watch {
    Clock::time_point call_start;  // No earlier than the call in flight began.
    Clock::time_point last_look;
    bool stalled = false;
    bool waiting_in_full = false;
  };

  // Why to give up on the call in flight, if it is time to.
  std::optional<std::string> Look(Watch& watch, Input input, bool progressed,
                                  Clock::time_point now) {
    if (const Clock::time_point due = After(kLongestLook, watch.last_look); now > due) {
      watch.call_start += now - due;
      watch.last_look += now - due;
    }
    if (progressed) watch = {.call_start = now, .last_look = watch.last_look};
    if (now - watch.last_look < kTick) return std::nullopt;
    const Seconds running = now - watch.call_start;
    watch.stalled = !progressed;
    if (running > rationing_.Patience() && running < timeout_ && !watch.waiting_in_full) {
      if (!rationing_.WaitsInFull()) return std::string(kAbandoned.text);
      watch.waiting_in_full = true;
    }
    rationing_.OnBusy(input, now - std::exchange(watch.last_look, now));
    if (watch.stalled && HasGrownBy(WorkerGrowth())) return "OutOfMemory()";
    if (monitor_ != nullptr && monitor_->HasFilledScratch()) {
      return std::string(kSideEffect);
    }
    if (running >= timeout_) return "Timeout()";
    return std::nullopt;
  }

  WorkerFactory workers_;
  std::shared_ptr<Spares> spares_;
  std::shared_ptr<CallLog> log_;
  size_t arity_;
  std::optional<size_t> shared_function_;  // Its number, in a worker that others use too.
  Seconds timeout_;
  bool is_timed_search_;
  Rationing rationing_;
  std::unique_ptr<Worker> worker_;
  SyscallMonitor* monitor_ = nullptr;  // That worker's, if it is confined.
  uint64_t size_at_start_ = 0;
  Seconds time_to_start_{};
  bool is_second_try_ = false;
  size_t calls_alone_ = 0;
  size_t calls_to_trust_ = kCallsBeforeHolding;
  Clock::time_point next_health_check_;
  std::vector<size_t> sent_;  // The positions in the batch of the inputs in `values_`.
  std::span<const Value> values_;
  std::vector<Value> admitted_;  // What `values_` shows, where some inputs are skipped.
};

}  // namespace

void EconomiseOnWorkers() { is_economising = true; }

std::vector<std::unique_ptr<Sut>> SuperviseTogether(std::span<const Subject> subjects,
                                                    const WorkerFactory& workers, Seconds timeout,
                                                    Purpose purpose) {
  const auto spares = std::make_shared<Spares>();
  std::vector<std::unique_ptr<Sut>> suts;
  for (const Subject& subject : subjects) {
    auto sut = std::make_unique<Supervisor>(workers, spares, subject.log, subject.signature,
                                            purpose, timeout, suts.size());
    suts.push_back(WithMemo(std::move(sut), subject.signature.size(), purpose));
  }
  return suts;
}

void Isolate(Subject& subject, WorkerFactory workers, Seconds timeout, FirstWorker first) {
  auto spares = std::make_shared<Spares>();
  if (first == FirstWorker::kNow) {
    const Clock::time_point start = Clock::now();
    std::unique_ptr<Worker> worker = workers({});
    const uint64_t size = WeighWorker(worker->child());
    spares->Put({std::move(worker), size, Clock::now() - start});
  }
  subject.log = std::make_shared<CallLog>();
  subject.instantiate = [workers = std::move(workers), spares = std::move(spares),
                         log = subject.log, signature = subject.signature,
                         timeout](Purpose purpose) {
    return WithMemo(std::make_unique<Supervisor>(workers, spares, log, signature, purpose, timeout),
                    signature.size(), purpose);
  };
}

}  // namespace setbve::inline isolation
