#include "archive/ranking/text_suspects.h"

#include <map>

#include "absl/container/flat_hash_set.h"
#include "archive/edges/form.h"
#include "suts/base/text.h"

namespace setbve::inline ranking {
namespace {

// The usual refusal is at least this many times as common as a stray one.
constexpr size_t kStrayFactor = 4;

class TextDetectors {
 public:
  TextDetectors(const Signature& signature, std::span<const Candidate> kinds,
                std::span<const Candidate> traces, Accuser accuse)
      : signature_(signature), accuse_(accuse) {
    for (const std::span<const Candidate> grid : {kinds, traces}) {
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
      accuse_(candidate,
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

  // A subject has one way to refuse its input. An error of another type has got past that.
  void StrayError(const Candidate& candidate, size_t side) const {
    const Outcome& error = candidate.edge.outcome(side);
    const Outcome& other = candidate.edge.outcome(1 - side);
    if (error.sort != Sort::kError || usual_.empty() || candidate.HasOwnCondition() ||
        error.Class() == other.Class() || IsAccident(error)) {
      return;
    }
    const auto count = refusals_.find(error.Class());
    if (count != refusals_.end() && kStrayFactor * count->second > refusals_.at(usual_)) return;
    accuse_(candidate, {Sign::kStrayError,
                        Printable(error.Class(), 60) + " escapes, where most bad input gives " +
                            Printable(usual_, 60),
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
        return accuse_(
            candidate,
            {Sign::kHalfCharacter, "the result has half a character", {}, other.IsError()});
      case Oddity::kWrapped:
        return accuse_(candidate,
                       {Sign::kWrap, "a number in the text wraps around, as in an overflow"});
      case Oddity::kLostSign:
        // A later argument, such as a format, may well go unused.
        if (!parses || edge.argument != 0 || edge.outcome(side) != other) return;
        return accuse_(candidate, {Sign::kLostSign, "a minus sign makes no difference"});
      case Oddity::kMadeUpNumber:
        if (!parses || NumbersIn(edge.outcome(side).text).Combined() != 0) return;
        return accuse_(candidate, {Sign::kMadeUpNumber,
                                   "a text with no digit is read as a number",
                                   {},
                                   !IsRefusal(other)});
    }
  }

  const Signature& signature_;
  Accuser accuse_;
  std::map<std::string_view, size_t> refusals_;  // By type of error or by text, beside a result.
  absl::flat_hash_set<uint64_t> refused_;        // Each input counts once.
  std::string_view usual_;
  absl::flat_hash_set<uint64_t> limits_;  // The errors that a step of a number brings on.
};

}  // namespace

void FindTextSuspects(const Signature& signature, std::span<const Candidate> kinds,
                      std::span<const Candidate> traces, Accuser accuse) {
  const TextDetectors detectors(signature, kinds, traces, accuse);
  for (const Candidate& candidate : kinds) detectors.Examine(candidate);
}

}  // namespace setbve::inline ranking
