#include "archive/ranking/suspects.h"

#include <cmath>
#include <map>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "archive/edges/lexemes.h"
#include "archive/edges/wording.h"
#include "archive/ranking/text_suspects.h"
#include "suts/base/text.h"
#include "suts/values/line.h"

namespace setbve::inline ranking {
namespace {

constexpr double kFarFromZero = 1 << 15;
constexpr double kNarrowShare = 2e-3;  // Of a window's distance from zero.
constexpr size_t kFewestSteps = 6;

// What runtimes say of a slip, and authors seldom raise on purpose.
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

bool IsOrdinaryText(std::string_view text, double largest) {
  Lexemes lexemes(text);
  for (Lexeme lexeme; lexemes.Next(lexeme);) {
    const std::string start = absl::AsciiStrToLower(std::string(lexeme.text.substr(0, 3)));
    if (start == "nan" || start == "inf" || !lexeme.exponent.empty() ||
        std::pow(10, lexeme.whole.size()) > largest) {
      return false;
    }
  }
  return true;
}

// Such a message, as in KeyError('kg'), has no words of its own to tell one fault from another.
bool OnlyQuotes(const Outcome& error) {
  const std::string_view message = error.text.substr(error.Class().size());
  return message.starts_with("('") && message.find('\'', 2) + 2 == message.size();
}

// The digits of a colour, an address or a hash are no amounts, least of all those of "#4e0009".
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

// A function of texts may join them, drop characters, change their case or transliterate them.
bool MayBeMadeOf(const InputTexts& texts, std::string_view word) {
  std::string missing = absl::AsciiStrToLower(std::string(word));
  for (const std::string_view text : texts) {
    for (const char c : text) {
      if (!absl::ascii_isascii(c)) return true;
      const size_t at = missing.find(absl::ascii_tolower(c));
      if (at != std::string::npos) missing.erase(at, 1);
    }
  }
  return missing.empty();
}

// The edges along one argument with the others held still, in order.
using EdgeRow = std::vector<const Candidate*>;

class Detectors {
 public:
  Detectors(const Signature& signature, std::span<const Candidate> kinds,
            std::span<const Candidate> traces)
      : signature_(signature),
        has_sequence_(HasSequence(signature)),
        kinds_(kinds),
        traces_(traces) {}

  Judgements Run() && {
    for (const Candidate& candidate : kinds_) {
      for (const size_t side : {0, 1}) {
        Crash(candidate, side);
        AccidentalError(candidate, side);
        Nonsense(candidate, side);
      }
      Undefined(candidate);
      if (std::ranges::any_of(candidate.edge.pair.outcomes, HasHexadecimal)) continue;
      Wrap(candidate);
      LateCarry(candidate);
      Vanishing(candidate);
    }
    RareErrors();
    if (has_sequence_) {
      FindTextSuspects(signature_, kinds_, traces_,
                       [&](const Candidate& candidate, const Judgement& judgement) {
                         Accuse(candidate, judgement);
                       });
    } else {
      Overshoots();
    }
    for (const auto& [line, row] : Rows()) {
      for (const int base : {2, 10}) OddSteps(row, base);
      for (size_t i = 1; i < row.size(); ++i) NarrowWindow(*row[i - 1], *row[i]);
    }
    AfterEffects();
    return std::move(judgements_);
  }

 private:
  void Accuse(const Candidate& candidate, const Judgement& judgement) {
    Judgement& known = judgements_.try_emplace(&candidate, judgement).first->second;
    if (judgement.sign < known.sign) known = judgement;
  }

  double Size(const Edge& edge, size_t argument) const {
    if (argument == edge.argument) return edge.Size();
    const Type type = signature_[argument].type;
    return IsNumber(type) ? std::abs(ToNumber(type, edge.input(1)[argument])) : 0;
  }

