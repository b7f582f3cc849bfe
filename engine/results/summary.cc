#include "engine/results/summary.h"

#include "engine/results/excerpt.h"

namespace setbve {
namespace {

constexpr size_t kTextWidth = 100;
constexpr size_t kExampleTextWidth = 24;
constexpr size_t kLineWidth = 100;

std::array<std::string, 2> Shown(const Pair& pair, size_t width) {
  std::array texts = Excerpts(pair.outcomes[0].text, pair.outcomes[1].text, width);
  for (const size_t side : {0, 1}) {
    const std::string_view text = pair.outcomes[side].text;
    if (text.empty() || Trim(text) != text) texts[side] = '"' + texts[side] + '"';
  }
  return texts;
}

// With the outcomes only where they tell something new.
std::string Example(const Signature& signature, const Pair& pair, const Pair& leader) {
  std::string text = PrintInputs(signature, pair);
  if (pair.validity() != Validity::kValidValid || pair.outcomes == leader.outcomes) return text;
  const auto [first, second] = Shown(pair, kExampleTextWidth);
  return text + " " + first + " | " + second;
}

std::string PrintCall(const RunInfo& info, Input input) {
  return Printable(info.function) + "(" + PrintInput(info.identity.signature, input) + ")";
}

void PrintKind(const RunInfo& info, const Kind& kind, size_t rank, std::ostream& out) {
  const Signature& signature = info.identity.signature;
  const Pair pair = kind.pair.View();
  const std::array calls = {PrintCall(info, pair.input(0)), PrintCall(info, pair.input(1))};
  const auto width = static_cast<int>(std::max(calls[0].size(), calls[1].size()));
  const auto [first, second] = Shown(pair, kTextWidth);
  out << absl::StrFormat("%3d. %-*s -> %s\n     %-*s -> %s\n", rank, width, calls[0], first, width,
                         calls[1], second);
  std::string note =
      kind.argument ? "       " + signature[*kind.argument].name + " moves" : "       not adjacent";
  for (size_t i = 0; i < kind.more.size(); ++i) {
    const std::string example =
        (i == 0 ? "; also " : ", ") + Example(signature, kind.more[i].View(), pair);
    if (i > 0 && note.size() + example.size() > kLineWidth) break;
    note += example;
  }
  out << note << '\n';
}

std::string WhyNoKinds(const Archive& archive) {
  std::optional<OwnedPair> seen;
  bool alike = true;
  archive.cells().ForEach([&](const Record& record) {
    if (!seen) seen = OwnedPair(record.pair);
    for (const Outcome& outcome : record.pair.outcomes)
      alike &= outcome == seen->outcomes[0].View();
  });
  if (!seen) return "No call was answered. Try a larger budget, or other ranges in --args.";
  if (!alike)
    return "Outcomes differ, but no boundary between them was found. Try a larger budget.";
  return "No two inputs gave different outcomes. The only one seen was:\n     " +
         Shown(seen->View(), kTextWidth)[0] +
         (seen->outcomes[0].View().IsError()
              ? "\nCheck the types and ranges in --args, or give valid inputs with --seeds."
              : "\nIf that text hides what changes, explore a wrapper that returns that part. Or "
                "try --seeds, or other ranges in --args.");
}

}  // namespace

std::string PrintInputs(const Signature& signature, const Pair& pair) {
  std::string text = "(";
  for (size_t i = 0; i < signature.size(); ++i) {
    text.append(i == 0 ? "" : ", ").append(PrintValue(signature[i].type, pair.input(0)[i]));
    if (pair.input(0)[i] != pair.input(1)[i]) {
      text += "|" + PrintValue(signature[i].type, pair.input(1)[i]);
    }
  }
  text += ')';
  return text;
}

void PrintSummary(const RunInfo& info, const Archive& archive, size_t top, std::ostream& out) {
  const Counts totals = info.Totals();
  const std::vector<Kind> kinds = RankKinds(archive, info.identity.signature, kMaxKinds);
  out << absl::StrFormat("%s: %d kind%s of boundary, from %s pairs in %s cells\n\n",
                         Printable(info.identity.subject), kinds.size(),
                         kinds.size() == 1 ? "" : "s", WithCommas(totals.TotalPairs()),
                         WithCommas(info.cells));
  for (size_t i = 0; i < std::min(top, kinds.size()); ++i) PrintKind(info, kinds[i], i + 1, out);
  if (kinds.empty()) out << WhyNoKinds(archive) << '\n';
  if (kinds.size() > top) {
    out << absl::StrFormat("\n`setbve summary RUN --top %d` shows them all.\n", kinds.size());
  }
}

Json KindsJson(const RunInfo& info, const Archive& archive, size_t top) {
  Scorer scorer(info.identity.ToScoring());
  Json kinds = Json::array();
  for (const Kind& kind : RankKinds(archive, info.identity.signature, top)) {
    Json more = Json::array();
    for (const OwnedPair& pair : kind.more) {
      more.push_back(PairJson(pair.View(), Source::kKind, scorer));
    }
    kinds.push_back(
        {{"pair",
          PairJson(kind.pair.View(), kind.argument ? Source::kKind : Source::kArchive, scorer)},
         {"argument", kind.argument ? Json(info.identity.signature[*kind.argument].name) : Json()},
         {"more", more}});
  }
  return kinds;
}

}  // namespace setbve
