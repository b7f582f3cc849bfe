#include "engine/regression/baseline.h"

#include <sstream>

#include "engine/results/summary.h"
#include "suts/base/csv_reader.h"
#include "suts/subjects.h"

namespace setbve {
namespace {

constexpr std::string_view kFirstLine = "# setbve baseline 1";
constexpr std::string_view kGuardWord = "near ";

std::string PrintOutcome(const OwnedOutcome& outcome) {
  return (outcome.View().IsError() ? "error " : "") + Dump(outcome.text);
}

OwnedOutcome TakeOutcome(std::istream& line) {
  std::string word;
  if ((line >> std::ws).peek() != '"') line >> word;
  Json text;
  line >> text;
  if (!word.empty() && word != "error") throw UsageError("%s is not 'error'", Quoted(word));
  return OwnedOutcome({text.get<std::string>(), word.empty() ? Sort::kString : Sort::kError});
}

OwnedPair ParseBoundary(std::string_view line, const Signature& signature) {
  const size_t close = line.find(") ->");
  const auto malformed = [] {
    return UsageError(R"(it is no boundary; write one like (4|5, 0) -> "a" | "b")");
  };
  if (!line.starts_with('(') || close == std::string_view::npos) throw malformed();
  OwnedPair pair;
  for (const size_t side : {0, 1}) {
    std::vector<std::string_view> texts = Split(line.substr(1, close - 1), ',');
    for (std::string_view& text : texts) {
      text = side == 0 ? Split(text, '|').front() : Split(text, '|').back();
    }
    std::ranges::copy(ParseInput(signature, texts), std::back_inserter(pair.values));
  }
  std::istringstream rest{std::string(line.substr(close + 4))};
  char bar = 0;
  try {
    pair.outcomes[0] = TakeOutcome(rest);
    rest >> bar;
    pair.outcomes[1] = TakeOutcome(rest);
  } catch (const Json::exception&) {
    throw malformed();
  }
  const std::optional<size_t> moving = pair.View().AdjacentIn(signature);
  if (bar != '|' || !(rest >> std::ws).eof() || !moving ||
      !IsLower(signature[*moving], pair.values[*moving], pair.values[signature.size() + *moving])) {
    throw malformed();
  }
  return pair;
}

ProfilePoint ParseGuard(std::string_view line, const Signature& signature, const Pair& edge) {
  const size_t close = line.find(") ->");
  const auto malformed = [] {
    return UsageError(
        R"(it is no call near the boundary above it; write one like near (9, 0) -> "b")");
  };
  if (!line.starts_with('(') || close == std::string_view::npos) throw malformed();
  const std::vector<Value> input = ParseInput(signature, Split(line.substr(1, close - 1), ','));
  ProfilePoint guard = {input[*edge.Moving()]};
  std::istringstream rest{std::string(line.substr(close + 4))};
  try {
    guard.outcome = TakeOutcome(rest);
  } catch (const Json::exception&) {
    throw malformed();
  }
  if (!(rest >> std::ws).eof() || input != InputAt(edge, guard.position)) throw malformed();
  return guard;
}

}  // namespace

OwnedOutcome Comparable(const Outcome& outcome) {
  return OwnedOutcome({ValidUtf8(outcome.text), outcome.IsError() ? Sort::kError : Sort::kString});
}

BaselineFile BaselineOf(const RunInfo& info, const Archive& archive, size_t most_inputs) {
  if (!info.identity.against.empty()) {
    throw UsageError(
        "a diff has no boundaries of its own to keep; export it as tests, or make a run with "
        "`setbve run`");
  }
  BaselineFile baseline = {info.identity.subject, info.identity.signature, {}, info.confine};
  const auto varies = [&](Input input, const OwnedOutcome& outcome) {
    return outcome.View().DependsOnMachine() ||
           std::ranges::count(info.unsteady, HashInput(input)) > 0;
  };
  for (GuardedEdge& boundary : Picks(info, archive, most_inputs).Boundaries()) {
    auto& [edge, guards] = boundary;
    const Pair pair = edge.View();
    if (varies(pair.input(0), edge.outcomes[0]) || varies(pair.input(1), edge.outcomes[1]))
      continue;
    std::erase_if(guards, [&](const ProfilePoint& guard) {
      return varies(InputAt(pair, guard.position), guard.outcome);
    });
    for (OwnedOutcome& outcome : edge.outcomes) outcome = Comparable(outcome.View());
    for (ProfilePoint& guard : guards) guard.outcome = Comparable(guard.outcome.View());
    baseline.boundaries.push_back(std::move(boundary));
  }
  return baseline;
}

void WriteBaseline(BaselineFile baseline, std::ostream& out) {
  std::vector<GuardedEdge>& boundaries = baseline.boundaries;
  std::ranges::stable_sort(boundaries, [](const GuardedEdge& a, const GuardedEdge& b) {
    return a.edge.values < b.edge.values;
  });
  boundaries.erase(std::ranges::unique(boundaries, {}, &GuardedEdge::edge).begin(),
                   boundaries.end());
  out << kFirstLine << "\nsubject: " << Printable(baseline.subject)
      << "\nargs: " << PrintSignature(baseline.signature) << '\n';
  if (baseline.confine) out << "confine: " << kConfineNames[*baseline.confine] << '\n';
  out << '\n';
  for (auto& [edge, guards] : boundaries) {
    out << PrintInputs(baseline.signature, edge.View()) << " -> " << PrintOutcome(edge.outcomes[0])
        << " | " << PrintOutcome(edge.outcomes[1]) << '\n';
    std::ranges::sort(guards, {}, &ProfilePoint::position);
    for (const ProfilePoint& guard : guards) {
      out << "  " << kGuardWord << '('
          << PrintInput(baseline.signature, InputAt(edge.View(), guard.position)) << ") -> "
          << PrintOutcome(guard.outcome) << '\n';
    }
  }
}

BaselineFile ParseBaseline(std::string bytes) {
  const std::string text = DecodeText(std::move(bytes));
  const std::vector<std::string_view> lines = Split(text, '\n');
  if (std::ranges::find(lines, kFirstLine, Trim) == lines.end()) {
    throw UsageError(
        "it is neither a run file nor a baseline of this version; make one with `setbve export "
        "--format baseline`");
  }
  BaselineFile baseline;
  for (size_t i = 0; i < lines.size(); ++i) {
    const std::string_view line = Trim(lines[i]);
    About("line " + std::to_string(i + 1), [&] {
      if (line.empty() || line.starts_with('#')) return;
      if (line.starts_with("subject:")) {
        baseline.subject = Trim(line.substr(line.find(':') + 1));
      } else if (line.starts_with("args:")) {
        if (!baseline.signature.empty()) throw UsageError("a second line of args; keep one");
        baseline.signature = ParseSignature(line.substr(line.find(':') + 1));
      } else if (line.starts_with("confine:")) {
        baseline.confine = kConfineNames.Parse(Trim(line.substr(line.find(':') + 1)));
      } else if (line.starts_with(kGuardWord) && !baseline.boundaries.empty()) {
        GuardedEdge& boundary = baseline.boundaries.back();
        boundary.guards.push_back(ParseGuard(Trim(line.substr(kGuardWord.size())),
                                             baseline.signature, boundary.edge.View()));
      } else {
        baseline.boundaries.push_back({ParseBoundary(line, baseline.signature)});
      }
    });
  }
  if (baseline.signature.empty()) throw UsageError("its line of args is missing; export it again");
  return baseline;
}

}  // namespace setbve