  // A division fails at zero and at the type's lowest value, and those are two faults.
  Judgement Failure(Sign sign, std::string why, const Edge& edge, size_t side) const {
    const size_t far =
        edge.motion == Motion::kStep && edge.Size() > kFarFromZero ? edge.line + 1 : 0;
    Judgement judgement = {
        sign,
        std::move(why),
        {HashOf(sign, has_sequence_ ? edge.shapes[side].wording : edge.shapes[side].coarse, far),
         HashOf(sign, HashInput(edge.input(side)))},
        edge.outcome(1 - side).IsError()};
    // The input may happen to hold a word of the message.
    if (has_sequence_) {
      judgement.keys.push_back(HashOf(sign, Wording(edge.outcome(side), {}).Hash(), far));
    }
    if (OnlyQuotes(edge.outcome(side))) {
      judgement.keys.push_back(HashOf(sign, HashText(edge.outcome(side).Class()), far));
    }
    return judgement;
  }

  bool IsEmpty(Input input) const {
    for (size_t i = 0; i < signature_.size(); ++i) {
      if (IsSequenceType(signature_[i].type) && HandleFacts(input[i]).count == 0) return true;
    }
    return false;
  }

  static std::string WhyUndefined(const Candidate& candidate) {
    return "undefined behaviour: " + candidate.note.condition.value_or(Condition()).text;
  }

  void Crash(const Candidate& candidate, size_t side) {
    const Outcome& outcome = candidate.edge.outcome(side);
    if (outcome.sort != Sort::kFault || outcome == candidate.edge.outcome(1 - side)) return;
    const std::string cause =
        candidate.note.is_undefined() ? WhyUndefined(candidate) + ", and " : "";
    Accuse(candidate, Failure(Sign::kCrash, cause + WhyFault(outcome), candidate.edge, side));
  }

  void Undefined(const Candidate& candidate) {
    if (!candidate.note.is_undefined()) return;
    Accuse(candidate, {Sign::kUndefined,
                       WhyUndefined(candidate),
                       {HashOf(Sign::kUndefined, candidate.branch().site)}});
  }

  void AccidentalError(const Candidate& candidate, size_t side) {
    const Edge& edge = candidate.edge;
    const Outcome& error = edge.outcome(side);
    if (!IsAccident(error) || error.Class() == edge.outcome(1 - side).Class() ||
        !IsOrdinary(signature_, edge.input(side), INFINITY)) {
      return;
    }
    Accuse(candidate, Failure(Sign::kAccidentalError,
                              Printable(error.Class(), 60) + " looks like an accident, not a check",
                              edge, side));
  }

  // A check rejects a whole region. This is a lone input, which fails among working neighbours.
  void RareErrors() {
    absl::flat_hash_map<uint64_t, absl::flat_hash_set<uint64_t>> inputs;   // By kind of error.
    absl::flat_hash_map<uint64_t, absl::flat_hash_set<size_t>> arguments;  // By failing input.
    const auto failing = [](const Edge& edge) { return edge.outcome(0).IsError() ? 0U : 1U; };
    const auto kind = [&](const Edge& edge) {
      return HashOf(edge.line, failing(edge), edge.shapes[failing(edge)].coarse);
    };
    for (const std::span<const Candidate> grid : {kinds_, traces_}) {
      for (const Candidate& candidate : grid) {
        const Edge& edge = candidate.edge;
        if (edge.pair.validity() != Validity::kValidError) continue;
        inputs[kind(edge)].insert(HashInput(edge.input(failing(edge))));
      }
    }
    std::vector<const Candidate*> lone;
    for (const Candidate& candidate : kinds_) {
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
      Accuse(*candidate,
             {Sign::kRareError, "this one input fails, among others that work", {input}});
    }
  }

