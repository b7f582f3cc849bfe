// Faults in subjects that take texts or collections.
#include <map>

#include "absl/container/flat_hash_set.h"
#include "archive/edges/form.h"
#include "archive/ranking/detectors.h"
#include "suts/base/text.h"

namespace setbve::inline ranking {
namespace {

// The usual refusal is at least this many times as common as a stray one.
constexpr size_t kStrayFactor = 4;

class TextDetectors {
 public:
  explicit TextDetectors(Inquiry& inquiry) : signature_(inquiry.signature), inquiry_(inquiry) {
    for (const std::span<const Candidate> grid : {inquiry.kinds, inquiry.traces}) {
      for (const Candidate& candidate : grid) Count(candidate.edge);
    }
    for (const auto& [refusal, count] : refusals_) {
      if (usual_.empty() || count > refusals_.at(usual_)) usual_ = refusal;
    }
  }

  void Examine(const Candidate& candidate) const {
    const Edge& edge = candidate.edge;
    for (const size_t side : {0, 1}) {
      StrayError(candidate, side);
      if (edge.shapes[side].oddity != edge.shapes[1 - side].oddity) Odd(candidate, side);
    }
    if (edge.FailsAfterNines(signature_) && limits_.contains(FailingShape(edge))) {
      inquiry_.Accuse(candidate,
                      {Sign::kRoundedUp, "a fraction just short of a limit fails like the limit"});
    }
  }

 private:
  static uint64_t FailingShape(const Edge& edge) {
    return edge.shapes[edge.outcome(0).IsError() ? 0 : 1].coarse;
  }

  void Count(const Edge& edge) {
    const std::optional<size_t> accepted = edge.Accepted();
    if (!accepted || edge.outcome(1 - *accepted).sort == Sort::kBool) return;
    if (refused_.insert(HashInput(edge.input(1 - *accepted))).second) {
      ++refusals_[edge.outcome(1 - *accepted).Class()];
    }
    if (edge.motion == Motion::kItemStep && edge.pair.validity() == Validity::kValidError &&
        !edge.FailsAfterNines(signature_)) {
      limits_.insert(FailingShape(edge));
    }
  }

  // Most subjects refuse bad input with one type of error. A rare other type has escaped the
  // checks.
  void StrayError(const Candidate& candidate, size_t side) const {
    const Outcome& error = candidate.edge.outcome(side);
    const Outcome& other = candidate.edge.outcome(1 - side);
    if (error.sort != Sort::kError || usual_.empty() || candidate.HasOwnCondition() ||
        error.Class() == other.Class() || IsAccident(error)) {
      return;
    }
    const auto count = refusals_.find(error.Class());
    if (count != refusals_.end() && kStrayFactor * count->second > refusals_.at(usual_)) return;
    inquiry_.Accuse(candidate, {Sign::kStrayError,
                                Printable(error.Class(), 60) +
                                    " escapes, where most bad input gives " + Printable(usual_, 60),
                                {HashOf(Sign::kStrayError, HashText(error.Class()))},
                                other.IsError()});
  }

  void Odd(const Candidate& candidate, size_t side) const {
    const Edge& edge = candidate.edge;
    const Outcome& other = edge.outcome(1 - side);
    // A subject that takes any text, such as a word count, need not read it as a number.
    const bool parses = !usual_.empty();
    switch (edge.shapes[side].oddity) {
      case Oddity::kNone:
        return;
      case Oddity::kHalfCharacter:
        return inquiry_.Accuse(
            candidate,
            {Sign::kHalfCharacter, "the result has half a character", {}, other.IsError()});
      case Oddity::kWrapped:
        return inquiry_.Accuse(
            candidate, {Sign::kWrap, "a number in the text wraps around, as in an overflow"});
      case Oddity::kLostSign:
        // A later argument, such as a format, may well go unused.
        if (!parses || edge.argument != 0 || edge.outcome(side) != other) return;
        return inquiry_.Accuse(candidate, {Sign::kLostSign, "a minus sign makes no difference"});
      case Oddity::kMadeUpNumber:
        if (!parses || NumbersIn(edge.outcome(side).text).Combined() != 0) return;
        return inquiry_.Accuse(candidate, {Sign::kMadeUpNumber,
                                           "a text with no digit is read as a number",
                                           {},
                                           !IsRefusal(other)});
    }
  }

  const Signature& signature_;
  Inquiry& inquiry_;
  std::map<std::string_view, size_t> refusals_;  // By type of error or by text, beside a result.
  absl::flat_hash_set<uint64_t> refused_;        // Each input counts once.
  std::string_view usual_;
  absl::flat_hash_set<uint64_t> limits_;  // The errors that a step of a number brings on.
};

}  // namespace

void FindTextSuspects(Inquiry& inquiry) {
  const TextDetectors detectors(inquiry);
  for (const Candidate& candidate : inquiry.kinds) detectors.Examine(candidate);
}

}  // namespace setbve::inline ranking
