#pragma once

#include "absl/functional/function_ref.h"
#include "suts/process/child.h"

namespace setbve::inline isolation {

// Gets the next answer. If `full_size` is over the limit, the text is abridged as tidy.h says.
using AnswerSink = absl::FunctionRef<void(const Outcome& outcome, size_t full_size)>;

// A long-lived process that answers inputs in order. Each answer is out of its hands before the
// next call begins, so if it dies or hangs, the first unanswered input is the cause.
class Worker {
 public:
  static constexpr size_t kMaxInputs = 4096;

  virtual ~Worker() = default;

  // The previous inputs have all been answered. Returns how many of these it takes: at least one.
  virtual size_t Send(std::span<const Value> inputs) = 0;

  // Says which of its functions the next inputs are for, and whether it should give their values.
  virtual void Choose(size_t /*function*/, bool /*wants_values*/) {}

  // Some workers are much faster if they may hold their answers back to the end of a batch. That
  // leaves no telling which input killed them. Returns whether this one will from now on.
  virtual bool LetHoldAnswers(bool /*may*/) { return false; }

  // Passes on the answers that have come, after up to `wait`. False once the worker has hung up.
  virtual bool Collect(Seconds wait, AnswerSink sink) = 0;

  virtual const Child& child() const = 0;
};

// Starts a worker and waits until it is ready, or gives null if the deadline passes first. Any
// thread may call it.
using WorkerFactory = std::function<std::unique_ptr<Worker>(const Deadline&)>;

}  // namespace setbve::inline isolation