  static std::string_view NonsenseIn(const Outcome& result) {
    if (result.sort == Sort::kString && result.text.empty()) return "empty";
    for (const std::string_view word : WordsIn(result.text)) {
      const bool is_missing = word == "undefined" || word == "None" || word == "null";
      if (is_missing && result.sort == Sort::kString && word != result.text) return word;
      if (word == "NaN" || word == "nan" || word == "inf" || word == "Infinity") return word;
    }
    return result.sort == Sort::kNone && result.text == "undefined" ? result.text : "";
  }

  void Nonsense(const Candidate& candidate, size_t side) {
    const Edge& edge = candidate.edge;
    if (edge.change != Change::kCoarse || edge.outcome(side).IsError()) return;
    const std::string_view what = NonsenseIn(edge.outcome(side));
    const Outcome& other = edge.outcome(1 - side);
    // The user's own condition may well mean to give nothing. No size excuses a hole in a text.
    const bool is_nothing = what == "empty" || edge.outcome(side).sort == Sort::kNone;
    const bool is_hole = !is_nothing && what == "undefined";
    if (what.empty() || (!other.IsError() && NonsenseIn(other) == what) ||
        (is_nothing && candidate.HasOwnCondition()) ||
        !IsOrdinary(signature_, edge.input(side), is_hole ? INFINITY : kOrdinarySize)) {
      return;
    }
    const InputTexts texts = TextsIn(signature_, edge.input(side));
    const auto has_it = [&](std::string_view text) {
      return text.find(what) != std::string_view::npos;
    };
    const bool is_echo = edge.outcome(side).sort == Sort::kString
                             ? MayBeMadeOf(texts, what)
                             : std::ranges::any_of(texts, has_it);
    // Nothing is a fair answer to many a text, and so is an echo.
    if ((has_sequence_ && is_nothing) || is_echo) return;
    const bool is_empty = IsEmpty(edge.input(side));
    Accuse(candidate, {Sign::kNonsense,
                       std::string(is_empty ? "an empty" : "an ordinary") + " input gives " +
                           std::string(what == "empty" ? "an empty result" : what),
                       {HashOf(Sign::kNonsense, HashText(what), is_empty)},
                       other.IsError()});
  }

  // A product leaps from 0 to 255 or the like as soon as its other factor is that large.
  bool IsFirstStepOfProduct(const Edge& edge) const {
    double others = 1;
    ForEachLeaf(signature_, edge.input(1), [&](const Argument& leaf, Value value) {
      const bool moves = &leaf == edge.range && value == edge.position();
      if (moves || IsText(leaf.type)) return;
      others *= std::max(std::abs(ToNumber(leaf.type, value)), 1.0);
    });
    const double inner = std::abs(NumbersIn(edge.outcome(edge.inner()).text).Combined());
    const double outer = std::abs(NumbersIn(edge.outcome(1 - edge.inner()).text).Combined());
    return 4 * inner < outer && others * others >= outer;
  }

  // A number that both inputs spell out in a text is the caller's, and not one that was computed.
  bool IsSpeltOut(const Edge& edge, double number) const {
    const auto spells = [&](std::string_view text) {
      const Numbers numbers = NumbersIn(text);
      return std::ranges::any_of(std::span(numbers.values).first(numbers.count),
                                 [&](double each) { return std::abs(each) == std::abs(number); });
    };
    return std::ranges::any_of(TextsIn(signature_, edge.input(0)), spells) &&
           std::ranges::any_of(TextsIn(signature_, edge.input(1)), spells);
  }

  void Wrap(const Candidate& candidate) {
    const Edge& edge = candidate.edge;
    const double end = edge.WrapsAt();
    if (end == 0 || IsFirstStepOfProduct(edge) || IsSpeltOut(edge, end)) return;
    Accuse(candidate, {Sign::kWrap, "the result wraps around, as in an overflow"});
  }

