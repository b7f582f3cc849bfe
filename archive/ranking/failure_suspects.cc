// Calls that crash, have undefined behaviour, or fail by accident.
#include <cmath>

#include "absl/container/flat_hash_set.h"
#include "archive/edges/wording.h"
#include "archive/ranking/detectors.h"
#include "suts/base/text.h"

namespace setbve::inline ranking {
namespace {

// Parts of the errors that a runtime raises at a bug, and that authors seldom raise on purpose.
constexpr auto kSlips =
    std::to_array<std::string_view>({"IndexError",          "KeyError",
                                     "AttributeError",      "ZeroDivisionError",
                                     "DivisionByZero",      "NameError",
                                     "UnboundLocalError",   "RecursionError",
                                     "AssertionError",      "StopIteration",
                                     "InvalidOperation",    "NoneType",
                                     "unsupported operand", "expected string",
                                     "invalid literal",     "math domain error",
                                     "ReferenceError",      "Cannot read prop",
                                     "is not a function",   "is not iterable",
                                     "Maximum call stack",  "Invalid array length",
                                     "Invalid count value", "Invalid string length",
                                     "OutOfBounds",         "NullPointer",
                                     "NegativeArraySize",   "ArithmeticException",
                                     "StackOverflow",       "std::length_error",
                                     "std::bad_",           "basic_string::",
                                     "_M_range_check",      "::at",
                                     "BoundsError",         "could not convert string",
                                     "is not in list",      "values to unpack",
                                     "empty sequence",      "Reduce of empty array",
                                     "substring not found"});

// Whether the message is just a quoted value, as in KeyError('kg'). Such errors are grouped by
// type, since their messages differ with the input and not with the fault.
bool OnlyQuotes(const Outcome& error) {
  const std::string_view message = error.text.substr(error.Class().size());
  return message.starts_with("('") && message.find('\'', 2) + 2 == message.size();
}

// Failures are grouped by their message, or by their input. Those near zero are kept apart from
// those far from it: a division fails at zero and at the type's lowest value, for two reasons.
Judgement JudgeFailure(const Inquiry& inquiry, Sign sign, std::string why, const Edge& edge,
                       size_t side) {
  const size_t far = edge.motion == Motion::kStep && edge.Size() > kFarFromZero ? edge.line + 1 : 0;
  Judgement judgement = {
      sign,
      std::move(why),
      {HashOf(sign, inquiry.has_sequence ? edge.shapes[side].wording : edge.shapes[side].coarse,
              far),
       HashOf(sign, HashInput(edge.input(side)))},
      edge.outcome(1 - side).IsError()};
  // A shape leaves out the words that the input holds too, so the whole wording is also a key.
  if (inquiry.has_sequence) {
    judgement.keys.push_back(HashOf(sign, Wording(edge.outcome(side), {}).Hash(), far));
  }
  if (OnlyQuotes(edge.outcome(side))) {
    judgement.keys.push_back(HashOf(sign, HashText(edge.outcome(side).Class()), far));
  }
  return judgement;
}

std::string WhyUndefined(const Candidate& candidate) {
  return "undefined behaviour: " + candidate.note.condition.value_or(Condition()).text;
}

void DetectCrash(Inquiry& inquiry, const Candidate& candidate, size_t side) {
  const Outcome& outcome = candidate.edge.outcome(side);
  if (outcome.sort != Sort::kFault || outcome == candidate.edge.outcome(1 - side)) return;
  const std::string cause = candidate.note.is_undefined() ? WhyUndefined(candidate) + ", and " : "";
  inquiry.Accuse(candidate, JudgeFailure(inquiry, Sign::kCrash, cause + WhyFault(outcome),
                                         candidate.edge, side));
}

void DetectUndefined(Inquiry& inquiry, const Candidate& candidate) {
  if (!candidate.note.is_undefined()) return;
  inquiry.Accuse(candidate, {Sign::kUndefined,
                             WhyUndefined(candidate),
                             {HashOf(Sign::kUndefined, candidate.branch().site)}});
}

void DetectAccident(Inquiry& inquiry, const Candidate& candidate, size_t side) {
  const Edge& edge = candidate.edge;
  const Outcome& error = edge.outcome(side);
  if (!IsAccident(error) || error.Class() == edge.outcome(1 - side).Class() ||
      !IsOrdinary(inquiry.signature, edge.input(side), INFINITY)) {
    return;
  }
  inquiry.Accuse(candidate,
                 JudgeFailure(inquiry, Sign::kAccidentalError,
                              Printable(error.Class(), 60) + " looks like an accident, not a check",
                              edge, side));
}

// A single input that fails, while its neighbours along two arguments work. A deliberate check
// would reject a whole region.
void DetectRareErrors(Inquiry& inquiry) {
  absl::flat_hash_map<uint64_t, absl::flat_hash_set<uint64_t>> inputs;   // By kind of error.
  absl::flat_hash_map<uint64_t, absl::flat_hash_set<size_t>> arguments;  // By failing input.
  const auto failing = [](const Edge& edge) { return edge.outcome(0).IsError() ? 0U : 1U; };
  const auto kind = [&](const Edge& edge) {
    return HashOf(edge.line, failing(edge), edge.shapes[failing(edge)].coarse);
  };
  for (const std::span<const Candidate> grid : {inquiry.kinds, inquiry.traces}) {
    for (const Candidate& candidate : grid) {
      const Edge& edge = candidate.edge;
      if (edge.pair.validity() != Validity::kValidError) continue;
      inputs[kind(edge)].insert(HashInput(edge.input(failing(edge))));
    }
  }
  std::vector<const Candidate*> lone;
  for (const Candidate& candidate : inquiry.kinds) {
    const Edge& edge = candidate.edge;
    if (edge.pair.validity() == Validity::kValidError && inputs[kind(edge)].size() == 1 &&
        !candidate.HasOwnCondition() && edge.motion == Motion::kStep && !IsSwitch(edge)) {
      arguments[HashInput(edge.input(failing(edge)))].insert(edge.line);
      lone.push_back(&candidate);
    }
  }
  for (const Candidate* candidate : lone) {
    const uint64_t input = HashInput(candidate->edge.input(failing(candidate->edge)));
    if (arguments[input].size() < 2) continue;
    inquiry.Accuse(*candidate,
                   {Sign::kRareError, "this one input fails, among others that work", {input}});
  }
}

}  // namespace

void FindFailureSuspects(Inquiry& inquiry) {
  for (const Candidate& candidate : inquiry.kinds) {
    for (const size_t side : {0, 1}) {
      DetectCrash(inquiry, candidate, side);
      DetectAccident(inquiry, candidate, side);
    }
    DetectUndefined(inquiry, candidate);
  }
  DetectRareErrors(inquiry);
}

const char* WhyFault(const Outcome& fault) {
  constexpr std::array<const char*, kFaultTypes.size() + 1> kWhys = {
      "the call crashes", "the call ends the process", "the call hangs",
      "the call runs out of memory", "the call dies"};
  if (fault.IsSideEffect()) return "the call tries a side effect";
  return kWhys[std::ranges::find(kFaultTypes, fault.Class()) - kFaultTypes.begin()];
}

bool IsAccident(const Outcome& outcome) {
  return outcome.sort == Sort::kError && std::ranges::any_of(kSlips, [&](std::string_view slip) {
           return outcome.text.find(slip) != std::string_view::npos;
         });
}

}  // namespace setbve::inline ranking
