// Numbers in a result that wrap around, carry late, vanish or overshoot their unit.
#include <cmath>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "archive/ranking/detectors.h"

namespace setbve::inline ranking {
namespace {

// The digits of a colour, an address or a hash are not amounts: "#4e0009" would read as 4e9.
bool HasHexadecimal(const Outcome& outcome) {
  constexpr size_t kShortestUnmarked = 8;
  if (outcome.sort == Sort::kNumber) return false;
  const absl::string_view text(outcome.text.data(), outcome.text.size());
  for (absl::string_view word : absl::StrSplit(text, absl::ByAnyChar(" -,:'\"()[]"))) {
    const bool is_marked = absl::ConsumePrefix(&word, "#") || absl::ConsumePrefix(&word, "0x");
    const bool is_mixed =
        word.size() >= kShortestUnmarked && std::ranges::count_if(word, absl::ascii_isalpha) > 1;
    if ((is_marked || is_mixed) && std::ranges::all_of(word, absl::ascii_isxdigit)) return true;
  }
  return false;
}

// A product goes from 0 to 255 in one step if its other factor is 255. That only looks like a wrap.
bool IsFirstStepOfProduct(const Signature& signature, const Edge& edge) {
  double others = 1;
  ForEachLeaf(signature, edge.input(1), [&](const Argument& leaf, Value value) {
    const bool moves = &leaf == edge.range && value == edge.position();
    if (moves || IsText(leaf.type)) return;
    others *= std::max(std::abs(ToNumber(leaf.type, value)), 1.0);
  });
  const double inner = std::abs(NumbersIn(edge.outcome(edge.inner()).text).Combined());
  const double outer = std::abs(NumbersIn(edge.outcome(1 - edge.inner()).text).Combined());
  return 4 * inner < outer && others * others >= outer;
}

// Whether both inputs hold the number in a text. The result then repeats it, and did not compute
// it.
bool IsSpeltOut(const Signature& signature, const Edge& edge, double number) {
  const auto spells = [&](std::string_view text) {
    const Numbers numbers = NumbersIn(text);
    return std::ranges::any_of(std::span(numbers.values).first(numbers.count),
                               [&](double each) { return std::abs(each) == std::abs(number); });
  };
  return std::ranges::any_of(TextsIn(signature, edge.input(0)), spells) &&
         std::ranges::any_of(TextsIn(signature, edge.input(1)), spells);
}

void DetectWrap(Inquiry& inquiry, const Candidate& candidate) {
  const Edge& edge = candidate.edge;
  const double end = edge.WrapsAt();
  if (end == 0 || IsFirstStepOfProduct(inquiry.signature, edge) ||
      IsSpeltOut(inquiry.signature, edge, end)) {
    return;
  }
  inquiry.Accuse(candidate, {Sign::kWrap, "the result wraps around, as in an overflow"});
}

void DetectLateCarry(Inquiry& inquiry, const Candidate& candidate) {
  const Edge& edge = candidate.edge;
  const int count = edge.LateCarry();
  if (count == 0 || IsSwitch(edge) || IsSpeltOut(inquiry.signature, edge, count)) return;
  // "60 minutes" may be meant, but "1 hour and 60 minutes" is not.
  inquiry.Accuse(candidate, {Sign::kLateCarry,
                             absl::StrFormat("a count reaches %d before it carries", count),
                             {HashOf(Sign::kLateCarry, count)},
                             NumbersIn(edge.outcome(edge.inner()).text).count == 1});
}

// Such as "999.9 decillion", and then "0.0 googol".
void DetectVanishing(Inquiry& inquiry, const Candidate& candidate) {
  const Edge& edge = candidate.edge;
  if (edge.change != Change::kCoarse || edge.shapes[0].outline != edge.shapes[1].outline ||
      edge.outcome(0).sort != Sort::kString || edge.motion == Motion::kEdit) {
    return;
  }
  const Numbers before = NumbersIn(edge.outcome(edge.inner()).text);
  const Numbers after = NumbersIn(edge.outcome(1 - edge.inner()).text);
  if (after.count == 1 && after.values[0] == 0 && std::abs(before.values[0]) >= 999) {
    inquiry.Accuse(candidate, {Sign::kVanishing, "a large amount turns into zero of another unit"});
  }
}

// A number in the result takes nearly every value up to a little past a usual limit, as do months
// that run to 13, or days that run to 32.
void DetectOvershoots(Inquiry& inquiry) {
  const auto is_echo = [&](const Candidate* candidate, int value) {
    bool found = false;
    for (const size_t side : {0, 1}) {
      ForEachLeaf(inquiry.signature, candidate->edge.input(side),
                  [&](const Argument&, Value leaf) { found |= leaf == value; });
    }
    return found;
  };
  absl::flat_hash_map<uint64_t, std::map<int, const Candidate*>> parts;
  for (const Candidate& candidate : inquiry.kinds) {
    for (const Outcome& outcome : candidate.edge.pair.outcomes) {
      for (const Part& part : PartsOf(outcome)) {
        const Candidate*& witness = parts[part.name][part.value];
        if (witness == nullptr || is_echo(witness, part.value)) witness = &candidate;
      }
    }
  }
  for (const auto& [name, values] : parts) {
    const auto [most, candidate] = *values.rbegin();
    if (is_echo(candidate, most) || std::ssize(values) < most - most / 8) continue;
    for (const auto& [usual, unit] : {std::pair(12, 12), {23, 24}, {31, 31}, {59, 60}}) {
      if (most <= usual || most > usual + 3) continue;
      inquiry.Accuse(*candidate,
                     {Sign::kOvershoot,
                      absl::StrFormat("a part of the result reaches %d, where such counts "
                                      "end at %d",
                                      most, usual),
                      {HashOf(Sign::kLateCarry, unit)}});
    }
  }
}

}  // namespace

void FindNumberSuspects(Inquiry& inquiry) {
  for (const Candidate& candidate : inquiry.kinds) {
    if (std::ranges::any_of(candidate.edge.pair.outcomes, HasHexadecimal)) continue;
    DetectWrap(inquiry, candidate);
    DetectLateCarry(inquiry, candidate);
    DetectVanishing(inquiry, candidate);
  }
  if (!inquiry.has_sequence) DetectOvershoots(inquiry);
}

}  // namespace setbve::inline ranking
