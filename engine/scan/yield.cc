#include "engine/scan/yield.h"

#include <filesystem>

#include "archive/ranking/suspects.h"
#include "engine/results/excerpt.h"
#include "engine/results/run_kinds.h"
#include "engine/results/summary.h"
#include "suts/subject/call_log.h"

namespace setbve::scan {
namespace {

constexpr size_t kMostHighlights = 5;
constexpr size_t kTextWidth = 80;
constexpr int kAfterAllSigns = 100;

bool IsCrash(const OwnedOutcome& outcome) {
  return outcome.sort == Sort::kFault && !outcome.View().IsSideEffect();
}

// A text after the first argument is mostly an option, such as a format or a unit, which the
// program supplies and not its user. That a garbled one fails is no news to the author.
bool NeedsOddOption(const Signature& signature, const Kind& kind) {
  const auto is_odd = [&](size_t i, size_t side) {
    return IsText(signature[i].type) && signature[i].typical &&
           kind.pair.View().input(side)[i] != *signature[i].typical;
  };
  for (size_t i = 1; i < signature.size() && kind.sign > Sign::kUndefined; ++i) {
    if (is_odd(i, 0) || is_odd(i, 1)) return true;
  }
  return false;
}

// A default export is known by the name of its file.
std::string CallOf(const Target& target, const RunInfo& info, Input input) {
  constexpr std::string_view kNameless = "default";
  std::string call = PrintCall(info, input);
  if (info.function != kNameless) return call;
  const std::filesystem::path file = std::filesystem::absolute(target.source);
  return call.replace(0, kNameless.size(),
                      file.stem() == "index" ? file.parent_path().filename() : file.stem());
}

Highlight HighlightOf(const Target& target, const RunInfo& info, const Kind& kind) {
  const Pair pair = kind.pair.View();
  const bool has_place = kind.condition && kind.condition->is_own;
  Highlight highlight = {has_place ? kind.condition->file : target.source,
                         has_place ? kind.condition->line : target.line,
                         Printable(kind.why),
                         {CallOf(target, info, pair.input(0)), CallOf(target, info, pair.input(1))},
                         Excerpts(pair.outcomes[0].text, pair.outcomes[1].text, kTextWidth),
                         static_cast<int>(kind.sign)};
  if (NeedsOddOption(info.identity.signature, kind)) highlight.rank += kAfterAllSigns;
  for (std::string& text : highlight.outcomes) {
    if (text.empty() || Trim(text) != text) text = absl::StrFormat("\"%s\"", text);
  }
  return highlight;
}

}  // namespace

std::vector<Highlight> CrashesOf(const Target& target, const Subject& subject) {
  const RunInfo info = {.identity = {subject.name, subject.signature},
                        .function = subject.function};
  std::vector<Highlight> crashes;
  for (const CallLog::Call& call :
       subject.log ? subject.log->All() : std::vector<CallLog::Call>()) {
    if (!IsCrash(call.outcome)) continue;
    const std::string text = CallOf(target, info, call.input);
    crashes.push_back({target.source,
                       target.line,
                       WhyFault(call.outcome.View()),
                       {text, text},
                       {call.outcome.text, call.outcome.text}});
  }
  return crashes;
}

Yield YieldOf(const Target& target, const RunInfo& info, const Archive& archive) {
  const Counts totals = info.Totals();
  const GridStats cells = archive.cells().Stats();
  Yield yield = {.pairs = totals.TotalPairs(),
                 .calls = totals.calls,
                 .search_seconds = totals.TotalSeconds(),
                 .cells = cells.by_validity,
                 .score_sum = cells.score_sum,
                 .kinds = archive[Source::kKind].size()};
  std::vector<Kind> kinds = KindsOfRun(info, archive, kMaxKinds);
  const auto is_crash = [](const Kind& kind) {
    return kind.role == Role::kSuspect && std::ranges::any_of(kind.pair.outcomes, IsCrash);
  };
  std::ranges::stable_partition(
      kinds, [&](const Kind& kind) { return !NeedsOddOption(info.identity.signature, kind); });
  yield.crashes = std::ranges::any_of(kinds, is_crash);
  for (const Kind& kind : kinds) {
    yield.thresholds += kind.role == Role::kThreshold;
    if (kind.role != Role::kSuspect) continue;
    ++yield.suspects;
    if (yield.highlights.size() < kMostHighlights) {
      yield.highlights.push_back(HighlightOf(target, info, kind));
    }
  }
  return yield;
}

}  // namespace setbve::scan
