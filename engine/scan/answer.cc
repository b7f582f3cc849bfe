#include "engine/scan/answer.h"

#include <numeric>
#include <set>

#include "archive/ranking/ranking.h"
#include "suts/base/text.h"

namespace setbve::scan {
namespace {

constexpr size_t kMostReasons = 8;
constexpr size_t kNamesPerReason = 3;
constexpr size_t kWidestColumn = 60;

Json TextOrNull(const std::string& text) { return text.empty() ? Json() : Json(ValidUtf8(text)); }

Json EntryJson(const Target& target, const std::string& reason) {
  return {{"subject", ValidUtf8(target.subject)},
          {"status", reason.empty() ? "explored" : "skipped"},
          {"reason", TextOrNull(reason)},
          {"file", nullptr},
          {"line", target.line}};
}

Json ExclusionsJson(std::span<const Exclusion> exclusions) {
  Json list = Json::array();
  for (const auto& [path, reason] : exclusions) {
    list.push_back({{"path", ValidUtf8(path)}, {"reason", reason}});
  }
  return list;
}

// Those that were tried and set aside, which `--list` cannot tell, the commonest reason first.
void PrintSetAside(const Survey& survey, bool with_untried, std::ostream& out) {
  std::map<std::string, std::vector<std::string>> by_reason;
  for (const Function& function : survey.functions) {
    const Target& target = function.target;
    const bool is_told = with_untried || target.subject == target.source;
    if (!function.standing.reason.empty() || (is_told && !target.reason.empty())) {
      by_reason[function.WhySkipped()].push_back(target.subject);
    }
  }
  PrintByReason("Set aside", by_reason, out);
}

}  // namespace

Totals::Totals(const Survey& survey) : functions(survey.functions.size()) {
  for (const Function& function : survey.functions) {
    unreached += function.IsCallable() && !function.IsExplored();
    missed += function.IsMissed();
    if (!function.IsExplored()) {
      yield.suspects += function.Highlights().size();
      yield.crashes |= !function.Highlights().empty();
      continue;
    }
    const Yield& own = function.standing.yield;
    ++explored;
    yield.suspects += own.suspects;
    yield.thresholds += own.thresholds;
    yield.crashes |= own.crashes;
    yield.pairs += own.pairs;
    yield.calls += own.calls;
    yield.search_seconds += own.search_seconds;
    std::ranges::transform(yield.cells, own.cells, yield.cells.begin(), std::plus());
    yield.score_sum += own.score_sum;
    yield.kinds += own.kinds;
  }
}

std::string Totals::Headline() const {
  std::string text =
      absl::StrFormat("%s and %s in %s explored; %s skipped", Counted(yield.suspects, "suspect"),
                      Counted(yield.thresholds, "threshold"), Counted(explored, "function"),
                      WithCommas(functions - explored));
  if (unreached > 0) text += ", of which " + WithCommas(unreached) + " not reached in the time";
  if (missed > unreached) {
    text +=
        (unreached > 0 ? " and " : ", of which ") + WithCommas(missed - unreached) + " not loaded";
  }
  return (IsComplete() ? "" : "The scan is incomplete: ") + text + ".";
}

std::vector<Suspect> BestSuspects(const Survey& survey, size_t top) {
  std::vector<Suspect> suspects;
  for (const Function& function : survey.functions) {
    for (const Highlight& highlight : function.Highlights()) {
      suspects.push_back({&function, &highlight});
    }
  }
  const auto rank = [](const Suspect& suspect) { return suspect.highlight->rank; };
  std::ranges::stable_sort(suspects, {}, [&](const Suspect& suspect) {
    return std::pair(suspect.highlight - suspect.function->Highlights().data(), rank(suspect));
  });
  // Each caller of a faulty helper finds the same fault at the same line.
  std::set<std::tuple<std::string, uint32_t, std::string>> seen;
  std::erase_if(suspects, [&](const Suspect& suspect) {
    const Highlight& highlight = *suspect.highlight;
    return !seen.emplace(highlight.file, highlight.line, highlight.why).second;
  });
  suspects.resize(std::min(top, suspects.size()));
  std::ranges::stable_sort(suspects, {}, rank);
  return suspects;
}

void PrintByReason(std::string_view heading,
                   const std::map<std::string, std::vector<std::string>>& by_reason,
                   std::ostream& out) {
  std::vector<std::pair<std::string, std::vector<std::string>>> groups(by_reason.begin(),
                                                                       by_reason.end());
  std::ranges::stable_sort(groups, std::greater(),
                           [](const auto& group) { return group.second.size(); });
  if (groups.empty()) return;
  out << heading << '\n';
  for (const auto& [reason, subjects] :
       std::span(groups).first(std::min(groups.size(), kMostReasons))) {
    out << "    ";
    for (size_t i = 0; i < std::min(subjects.size(), kNamesPerReason); ++i) {
      out << (i == 0 ? "" : ", ") << Printable(subjects[i]);
    }
    if (subjects.size() > kNamesPerReason) {
      out << " and " << subjects.size() - kNamesPerReason << " more";
    }
    out << ": " << Printable(reason, 400) << '\n';
  }
  if (groups.size() > kMostReasons) {
    out << "    and others, for " << Counted(groups.size() - kMostReasons, "more reason")
        << ", which --json lists\n";
  }
  out << '\n';
}

void PrintSuspect(const Highlight& highlight, std::ostream& out) {
  out << absl::StrFormat("%s:%d: %s\n", Printable(highlight.file), highlight.line,
                         Printable(highlight.why));
  const auto& [first, second] = highlight.calls;
  const auto width =
      static_cast<int>(std::min(std::max(first.size(), second.size()), kWidestColumn));
  // A crash with no edge has only one call.
  for (size_t side = 0;
       side < (first == second && highlight.outcomes[0] == highlight.outcomes[1] ? 1 : 2); ++side) {
    out << absl::StrFormat("    %-*s -> %s\n", width, Printable(highlight.calls[side], 200),
                           Printable(highlight.outcomes[side]));
  }
}

void PrintAnswer(const Survey& survey, const std::string& folder, std::optional<size_t> top,
                 std::ostream& out) {
  const Totals totals(survey);
  const std::vector<Suspect> suspects = BestSuspects(survey, top.value_or(kFirstScreen));
  for (const Suspect& suspect : suspects) PrintSuspect(*suspect.highlight, out);
  if (suspects.size() < totals.yield.suspects) {
    out << "and " << Counted(totals.yield.suspects - suspects.size(), "more suspect") << '\n';
  }
  if (!suspects.empty()) out << '\n';
  PrintSetAside(survey, totals.explored == 0, out);
  if (totals.explored > 0) {
    out << "To see each function: setbve report " << Printable(folder) << " -o report.html\n";
  }
  out << totals.Headline() << '\n';
}

Json AnswerJson(const Survey& survey, std::optional<size_t> top) {
  Json functions = Json::array();
  for (const Function& function : survey.functions) {
    Json entry = EntryJson(function.target, function.WhySkipped());
    if (function.IsExplored()) {
      const Yield& yield = function.standing.yield;
      entry.update({{"file", ValidUtf8(function.run)},
                    {"suspects", yield.suspects},
                    {"thresholds", yield.thresholds},
                    {"pairs", yield.pairs},
                    {"search_seconds", yield.search_seconds}});
    }
    functions.push_back(std::move(entry));
  }
  Json suspects = Json::array();
  for (const auto& [function, highlight] : BestSuspects(survey, top.value_or(kFirstScreen))) {
    suspects.push_back({{"subject", function->target.subject},
                        {"source", highlight->file},
                        {"line", highlight->line},
                        {"why", highlight->why},
                        {"calls", highlight->calls},
                        {"outcomes", highlight->outcomes}});
  }
  return {{"functions", functions},
          {"suspects", suspects},
          {"complete", Totals(survey).IsComplete()},
          {"excluded", ExclusionsJson(survey.exclusions)}};
}

void PrintList(const Project& project, std::ostream& out) {
  size_t callable = 0;
  for (const Target& target : project.targets) {
    if (!target.reason.empty()) continue;
    out << "explore  " << Printable(target.subject) << '\n';
    ++callable;
  }
  for (const Target& target : project.targets) {
    if (target.reason.empty()) continue;
    out << "skip     " << Printable(target.subject) << ": " << Printable(target.reason) << '\n';
  }
  for (const auto& [path, reason] : project.exclusions) {
    out << "exclude  " << Printable(path) << ": " << reason << '\n';
  }
  out << Counted(callable, "function") << " to explore; "
      << WithCommas(project.targets.size() - callable) << " skipped.\n";
}

Json ListJson(const Project& project) {
  Json functions = Json::array();
  for (const Target& target : project.targets) {
    functions.push_back(EntryJson(target, target.reason));
  }
  return {{"functions", functions}, {"excluded", ExclusionsJson(project.exclusions)}};
}

}  // namespace setbve::scan
