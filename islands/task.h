// A search of many steps, written as a coroutine. Many are in flight at once, and their questions
// share a batch. One thread uses all of this.
#pragma once

#include <coroutine>
#include <deque>
#include <optional>
#include <span>
#include <utility>

#include "suts/base/value.h"
#include "suts/subject/outcome.h"

namespace setbve::inline islands {

// It starts when it is awaited, or on Start. Destroying it abandons it.
template <typename Result>
class [[nodiscard]] Task {
 public:
  // NOLINTNEXTLINE(readability-identifier-naming): the language asks for this name.
  struct promise_type {
    struct ReturnToCaller : std::suspend_always {
      std::coroutine_handle<> await_suspend(std::coroutine_handle<promise_type> done) noexcept {
        return done.promise().caller;
      }
    };

    Task get_return_object() { return Task(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() { return {}; }
    ReturnToCaller final_suspend() noexcept { return {}; }
    void return_value(Result value) { result = std::move(value); }
    void unhandled_exception() { throw; }

    Result result{};
    std::coroutine_handle<> caller = std::noop_coroutine();
  };

  Task(Task&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Task& operator=(Task&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Task() {
    if (handle_) handle_.destroy();
  }

  void Start() { handle_.resume(); }
  bool done() const { return handle_.done(); }

  bool await_ready() const { return false; }
  std::coroutine_handle<> await_suspend(std::coroutine_handle<> caller) {
    handle_.promise().caller = caller;
    return handle_;
  }
  Result await_resume() { return std::move(handle_.promise().result); }

 private:
  using Handle = std::coroutine_handle<promise_type>;
  explicit Task(Handle handle) : handle_(handle) {}

  Handle handle_;
};

// Tasks that wait for the outcomes of one input each, or of one pair each.
class Questions {
 public:
  class Question : public std::suspend_always {
   public:
    Question(Questions& questions, std::span<const Value> values)
        : questions_(questions), values_(values) {}

    void await_suspend(std::coroutine_handle<> asker) {
      asker_ = asker;
      questions_.waiting_.push_back(this);
    }
    // Valid until the task next waits.
    std::span<const Outcome> await_resume() const { return answers_; }

   private:
    friend Questions;
    Questions& questions_;
    std::span<const Value> values_;
    std::span<const Outcome> answers_;
    std::coroutine_handle<> asker_;
  };

  size_t size() const { return waiting_.size(); }

  // Fills `values` with the oldest questions, and repeats the last if there is room left.
  void Write(std::span<Value> values) {
    const size_t width = waiting_.front()->values_.size();
    asked_ = std::min(size(), values.size() / width);
    for (size_t i = 0; i < values.size() / width; ++i) {
      std::ranges::copy(waiting_[std::min(i, asked_ - 1)]->values_, &values[i * width]);
    }
  }

  // Lets the tasks whose questions were written go on, with `each` outcomes apiece.
  void Answer(std::span<const Outcome> outcomes, size_t each) {
    for (size_t i = 0; i < asked_; ++i) {
      Question* const question = waiting_.front();
      waiting_.pop_front();
      question->answers_ = outcomes.subspan(i * each, each);
      question->asker_.resume();
    }
  }

 private:
  std::deque<Question*> waiting_;
  size_t asked_ = 0;
};

}  // namespace setbve::inline islands
