#include "engine/results/summary.h"

#include <filesystem>

#include "archive/edges/notes.h"
#include "engine/results/excerpt.h"
#include "engine/results/glyphs.h"
#include "engine/results/run_kinds.h"

namespace setbve::inline results {
namespace {

constexpr size_t kTextWidth = 100;
constexpr size_t kExampleTextWidth = 24;
constexpr size_t kLineWidth = 100;
constexpr size_t kOthersAlone = 5;  // Shown where there is nothing better.
constexpr size_t kMostOneSided = 10;
constexpr Names<Role, 3> kHeadings = {"Suspects", "Thresholds", "Other boundaries"};

std::array<std::string, 2> Shown(const Pair& pair, size_t width) {
  std::array texts = Excerpts(pair.outcomes[0].text, pair.outcomes[1].text, width);
  for (const size_t side : {0, 1}) {
    const std::string_view text = pair.outcomes[side].text;
    if (text.empty() || Trim(text) != text) texts[side] = '"' + texts[side] + '"';
  }
  return texts;
}

std::string Counted(size_t count, std::string_view one, std::string_view many) {
  return WithCommas(count) + " " + std::string(count == 1 ? one : many);
}

// As many as fit on a line, with their results where those tell something new.
std::string OtherExamples(const RunInfo& info, const Kind& kind) {
  std::string line;
  for (const OwnedPair& owned : kind.more) {
    const Pair pair = owned.View();
    const auto [from, to] = MarkCalls(info, pair);
    const bool is_long =
        Columns(from.Whole()) > kLineWidth / 2 && !HasOnlyNumbers(info.identity.signature);
    std::string example = from.Whole() + (is_long ? "\n         to " : " to ") + to.Whole();
    if (pair.validity() == Validity::kValidValid && owned.outcomes != kind.pair.outcomes) {
      const auto [first, second] = Shown(pair, kExampleTextWidth);
      absl::StrAppendFormat(&example, " (%s to %s)", first, second);
    }
    if (!line.empty() && line.size() + example.size() + 12 > kLineWidth) break;
    line += (line.empty() ? "" : "; ") + example;
  }
  return line;
}

void PrintKind(const RunInfo& info, const Kind& kind, size_t rank, std::ostream& out) {
  out << absl::StrFormat("%3d. %s\n", rank, Printable(kind.why));
  if (kind.condition) {
    const bool is_told = kind.why.starts_with("undefined behaviour: " + kind.condition->text);
    out << "     " << PrintCondition(*kind.condition, !is_told) << '\n';
  }
  const Pair pair = kind.pair.View();
  const std::array calls = MarkCalls(info, pair);
  const size_t width = std::max(Columns(calls[0].Whole()), Columns(calls[1].Whole()));
  const std::array texts = Shown(pair, kTextWidth);
  for (size_t side = 0; side < (std::ranges::equal(pair.input(0), pair.input(1)) ? 1 : 2); ++side) {
    const std::string call = calls[side].Whole();
    out << "       " << call << std::string(width - Columns(call), ' ') << " -> " << texts[side]
        << '\n';
  }
  if (kind.argument && IsStructured(info.identity.signature[*kind.argument].type)) {
    const size_t carets = std::max(Columns(calls[0].edit), Columns(calls[1].edit));
    out << "       " << std::string(Columns(calls[1].before), ' ') << std::string(carets, '^')
        << '\n';
  }
  if (!kind.more.empty()) out << "       also " << OtherExamples(info, kind) << '\n';
}

void PrintOneSided(const Archive& archive, size_t most, std::ostream& out) {
  const std::vector<Condition> conditions = Notes(archive).OneSided();
  if (conditions.empty()) return;
  out << "\nConditions that only ever went one way (dead code, or the search missed the other "
         "way)\n";
  for (size_t i = 0; i < std::min(most, conditions.size()); ++i) {
    out << "     " << PrintCondition(conditions[i]) << '\n';
  }
  if (conditions.size() > most) {
    out << "     and " << conditions.size() - most << " more, which --json lists\n";
  }
}

std::string WhyNoKinds(const Archive& archive) {
  std::optional<OwnedPair> seen;
  bool alike = true;
  archive.cells().ForEach([&](const Record& record) {
    if (!seen) seen = OwnedPair(record.pair);
    for (const Outcome& outcome : record.pair.outcomes) {
      alike &= outcome == seen->outcomes[0].View();
    }
  });
  if (!seen) return "No call was answered. Try a larger budget, or other ranges in --args.";
  if (!alike) {
    return "Outcomes differ, but no boundary between them was found. Try a larger budget.";
  }
  return "No two inputs gave different outcomes. The only one seen was:\n     " +
         Shown(seen->View(), kTextWidth)[0] +
         (seen->outcomes[0].View().IsError()
              ? "\nCheck the types and ranges in --args, or give valid inputs with --example or "
                "--seeds."
              : "\nIf that text hides what changes, explore a wrapper that returns that part. Or "
                "try --seeds, or other ranges in --args.");
}

}  // namespace

std::string PrintCondition(const Condition& condition, bool with_text) {
  std::error_code unknown;
  const std::string folder = std::filesystem::current_path(unknown).string() + "/";
  std::string_view file = condition.file;
  if (!unknown && file.starts_with(folder)) file.remove_prefix(folder.size());
  std::string place = absl::StrFormat("%s:%d", Printable(file), condition.line);
  if (!with_text || condition.text.empty()) return place;
  return place + ": " + Printable(condition.text, kTextWidth);
}

Json ConditionJson(const Condition& condition) {
  return {{"file", ValidUtf8(condition.file)},
          {"line", condition.line},
          {"text", ValidUtf8(condition.text)}};
}

void PrintSummary(const RunInfo& info, const Archive& archive, std::optional<size_t> top,
                  std::ostream& out, std::string_view path) {
  const std::vector<Kind> kinds = KindsOfRun(info, archive, kMaxKinds);
  const size_t suspects = std::ranges::count(kinds, Role::kSuspect, &Kind::role);
  const size_t thresholds = std::ranges::count(kinds, Role::kThreshold, &Kind::role);
  out << absl::StrFormat("%s: %s and %s, from %s of inputs\n", Printable(info.identity.subject),
                         Counted(suspects, "suspect", "suspects"),
                         Counted(thresholds, "threshold", "thresholds"),
                         Counted(info.Totals().TotalPairs(), "pair", "pairs"));
  const size_t notable = suspects + thresholds;
  const size_t shown = std::min(
      kinds.size(), top.value_or(notable == 0 ? kOthersAlone : std::min(notable, kFirstScreen)));
  for (size_t i = 0; i < shown; ++i) {
    if (i == 0 || kinds[i].role != kinds[i - 1].role) {
      out << '\n' << kHeadings[kinds[i].role] << '\n';
    }
    PrintKind(info, kinds[i], i + 1, out);
  }
  if (kinds.empty()) out << '\n' << WhyNoKinds(archive) << '\n';
  if (kinds.size() > shown) {
    const size_t rest = kinds.size() - shown;
    out << absl::StrFormat("\n%s. To list everything: setbve summary %s --top %d\n",
                           shown < notable
                               ? Counted(rest, "more boundary", "more boundaries")
                               : Counted(rest, "lesser boundary, such as a rounding step",
                                         "lesser boundaries, such as rounding steps"),
                           Printable(path), kinds.size());
  }
  PrintOneSided(archive, kMostOneSided, out);
}

Json OneSidedJson(const Archive& archive) {
  Json conditions = Json::array();
  for (const Condition& condition : Notes(archive).OneSided()) {
    conditions.push_back(ConditionJson(condition));
  }
  return conditions;
}

Json KindsJson(const RunInfo& info, const Archive& archive, size_t top,
               const std::function<void(const Pair&, Json&)>& extend) {
  Scorer scorer(info.identity.ToScoring());
  const auto pair_json = [&](const OwnedPair& pair, Source source) {
    Json json = PairJson(pair.View(), source, scorer);
    if (extend) extend(pair.View(), json);
    return json;
  };
  Json kinds = Json::array();
  for (const Kind& kind : KindsOfRun(info, archive, top)) {
    Json more = Json::array();
    for (const OwnedPair& pair : kind.more) more.push_back(pair_json(pair, Source::kKind));
    kinds.push_back(
        {{"pair", pair_json(kind.pair, kind.argument ? Source::kKind : Source::kArchive)},
         {"argument", kind.argument ? Json(info.identity.signature[*kind.argument].name) : Json()},
         {"more", more},
         {"role", kRoleNames[kind.role]},
         {"why", ValidUtf8(kind.why)},
         {"condition", kind.condition ? ConditionJson(*kind.condition) : Json()}});
  }
  return kinds;
}

}  // namespace setbve::inline results