  void LateCarry(const Candidate& candidate) {
    const Edge& edge = candidate.edge;
    const int count = edge.LateCarry();
    if (count == 0 || IsSwitch(edge) || IsSpeltOut(edge, count)) return;
    // "60 minutes" may be meant, but "1 hour and 60 minutes" is not.
    Accuse(candidate, {Sign::kLateCarry,
                       absl::StrFormat("a count reaches %d before it carries", count),
                       {HashOf(Sign::kLateCarry, count)},
                       NumbersIn(edge.outcome(edge.inner()).text).count == 1});
  }

  // Such as "999.9 decillion", and then "0.0 googol".
  void Vanishing(const Candidate& candidate) {
    const Edge& edge = candidate.edge;
    if (edge.change != Change::kCoarse || edge.shapes[0].outline != edge.shapes[1].outline ||
        edge.outcome(0).sort != Sort::kString || edge.motion == Motion::kEdit) {
      return;
    }
    const Numbers before = NumbersIn(edge.outcome(edge.inner()).text);
    const Numbers after = NumbersIn(edge.outcome(1 - edge.inner()).text);
    if (after.count == 1 && after.values[0] == 0 && std::abs(before.values[0]) >= 999) {
      Accuse(candidate, {Sign::kVanishing, "a large amount turns into zero of another unit"});
    }
  }

  // A part of a result takes nearly every value up to a unit's size, and then a few more.
  void Overshoots() {
    const auto is_echo = [&](const Candidate* candidate, int value) {
      bool found = false;
      for (const size_t side : {0, 1}) {
        ForEachLeaf(signature_, candidate->edge.input(side),
                    [&](const Argument&, Value leaf) { found |= leaf == value; });
      }
      return found;
    };
    absl::flat_hash_map<uint64_t, std::map<int, const Candidate*>> parts;
    for (const Candidate& candidate : kinds_) {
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
        Accuse(*candidate, {Sign::kOvershoot,
                            absl::StrFormat("a part of the result reaches %d, where such counts "
                                            "end at %d",
                                            most, usual),
                            {HashOf(Sign::kLateCarry, unit)}});
      }
    }
  }

  std::map<uint64_t, EdgeRow> Rows() const {
    std::map<uint64_t, EdgeRow> rows;
    for (const Candidate& candidate : kinds_) {
      const Edge& edge = candidate.edge;
      if (edge.pair.validity() != Validity::kValidValid || edge.outcome(0) == edge.outcome(1) ||
          edge.motion != Motion::kStep || IsMoment(edge.range->type)) {
        continue;
      }
      const Track track = *Track::Between(signature_, edge.input(0), edge.input(1));
      rows[HashOf(HashInput(track.With(edge.input(0), edge.range->Clamp(0))), edge.line)].push_back(
          &candidate);
    }
    for (auto& [line, row] : rows) {
      std::ranges::sort(row, {}, [](const Candidate* each) { return each->edge.position(); });
    }
    return rows;
  }

  // The steps of a staircase lie alike at the powers of a base, but for a few.
  void OddSteps(const EdgeRow& row, int base) {
    std::map<double, EdgeRow> by_offset;
    size_t steps = 0;
    for (size_t i = 1; i < row.size(); ++i) {
      const Edge& edge = row[i]->edge;
      const std::optional<double> offset = OffsetFromPower(edge.range->type, edge.position(), base);
      const Edge& previous = row[i - 1]->edge;
      const bool ends_a_tread =
          previous.outcome(1) == edge.outcome(0) && Gap(previous.position(), edge.position()) > 1;
      if (!offset || !ends_a_tread) continue;
      by_offset[*offset].push_back(row[i]);
      ++steps;
    }
    const auto usual = std::ranges::max_element(
        by_offset, {}, [](const auto& each) { return each.second.size(); });
    if (steps < kFewestSteps || 3 * usual->second.size() < 2 * steps) return;
    for (const auto& [offset, odd] : by_offset) {
      if (offset == usual->first) continue;
      const char* const when = offset < usual->first ? "earlier" : "later";
      for (const Candidate* candidate : odd) {
        if (candidate->HasOwnCondition()) continue;
        Accuse(*candidate,
               {Sign::kOddStep,
                absl::StrFormat("this step comes %s than those at the other powers of %d", when,
                                base)});
      }
    }
  }

