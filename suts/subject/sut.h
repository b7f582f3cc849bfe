#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "suts/base/clock.h"
#include "suts/subject/outcome.h"
#include "suts/subject/path.h"
#include "suts/values/signature.h"

namespace setbve::inline binding {
struct Parameters;
}  // namespace setbve::inline binding

namespace setbve::inline isolation {
struct Hosting;
}  // namespace setbve::inline isolation

namespace setbve::inline versions {
struct Versions;
}  // namespace setbve::inline versions

namespace setbve::inline subject {

// How much a batch's slow or crashing inputs are worth.
enum class Urgency {
  kOrdinary,
  kClosingIn,   // They may lie on a boundary. A slow one may be abandoned.
  kConfirming,  // They do, so each gets the full time limit.
};

struct Terms {
  Deadline deadline;
  Urgency urgency = Urgency::kOrdinary;
  bool wants_values = false;  // Answers are then of Sort::kValue, as far as the Sut can give those.
};

// One instance of the function under test. One thread uses it at a time.
class Sut {
 public:
  virtual ~Sut() = default;

  // `inputs` holds one input after another, and `outcomes` an unanswered outcome for each.
  // Answers those that it can, and returns how many calls of the function that took.
  virtual size_t Evaluate(std::span<const Value> inputs, Outcomes& outcomes,
                          const Terms& terms) = 0;

  // So far, in a search.
  virtual FaultCounts faults() const { return {}; }
};

// What an instance is wanted for.
enum class Purpose {
  kAnswers,           // Every input is answered, however long it takes.
  kSearch,            // Inputs that look costly may be left unanswered.
  kRepeatableSearch,  // The same, but the clock has no say in which.
};

// What it takes to call a compiled subject without setbve, beside its name and its signature.
struct Recipe {
  std::string compiler;  // Its command, or nothing for the language's usual one.
  std::string flags;
  bool is_c = false;  // A header may be C or C++.
  // The prototype of a C function or a library's symbol, in the types of `--args` and `--returns`.
  std::string types;
  std::string returns;
  // What its C++ shim calls, and the names that it is told; see native/shim.h.
  std::string callee;
  std::string names;
};

// An instrumented copy of a subject. Any thread may call these.
struct Watched {
  std::function<std::unique_ptr<Sut>(Purpose)> instantiate;  // Its answers are read as a Path.
  std::function<std::optional<Condition>(Site)> describe;
  std::function<std::vector<Condition>()> conditions;  // Those of the code that has been loaded.
  bool sees_undefined = false;  // It tells of undefined behaviour, even in a call that crashes.
  // The texts that the source holds or compares with, as far as known, less the first few.
  std::function<std::vector<std::string>(size_t skipped)> words;
};

class CallLog;

// A function under test.
struct Subject {
  std::string name;      // As the command line gives it.
  std::string function;  // A short name, for calls in summaries and for files.
  Signature signature;
  std::vector<Value> examples;   // Valid inputs, one after another.
  std::string left_at_defaults;  // A sentence on the parameters that are not explored, if any.
  std::shared_ptr<const Parameters> parameters;  // Null unless a worker has described them.
  std::shared_ptr<const Versions> versions;      // Null unless it compares two.
  std::shared_ptr<const Hosting> hosting;        // Null unless a worker of setbve's own calls it.
  // Whether it answers from a few fixed texts. Unknown for users' code.
  std::optional<bool> categorical;
  // A call takes nanoseconds and always gives the same answer.
  bool built_in = false;
  Recipe recipe;
  // Any thread may call this.
  std::function<std::unique_ptr<Sut>(Purpose)> instantiate;
  std::optional<Watched> watched;  // Only if it was asked for.
  std::string why_unwatched;
  // The calls of any instance that died or hung or, where it compares two, that disagreed. It may
  // be null.
  std::shared_ptr<CallLog> log;
  // Instances of its marked copy, if that was asked for; see isolation/marks.h.
  std::function<std::unique_ptr<Sut>(Purpose)> marked;
  std::optional<bool> confine;  // The user's choice, if there was one.
  // Whether a call so far has used the scratch folder. Null unless the subject is confined.
  std::function<bool(Input)> has_used_scratch;
};

// The outcomes of some inputs, asked of `sut` in one batch.
inline std::vector<OwnedOutcome> Answers(Sut& sut, std::span<const Value> inputs, size_t arity,
                                         const Deadline& deadline = {}) {
  Outcomes outcomes;
  outcomes.Reset(inputs.size() / arity);
  sut.Evaluate(inputs, outcomes, {deadline});
  std::vector<OwnedOutcome> answers;
  for (size_t i = 0; i < outcomes.size(); ++i) answers.emplace_back(outcomes[i]);
  return answers;
}

}  // namespace setbve::inline subject
