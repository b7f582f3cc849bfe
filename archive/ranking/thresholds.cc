#include "archive/ranking/thresholds.h"

#include <cmath>

#include "absl/strings/str_format.h"
#include "archive/edges/wording.h"
#include "archive/ranking/suspects.h"
#include "suts/base/text.h"

namespace setbve::inline ranking {
namespace {

constexpr size_t kMostFixedPlaces = 6;
constexpr size_t kQuotedWidth = 24;

using Texts = std::array<std::string_view, 2>;

// The inner side comes first, so that an edge and its mirror image agree.
Texts Outward(const Edge& edge) {
  return {edge.outcome(edge.inner()).text, edge.outcome(1 - edge.inner()).text};
}

// Without the words that both begin with: "1d 1h 59s" and "1d 1h 1m" give "59s" and "1m".
Texts WithoutCommonStart(Texts texts) {
  auto& [a, b] = texts;
  for (size_t word = a.find(' ');
       !a.empty() && !b.empty() && a.substr(0, word) == b.substr(0, b.find(' '));
       word = a.find(' ')) {
    for (std::string_view& text : texts) text.remove_prefix(std::min(word, text.size() - 1) + 1);
  }
  return texts;
}

uint64_t Likeness(const Edge& edge, const Texts& texts, Omit omit) {
  return HashOf(edge.line, omit.words, Reduce(texts[0], omit), Reduce(texts[1], omit));
}

bool HasUnits(const Edge& edge) {
  return edge.change == Change::kCoarse && edge.pair.validity() == Validity::kValidValid &&
         NumbersIn(edge.outcome(0).text).count > 0 && NumbersIn(edge.outcome(1).text).count > 0;
}

// Shared with the same change in another unit: "999 kB" to "1 MB", and "999 MB" to "1 GB".
uint64_t InAnyUnit(const Edge& edge) {
  return Likeness(edge, Outward(edge), {.words = true, .signs = true});
}

uint64_t WithMirrorImage(const Edge& edge) {
  const Steps distance = Magnitude(edge.numbers[edge.inner()]);
  return HashOf(Low(distance), Likeness(edge, Outward(edge), {.signs = true}));
}

uint64_t PointKey(const Edge& edge, size_t side) {
  return HashOf(edge.line, HashInput(edge.input(side)));
}

std::string PrintSlope(double slope) {
  if (slope == 0) return "0";
  const std::string text = absl::StrFormat("%.3g", slope);
  if (std::abs(slope) >= 1e3 && std::abs(slope) < 1e9) return absl::StrFormat("%.0f", slope);
  return text.size() > 2 && text[text.size() - 2] == '.' ? text + "0" : text;
}

std::string FromTo(const Edge& edge) {
  const auto shown = [&](size_t side) {
    const Outcome& outcome = edge.outcome(side);
    const std::string text = Printable(outcome.text, kQuotedWidth);
    return outcome.sort == Sort::kString ? '"' + text + '"' : text;
  };
  return "from " + shown(0) + " to " + shown(1);
}

}  // namespace

uint64_t Thresholds::Behaviour(const Outcome& outcome, const Shape& shape) const {
  const bool is_label = categorical_ && !outcome.IsError();
  if (has_sequence_ && !is_label) return shape.wording;
  return HashOf(outcome.sort, Reduce(outcome.text, {.numbers = !is_label, .signs = !is_label}));
}

bool Thresholds::ChangesBehaviour(const Edge& edge) const {
  return edge.outcome(0) != edge.outcome(1) && Behaviour(edge, 0) != Behaviour(edge, 1);
}

// A check is the same whatever result lies beside it.
uint64_t Thresholds::Border(const Edge& edge) const {
  uint64_t sum = 0;
  for (const size_t side : {0, 1}) {
    if (edge.outcome(side).IsError() || edge.pair.validity() == Validity::kValidValid) {
      sum += Behaviour(edge, side);
    }
  }
  return sum;
}

uint64_t Thresholds::Passing(const Edge& edge) const {
  return HashOf(edge.line, Border(edge), edge.outcome(0).IsError());
}

bool Thresholds::Roams(const Edge& edge) const {
  const auto found = places_.find(Passing(edge));
  return found != places_.end() && found->second.size() > kMostFixedPlaces;
}

// The edges of a slanted boundary are grouped by their two behaviours, and others by their place.
// The last two keys group the edges on either side of a single value.
std::vector<uint64_t> Thresholds::KeysOfBorder(const Edge& edge) const {
  const uint64_t border = Border(edge);
  return {Roams(edge) ? border : PlaceOf(edge), HashOf(border, PointKey(edge, 0)),
          HashOf(border, PointKey(edge, 1))};
}

bool Thresholds::Leads(const Candidate& candidate) const {
  const auto leader = leaders_.find(BranchKey(candidate));
  return leader != leaders_.end() && leader->second == &candidate;
}

bool Thresholds::Matters(const Candidate& candidate) const {
  const std::optional<Effect>& effect = candidate.note.effect;
  if (ChangesBehaviour(candidate.edge)) return true;
  if (candidate.note.condition &&
      (candidate.edge.motion == Motion::kEdit || candidate.edge.range->type == Type::kChoice)) {
    return candidate.edge.outcome(0) != candidate.edge.outcome(1);
  }
  return effect ? effect->form != Effect::Form::kNone : candidate.edge.change == Change::kBreak;
}

uint64_t Thresholds::BranchKey(const Candidate& candidate) const {
  const auto [site, turn] = candidate.branch();
  return HashOf(Sign::kOwnCondition, site, loops_.contains(site) ? 0 : turn);
}

std::string Thresholds::Changes(const Edge& edge) { return "the result changes " + FromTo(edge); }

std::string Thresholds::Why(const Candidate& candidate) const {
  const Edge& edge = candidate.edge;
  const bool differs = edge.outcome(0) != edge.outcome(1);
  if (edge.pair.validity() == Validity::kValidError) {
    const bool starts = edge.outcome(1).IsError();
    return (starts ? "the call starts to fail with " : "the call stops failing with ") +
           Printable(edge.outcome(starts ? 1 : 0).Class(), 60);
  }
  if (!Matters(candidate)) return "a condition turns, with no effect that could be measured";
  if (edge.pair.validity() == Validity::kErrorError) return "the error changes";
  if (ChangesBehaviour(edge) || (differs && (IsSwitch(edge) || edge.motion == Motion::kEdit))) {
    return Changes(edge);
  }
  if (!candidate.note.effect) return "the result jumps or bends";
  auto [form, slopes] = *candidate.note.effect;
  for (double& slope : slopes) slope *= std::pow(10, edge.range->decimals);
  if (form == Effect::Form::kChange && has_sequence_) return Changes(edge);
  if (form != Effect::Form::kBend && differs) return "the result jumps " + FromTo(edge);
  if (std::isnan(slopes[0] + slopes[1]) || PrintSlope(slopes[0]) == PrintSlope(slopes[1])) {
    return "the result changes course";
  }
  return "the slope goes from " + PrintSlope(slopes[0]) + " to " + PrintSlope(slopes[1]);
}

Judgement Thresholds::Judge(const Candidate& candidate) const {
  const Edge& edge = candidate.edge;
  if (edge.motion != Motion::kStep) return ByNovelty(candidate);
  const auto word = new_words_.find(&candidate);
  const bool leads = Leads(candidate);
  if (word != new_words_.end() && word->second.sign == Sign::kPlural &&
      !(leads && candidate.HasOwnCondition())) {
    return word->second;
  }
  if (candidate.note.condition) {
    return leads ? ByCondition(candidate)
                 : Judgement{Sign::kRepeat, Why(candidate), {BranchKey(candidate)}};
  }
  if (IsSwitch(edge)) {
    const Argument& named = edge.range->name.empty() ? signature_[edge.argument] : *edge.range;
    return {Sign::kSwitch,
            named.name + " changes the outcome",
            {HashOf(Sign::kSwitch, edge.line)},
            edge.pair.validity() != Validity::kValidValid};
  }
  if (edge.pair.validity() != Validity::kValidValid) return ByError(candidate);
  return ChangesBehaviour(edge) ? ByWording(candidate) : ByNumbers(candidate);
}

std::vector<uint64_t> Thresholds::Claims(const Candidate& candidate, Sign sign) const {
  const Edge& edge = candidate.edge;
  std::vector<uint64_t> keys;
  if (!ChangesBehaviour(edge) || !Roams(edge)) keys.push_back(PlaceOf(edge));
  // An accident also stands for the same error at inputs that are not ordinary.
  for (const size_t side : {0, 1}) {
    if (sign == Sign::kAccidentalError && IsAccident(edge.outcome(side))) {
      keys.push_back(HashOf(Sign::kCheck, Behaviour(edge, side)));
    }
  }
  // A suspect absorbs the edges of its border only if the fault is the border itself, as with a
  // crash. Otherwise the check or the change beside it keeps an entry of its own.
  const bool stands_for_border = sign >= Sign::kOwnCondition
                                     ? sign != Sign::kForm
                                     : sign <= Sign::kNonsense && sign != Sign::kRoundedUp;
  if ((has_sequence_ || edge.motion != Motion::kStep) && stands_for_border &&
      ChangesBehaviour(edge)) {
    keys.push_back(Border(edge));
  }
  if (Leads(candidate) && (edge.motion == Motion::kStep || candidate.HasOwnCondition())) {
    keys.insert(keys.end(), {BranchKey(candidate), PointKey(edge, 0), PointKey(edge, 1),
                             HashOf(Sign::kSwitch, edge.line)});
  }
  return keys;
}

Judgement Thresholds::ByCondition(const Candidate& candidate) const {
  const Edge& edge = candidate.edge;
  Judgement judgement = {Sign::kOwnCondition, Why(candidate), {BranchKey(candidate)}};
  if (!Matters(candidate)) {
    judgement.sign = candidate.HasOwnCondition() ? Sign::kIdleCondition : Sign::kRepeat;
    judgement.keys.insert(judgement.keys.end(), {PointKey(edge, 0), PointKey(edge, 1)});
  } else if (edge.range->type == Type::kBool) {
    judgement.sign = Sign::kSwitch;
  } else if (!candidate.HasOwnCondition()) {
    const bool is_check = edge.pair.validity() == Validity::kValidError;
    judgement.sign = is_check ? Sign::kCheck : Sign::kLibraryCondition;
    judgement.keys.push_back(WithMirrorImage(edge));
  }
  if (HasUnits(edge)) judgement.keys.push_back(HashOf(candidate.branch().site, InAnyUnit(edge)));
  // One side of a tie, whose other side may be another condition's edge.
  if (const Way way = candidate.note.way; way >= Way::kEqual) {
    judgement.keys.push_back(PointKey(edge, way == Way::kEqual ? 0 : 1));
    judgement.is_second_best = true;
  }
  return judgement;
}

Judgement Thresholds::ByError(const Candidate& candidate) const {
  const Edge& edge = candidate.edge;
  if (edge.pair.validity() == Validity::kValidError) {
    Judgement judgement = {Sign::kCheck, Why(candidate), KeysOfBorder(edge)};
    judgement.keys.push_back(Passing(edge));
    // Whichever argument is infinite or the like, the error is the same.
    if (!IsOrdinary(signature_, edge.input(edge.outcome(0).IsError() ? 0 : 1))) {
      judgement.keys.push_back(HashOf(Sign::kCheck, Border(edge)));
    }
    return judgement;
  }
  for (const size_t side : {0, 1}) {
    if (!ChangesBehaviour(edge) || checked_errors_.contains(Behaviour(edge, side))) continue;
    Judgement judgement = {
        Sign::kOtherError, "the error changes", {HashText(edge.outcome(side).Class())}};
    judgement.keys.push_back(edge.motion == Motion::kStep ? PlaceOf(edge)
                                                          : Wording(edge.outcome(side), {}).Hash());
    return judgement;
  }
  if (edge.motion != Motion::kStep) return {Sign::kRepeat, "one error gives way to another"};
  return {Sign::kRepeat, "one error gives way to another", {PlaceOf(edge), Border(edge)}};
}

Judgement Thresholds::ByWording(const Candidate& candidate) const {
  const Edge& edge = candidate.edge;
  if (!IsOrdinary(signature_, edge.input(0), INFINITY) &&
      !IsOrdinary(signature_, edge.input(1), INFINITY) && edge.outcome(0).sort == Sort::kNumber &&
      edge.outcome(1).sort == Sort::kNumber && !categorical_) {
    return {Sign::kNotation, "floating point reaches its limits", {Border(edge)}};
  }
  const auto word = new_words_.find(&candidate);
  const bool is_endless = wordy_ || (has_sequence_ && !categorical_);
  if (is_endless && word != new_words_.end()) return word->second;
  if (is_endless) {
    return {Sign::kRepeat, "the words change, as they often do", {edge.OutlineKind()}};
  }
  if (skips_.contains(Border(edge))) {
    return {Sign::kSkip, "the result leaps " + FromTo(edge) + ", past those between"};
  }
  Judgement judgement = {Sign::kWording, Why(candidate), KeysOfBorder(edge)};
  judgement.keys.push_back(WithMirrorImage(edge));
  if (HasUnits(edge)) {
    const Texts edit = WithoutCommonStart(Outward(edge));
    judgement.keys.insert(
        judgement.keys.end(),
        {InAnyUnit(edge), Likeness(edge, edit, {.numbers = true, .signs = true})});
  }
  return judgement;
}

Judgement Thresholds::ByNumbers(const Candidate& candidate) const {
  const Edge& edge = candidate.edge;
  const auto [inner, outer] = Outward(edge);
  const bool is_stair = stairs_.contains(&candidate);
  const bool breaks = edge.change == Change::kBreak || candidate.note.effect;
  // Where conditions were watched, one of them turns at each true threshold.
  if (breaks && Matters(candidate) && IsOrdinary(signature_, edge.input(0), INFINITY) &&
      !(watched_ && candidate.note.watched) && (!is_stair || candidate.note.effect)) {
    if (is_stair) return {Sign::kBreak, Why(candidate) + ", and likewise at many other places"};
    // A bend lies at a point, and the edge on either side of it will do.
    return {Sign::kBreak,
            Why(candidate),
            {PlaceOf(edge), WithMirrorImage(edge), PointKey(edge, 0), PointKey(edge, 1)}};
  }
  const auto other = [&](Sign sign, const char* why, uint64_t key) {
    return Judgement{sign, why, {PlaceOf(edge), HashOf(sign, key)}};
  };
  if (edge.change == Change::kCoarse) {
    return other(
        Sign::kNotation, "a number changes its sign or its notation",
        wordy_ ? edge.OutlineKind() : HashOf(edge.shapes[0].coarse + edge.shapes[1].coarse));
  }
  if (edge.shapes[0].fine == edge.shapes[1].fine || inner.size() + outer.size() == 2) {
    return breaks ? other(Sign::kStair, "a step, as from rounding", edge.line)
                  : other(Sign::kStep, "an ordinary step", 0);
  }
  if (HasLongFraction(inner) || HasLongFraction(outer)) {
    return other(Sign::kLength, "floating-point rounding shows", 0);
  }
  const double ratio = std::abs(NumbersIn(inner).Combined() / NumbersIn(outer).Combined());
  if (ratio > 1e4 || ratio < 1e-4) {
    return other(Sign::kNotation, "the result leaves or reaches zero, or leaps", edge.FineKind());
  }
  return outer.size() > inner.size()
             ? other(Sign::kLength, "a number gains a digit", 1)
             : other(Sign::kLength, "a number gets shorter", edge.OutlineKind());
}

}  // namespace setbve::inline ranking