  // Round values have short texts, and narrow windows of their own. Faults have long ones.
  void NarrowWindow(const Candidate& first, const Candidate& second) {
    const Edge& lower = first.edge;
    const Edge& upper = second.edge;
    const Outcome& inside = lower.outcome(1);
    const auto stands_out = [&](const Edge& edge, size_t side) {
      return edge.shapes[0].fine != edge.shapes[1].fine &&
             inside.text.size() > edge.outcome(side).text.size();
    };
    const Type type = lower.range->type;
    // A single float with a short text, such as 0.5, is no window.
    const bool is_lone_float = IsFloat(type) && Gap(lower.position(), upper.position()) < 16;
    if (inside != upper.outcome(0) || inside.sort != Sort::kString || is_lone_float ||
        NumbersIn(inside.text).count != 1 || HasLongFraction(inside.text) ||
        !stands_out(lower, 0) || !stands_out(upper, 1) ||
        (first.HasOwnCondition() && second.HasOwnCondition()) ||
        Span(type, lower.position(), upper.position()) > kNarrowShare * lower.Size()) {
      return;
    }
    // Such a window often ends in a late carry, which is then the same fault.
    Judgement judgement = {Sign::kNarrowWindow,
                           "only a narrow window of inputs gives " + Quoted(inside.text)};
    if (const int count = std::max(lower.LateCarry(), upper.LateCarry()); count != 0) {
      judgement.keys = {HashOf(Sign::kLateCarry, count)};
    }
    for (const Candidate* end : {&first, &second}) Accuse(*end, judgement);
  }

  // Beyond an overflow, results are arbitrary, and would pass for any number of boundaries.
  void AfterEffects() {
    std::vector<double> limits(signature_.size(), INFINITY);  // At which one argument alone wraps.
    for (const Candidate& candidate : kinds_) {
      const Edge& edge = candidate.edge;
      bool is_limit = edge.Wraps() && edge.range == &signature_[edge.argument];
      for (size_t i = 0; i < limits.size(); ++i) {
        is_limit &= (Size(edge, i) > kFarFromZero) == (i == edge.argument);
      }
      double& limit = limits[edge.argument];
      if (is_limit) limit = std::min(limit, Size(edge, edge.argument));
    }
    for (const Candidate& candidate : kinds_) {
      bool follows = candidate.note.follows_undefined;
      for (size_t i = 0; i < limits.size(); ++i) {
        follows |= Size(candidate.edge, i) > limits[i] && !candidate.note.condition;
      }
      if (follows && candidate.edge.pair.validity() == Validity::kValidValid) {
        judgements_[&candidate] = {Sign::kAfterEffect,
                                   "an after-effect of an overflow or the like"};
      }
    }
  }

  const Signature& signature_;
  bool has_sequence_;
  std::span<const Candidate> kinds_;
  std::span<const Candidate> traces_;
  Judgements judgements_;
};

}  // namespace

Judgements FindSuspects(const Signature& signature, std::span<const Candidate> kinds,
                        std::span<const Candidate> traces) {
  return Detectors(signature, kinds, traces).Run();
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

bool IsOrdinary(const Signature& signature, Input input, double largest) {
  bool fits = true;
  ForEachLeaf(signature, input, [&](const Argument& leaf, Value value) {
    if (IsText(leaf.type)) {
      fits &= std::isinf(largest) || IsOrdinaryText(TextOf(leaf, value), largest);
    } else if (const double size = std::abs(ToNumber(leaf.type, value)); size != 0) {
      fits &=
          IsFloat(leaf.type) ? size < kOrdinarySize && size > 1 / kOrdinarySize : size < largest;
    }
  });
  return fits;
}

}  // namespace setbve::inline ranking
