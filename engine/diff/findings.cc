#include "engine/diff/findings.h"

#include <set>

#include "absl/strings/escaping.h"
#include "suts/base/error.h"
#include "suts/values/json.h"

namespace setbve::inline diff {

// An outcome's text is any bytes, and JSON's is not.
void to_json(nlohmann::json& json, const OwnedOutcome& outcome) {
  json = {outcome.sort, absl::CEscape(outcome.text)};
}
void from_json(const nlohmann::json& json, OwnedOutcome& outcome) {
  outcome.sort = std::min(json.at(0).get<Sort>(), Sort::kUnanswered);
  absl::CUnescape(json.at(1).get<std::string>(), &outcome.text);
}
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Condition, file, line, text)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Extent, name, ends, is_open, has_gaps)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Course::Point, at, outcomes, differs)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Course, name, points)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Evidence::OfChange, calls, differs, is_unsteady)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Evidence, accepted, failure, changes, digest, why_unmarked)

namespace {

// Inputs are written by their signature, which the library's conversions cannot be given.
class FindingsCodec {
 public:
  explicit FindingsCodec(const Signature& signature) : signature_(signature) {}

  nlohmann::json Write(const Trial& trial) const {
    std::string input;
    AppendJson(signature_, trial.input, Numerals::kQuoted, input);
    return {
        {"input", input}, {"was", trial.was}, {"now", trial.now}, {"departure", trial.departure}};
  }

  nlohmann::json Write(const Discrepancy& found) const {
    nlohmann::json json = {{"simplest", Write(found.simplest)},
                           {"extents", found.extents},
                           {"edges", Write(found.edges)},
                           {"others", Write(found.others)},
                           {"is_old_condition", found.is_old_condition},
                           {"course", found.course},
                           {"doubt", found.doubt},
                           {"is_by_default", found.is_by_default}};
    if (found.condition) json["condition"] = *found.condition;
    return json;
  }

  template <typename Item>
  nlohmann::json Write(const std::vector<Item>& items) const {
    nlohmann::json json = nlohmann::json::array();
    for (const Item& item : items) json.push_back(Write(item));
    return json;
  }

  void Read(const nlohmann::json& json, Trial& trial) const {
    trial = {
        ReadJsonInput(signature_, json.at("input").get<std::string>()), json.at("was"),
        json.at("now"),
        std::clamp(json.at("departure").get<Departure>(), Departure::kNowFails, Departure::kNone)};
  }

  void Read(const nlohmann::json& json, Discrepancy& found) const {
    found = {.extents = json.at("extents"),
             .is_old_condition = json.at("is_old_condition"),
             .course = json.at("course"),
             .doubt = json.at("doubt"),
             .is_by_default = json.value("is_by_default", false)};
    Read(json.at("simplest"), found.simplest);
    if (found.simplest.departure == Departure::kNone) throw UsageError("a difference is none");
    Read(json.at("edges"), found.edges);
    Read(json.at("others"), found.others);
    if (json.contains("condition")) found.condition = json["condition"].get<Condition>();
  }

  // Adds to `items`.
  template <typename Item>
  void Read(const nlohmann::json& json, std::vector<Item>& items) const {
    for (const nlohmann::json& item : json) Read(item, items.emplace_back());
  }

 private:
  const Signature& signature_;
};

// Merged runs bring their findings along, and have mostly found the same.
void DropRepeats(std::vector<Discrepancy>& found) {
  std::set<std::pair<std::vector<Value>, bool>> seen;
  std::erase_if(found, [&](const Discrepancy& each) {
    return !seen.emplace(each.simplest.input, each.is_by_default).second;
  });
  std::ranges::stable_sort(found, {},
                           [](const Discrepancy& each) { return each.simplest.departure; });
}

}  // namespace

uint64_t Trial::Symptom() const {
  if (departure == Departure::kNone) return 0;
  const auto error_type = [](const OwnedOutcome& outcome) {
    return outcome.View().IsError() ? HashText(outcome.View().Class()) : 0;
  };
  return HashOf(error_type(was), error_type(now)) | 1;
}

void Evidence::Add(const Evidence& other) {
  if (other.digest != digest) return;
  accepted = std::max(accepted, other.accepted);
  for (const auto& [index, theirs] : other.changes) {
    OfChange& own = changes[index];
    own = {std::max(own.calls, theirs.calls), own.differs || theirs.differs,
           own.is_unsteady || theirs.is_unsteady};
  }
}

std::string Findings::Encode(const Signature& signature) const {
  const FindingsCodec codec(signature);
  nlohmann::json json = {{"baseline", baseline},
                         {"differences", codec.Write(differences)},
                         {"doubtful", codec.Write(doubtful)},
                         {"unreached", unreached},
                         {"one_sided", one_sided},
                         {"was_watched", was_watched}};
  if (evidence) json["evidence"] = *evidence;
  if (changes) json["changes"] = *changes;
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Findings Findings::Of(const RunInfo& info) {
  if (info.findings.empty()) {
    throw UsageError(
        "the run ended before its differences were confirmed; continue it with `setbve diff "
        "--resume`");
  }
  const FindingsCodec codec(info.identity.signature);
  Findings findings;
  try {
    for (const std::string& text : info.findings) {
      const nlohmann::json json = nlohmann::json::parse(text);
      codec.Read(json.at("differences"), findings.differences);
      codec.Read(json.at("doubtful"), findings.doubtful);
      json.at("baseline").get_to(findings.baseline);
      json.at("unreached").get_to(findings.unreached);
      json.at("one_sided").get_to(findings.one_sided);
      json.at("was_watched").get_to(findings.was_watched);
      if (json.contains("changes")) {
        findings.changes = json["changes"].get<std::vector<SourceChange>>();
      }
      if (json.contains("evidence")) {
        const std::optional<Evidence> earlier =
            std::exchange(findings.evidence, json["evidence"].get<Evidence>());
        if (earlier) findings.evidence->Add(*earlier);
      }
    }
  } catch (const std::exception& error) {
    throw UsageError(
        "the run's differences cannot be read (%s); find them again with `setbve diff --resume`",
        Printable(error.what(), 200));
  }
  DropRepeats(findings.differences);
  DropRepeats(findings.doubtful);
  return findings;
}

}  // namespace setbve::inline diff
