#include "engine/diff/telling.h"

#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "engine/diff/verdict.h"
#include "engine/results/excerpt.h"
#include "engine/results/picks.h"
#include "engine/results/summary.h"
#include "suts/values/json.h"

namespace setbve::inline diff {
namespace {

constexpr size_t kOutcomeWidth = 100;
constexpr size_t kOneLineWidth = 90;
constexpr size_t kMostConditionsShown = 10;
constexpr Names<Departure, 4> kDepartureHeadings = {
    "The new version fails where the old one worked", "The results differ", "The errors differ",
    "The new version works where the old one failed"};

std::string PrintExtent(const Extent& extent) {
  const auto& [low, high] = extent.ends;
  std::string text = extent.name + " " + low + ".." + high;
  if (extent.is_open[0] != extent.is_open[1]) {
    text = extent.name + (extent.is_open[0] ? " <= " + high : " >= " + low);
  }
  if (low == high) text = extent.name + " = " + low;
  if (extent.is_open[0] && extent.is_open[1]) text = "any " + extent.name;
  return Printable(text + (extent.has_gaps ? ", with gaps" : ""));
}

// The extents that bound it, or else all of them.
std::string PrintWhere(const Discrepancy& found) {
  std::vector<std::string> bounds;
  for (const bool wants_bounded : {true, false}) {
    for (const Extent& extent : found.extents) {
      if ((!extent.is_open[0] || !extent.is_open[1] || extent.has_gaps) == wants_bounded) {
        bounds.push_back(PrintExtent(extent));
      }
    }
    if (!bounds.empty()) break;
  }
  return absl::StrJoin(bounds, "; ");
}

bool IsOnLoading(const Discrepancy& found) { return found.simplest.input.empty(); }

std::string CallShown(const RunInfo& info, const Discrepancy& found) {
  if (IsOnLoading(found)) return "loading it";
  return found.is_by_default ? Printable(info.function) + "()"
                             : PrintCall(info, found.simplest.input);
}

std::string Headline(const RunInfo& info, const Findings& findings, const Conclusion& conclusion) {
  const std::string baseline = Printable(findings.baseline);
  if (!findings.differences.empty() && IsOnLoading(findings.differences.front())) {
    return "1 difference from " + baseline + ": it no longer loads";
  }
  const std::string calls = "in " + WithCommas(info.Totals().calls) + " calls of each";
  if (conclusion.verdict == Verdict::kIncomplete) {
    return absl::StrFormat("the comparison with %s is incomplete, %s: %s", baseline, calls,
                           Printable(conclusion.why_incomplete));
  }
  const size_t count = findings.differences.size();
  return absl::StrFormat("%s from %s, %s",
                         count == 0 ? "no difference" : Counted(count, "difference"), baseline,
                         calls);
}

std::array<std::string, 2> BothShown(const Trial& trial) {
  std::array texts = Excerpts(trial.was.text, trial.now.text, kOutcomeWidth);
  for (const size_t side : {0, 1}) {
    if ((side == 0 ? trial.was : trial.now).sort == Sort::kString) {
      texts[side] = '"' + texts[side] + '"';
    }
  }
  return texts;
}

void PrintDiscrepancy(const RunInfo& info, const Discrepancy& found, std::ostream& out) {
  if (IsOnLoading(found)) {
    out << "  " << Printable(found.simplest.now.text, 1000) << '\n';
    return;
  }
  const std::string where = found.doubt.empty() ? PrintWhere(found) : Printable(found.doubt);
  const std::string call = CallShown(info, found);
  const auto [was, now] = BothShown(found.simplest);
  out << "  " << where << (where.empty() ? "" : "   ") << call;
  if (where.size() + call.size() + was.size() + now.size() < kOneLineWidth) {
    out << "  was " << was << ", now " << now << '\n';
  } else {
    out << "\n      was " << was << "\n      now " << now << '\n';
  }
  if (found.condition) {
    out << "      " << PrintCondition(*found.condition)
        << (found.is_old_condition ? "  (in the old version)" : "") << '\n';
  }
  if (found.others.empty() || !found.doubt.empty()) return;
  out << "      and other inputs like it: "
      << absl::StrJoin(
             found.others, ", ",
             [&](std::string* text, const Trial& other) { *text += PrintCall(info, other.input); })
      << '\n';
}

void PrintConditions(std::string_view heading, std::span<const Condition> conditions,
                     std::ostream& out) {
  if (!conditions.empty()) out << '\n' << heading << '\n';
  for (const Condition& condition :
       conditions.first(std::min(conditions.size(), kMostConditionsShown))) {
    out << "  " << PrintCondition(condition) << '\n';
  }
  if (conditions.size() > kMostConditionsShown) {
    out << "  and " << conditions.size() - kMostConditionsShown << " more, which --json lists\n";
  }
}

Json TrialJson(const Signature& signature, const Trial& trial) {
  std::string input;
  AppendJson(signature, trial.input, Numerals::kQuoted, input);
  return {{"input", Json::parse(input)},
          {"old", ValidUtf8(trial.was.text)},
          {"new", ValidUtf8(trial.now.text)},
          {"old_error", trial.was.View().IsError()},
          {"new_error", trial.now.View().IsError()}};
}

Json DiscrepancyJson(const Signature& signature, const Discrepancy& found) {
  Json json = TrialJson(signature, found.simplest);
  if (found.is_by_default) json["input"] = Json::array();
  if (IsOnLoading(found)) json["input"] = nullptr;
  if (!found.doubt.empty()) {
    json["reason"] = ValidUtf8(found.doubt);
    return json;
  }
  json["change"] = kDepartureNames[found.simplest.departure];
  json["extents"] = Json::array();
  for (const Extent& extent : found.extents) {
    json["extents"].push_back({{"argument", extent.name},
                               {"low", extent.ends[0]},
                               {"high", extent.ends[1]},
                               {"gaps", extent.has_gaps}});
  }
  json["condition"] = found.condition ? ConditionJson(*found.condition) : Json();
  if (found.condition) json["condition"]["version"] = found.is_old_condition ? "old" : "new";
  json["more"] = Json::array();
  for (const Trial& other : found.others) json["more"].push_back(TrialJson(signature, other));
  return json;
}

template <typename Item, typename ToJson>
Json ArrayOf(const std::vector<Item>& items, ToJson to_json) {
  Json array = Json::array();
  for (const Item& item : items) array.push_back(to_json(item));
  return array;
}

}  // namespace

void PrintDifferences(const RunInfo& info, const Findings& findings, std::ostream& out) {
  const size_t count = findings.differences.size();
  const std::string names =
      absl::StrJoin(info.identity.signature, ", ",
                    [](std::string* text, const Argument& argument) { *text += argument.name; });
  const Conclusion conclusion(info.identity.subject, findings);
  out << Printable(info.function) << (names.empty() ? "" : "(" + Printable(names) + ")") << ": "
      << Headline(info, findings, conclusion) << '\n';
  if (conclusion.changes && !conclusion.changes->empty()) {
    PrintChanges(*conclusion.changes, out << '\n');
  }
  for (size_t i = 0; i < count; ++i) {
    const Departure departure = findings.differences[i].simplest.departure;
    if (i == 0 || departure != findings.differences[i - 1].simplest.departure) {
      out << '\n' << kDepartureHeadings[departure] << '\n';
    }
    PrintDiscrepancy(info, findings.differences[i], out);
  }
  if (conclusion.verdict == Verdict::kSame) {
    out << "That is no proof"
        << (findings.was_watched ? ""
                                 : ", and the search could not see the new version's conditions")
        << ".\n";
  }
  if (!findings.doubtful.empty()) out << "\nNot counted, since the change may not be the cause\n";
  for (const Discrepancy& found : findings.doubtful) PrintDiscrepancy(info, found, out);
}

void PrintFindings(const RunInfo& info, const Findings& findings, std::ostream& out) {
  PrintDifferences(info, findings, out);
  PrintConditions("Changed conditions that were never reached", findings.unreached, out);
  PrintConditions("Changed conditions that only ever went one way", findings.one_sided, out);
}

Json FindingsJson(const RunInfo& info, const Findings& findings) {
  const auto discrepancy = [&](const Discrepancy& found) {
    return DiscrepancyJson(info.identity.signature, found);
  };
  const Conclusion conclusion(info.identity.subject, findings);
  Json json = {{"subject", ValidUtf8(info.identity.subject)},
               {"verdict", kVerdictNames[conclusion.verdict]},
               {"baseline", ValidUtf8(findings.baseline)},
               {"calls", info.Totals().calls},
               {"differences", ArrayOf(findings.differences, discrepancy)},
               {"not_counted", ArrayOf(findings.doubtful, discrepancy)},
               {"unreached", ArrayOf(findings.unreached, ConditionJson)},
               {"one_sided", ArrayOf(findings.one_sided, ConditionJson)}};
  if (conclusion.changes) json["changes"] = ChangesJson(*conclusion.changes);
  return json;
}

Json FindingsPageJson(const RunInfo& info, const Findings& findings) {
  Json page = FindingsJson(info, findings);
  std::string headline = Headline(info, findings, {info.identity.subject, findings});
  headline.front() = absl::ascii_toupper(headline.front());
  page["headline"] = headline + '.';
  for (const auto& [field, list] : {std::pair("differences", &findings.differences),
                                    std::pair("not_counted", &findings.doubtful)}) {
    for (size_t i = 0; i < list->size(); ++i) {
      const Discrepancy& found = (*list)[i];
      Json& json = page[field][i];
      json["heading"] = found.doubt.empty() ? kDepartureHeadings[found.simplest.departure]
                                            : ValidUtf8(found.doubt);
      json["call"] = CallShown(info, found);
      json["where"] = PrintWhere(found);
      json["others"] =
          ArrayOf(found.others, [&](const Trial& other) { return PrintCall(info, other.input); });
      json["along"] = found.course.name;
      json["course"] = ArrayOf(found.course.points, [](const Course::Point& point) {
        return Json{{"at", point.at},
                    {"old", ValidUtf8(point.outcomes[0].text)},
                    {"new", ValidUtf8(point.outcomes[1].text)},
                    {"differs", point.differs}};
      });
    }
  }
  return page;
}

Findings FindingsOfFailedLoad(const std::string& baseline, const std::string& error) {
  const Trial trial = {.was = OwnedOutcome({"it loads", Sort::kOther}),
                       .now = OwnedOutcome({error, Sort::kError}),
                       .departure = Departure::kNowFails};
  return {.baseline = baseline, .differences = {{.simplest = trial}}};
}

std::vector<CallGroup> CallsOfFindings(const RunInfo& info, const Findings& findings) {
  std::vector<CallGroup> groups;
  std::set<std::vector<Value>> taken;
  for (const Discrepancy& found : findings.differences) {
    CallGroup& group = groups.emplace_back(
        CallGroup{absl::StrFormat("%s gave %s in %s", PrintCall(info, found.simplest.input),
                                  BothShown(found.simplest)[0], findings.baseline)});
    for (const std::vector<Trial>& trials :
         {std::vector{found.simplest}, found.edges, found.others}) {
      for (const Trial& trial : trials) {
        // Tests run unconfined.
        const bool has_effects = trial.now.View().IsSideEffect() ||
                                 std::ranges::count(info.scratch, HashInput(trial.input)) > 0;
        if (has_effects || !taken.insert(trial.input).second) continue;
        group.calls.push_back({trial.input, trial.now, WhyNoTestCanHold(trial.now.View())});
      }
    }
  }
  return groups;
}

}  // namespace setbve::inline diff
