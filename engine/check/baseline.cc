#include "engine/check/baseline.h"

#include <sstream>

#include "engine/results/glyphs.h"
#include "engine/results/pair_json.h"
#include "suts/base/csv_reader.h"
#include "suts/subject/subject_spec.h"
#include "suts/values/json.h"

namespace setbve::inline check {
namespace {

constexpr std::string_view kFirstLine = "# setbve baseline 1";
constexpr std::string_view kGuardWord = "near ";

// Whole, and with no mark of the format outside quotes and brackets.
std::string PrintWord(const Argument& argument, Value value) {
  const std::string word = argument.Print(value);
  const std::string visible = Visible(word, Escapes::kJson);
  return argument.type == Type::kChoice && !IsArgumentName(visible) ? Dump(word) : visible;
}

Value ParseWord(const Argument& argument, std::string_view word) {
  word = Trim(word);
  const bool is_json =
      IsStructured(argument.type) || (argument.type == Type::kChoice && word.starts_with('"'));
  return is_json ? ReadJsonValue(argument, word) : argument.Parse(word);
}

// Such as (4|5, 0).
std::string PrintSides(const Signature& signature, Input first, Input second) {
  std::string text = "(";
  for (size_t i = 0; i < signature.size(); ++i) {
    text.append(i == 0 ? "" : ", ").append(PrintWord(signature[i], first[i]));
    if (first[i] != second[i]) text += "|" + PrintWord(signature[i], second[i]);
  }
  return text + ")";
}

// Takes that and the arrow off a line, and returns both inputs. Nothing if it has no such form.
std::optional<std::vector<Value>> TakeSides(std::string_view& line, const Signature& signature) {
  constexpr std::string_view kArrow = ") ->";
  const size_t close = FindOutsideBrackets(line, ')');
  if (!line.starts_with('(') || close == std::string_view::npos ||
      !line.substr(close).starts_with(kArrow)) {
    return std::nullopt;
  }
  const std::vector<std::string_view> words = SplitOutsideBrackets(line.substr(1, close - 1));
  line.remove_prefix(close + kArrow.size());
  const size_t arity = signature.size();
  if (words.size() != arity) {
    throw UsageError("expected %d value(s), for %s, but got %d", arity,
                     Printable(PrintSignature(signature)), words.size());
  }
  std::vector<Value> values(2 * arity);
  for (size_t i = 0; i < arity; ++i) {
    const size_t bar = FindOutsideBrackets(words[i], '|');
    values[i] = ParseWord(signature[i], words[i].substr(0, bar));
    values[arity + i] = bar == std::string_view::npos
                            ? values[i]
                            : ParseWord(signature[i], words[i].substr(bar + 1));
  }
  return values;
}

// What makes other values neighbours is the search's business, and may differ between releases.
bool IsEdge(const Signature& signature, const Pair& pair) {
  const std::optional<size_t> moving = pair.Moving();
  if (!moving) return false;
  const Type type = signature[*moving].type;
  return IsStructured(type) || type == Type::kChoice || ProfileLine::Through(signature, pair);
}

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
  const auto malformed = [] {
    return UsageError(R"(it is no boundary; write one like (4|5, 0) -> "a" | "b")");
  };
  const std::optional<std::vector<Value>> values = TakeSides(line, signature);
  if (!values) throw malformed();
  OwnedPair pair({*values, {}});
  std::istringstream rest{std::string(line)};
  char bar = 0;
  try {
    pair.outcomes[0] = TakeOutcome(rest);
    rest >> bar;
    pair.outcomes[1] = TakeOutcome(rest);
  } catch (const Json::exception&) {
    throw malformed();
  }
  if (bar != '|' || !(rest >> std::ws).eof() || !IsEdge(signature, pair.View())) throw malformed();
  return pair;
}

ProfilePoint ParseGuard(std::string_view line, const Signature& signature, const Pair& edge) {
  const auto malformed = [] {
    return UsageError(
        R"(it is no call near the boundary above it; write one like near (9, 0) -> "b")");
  };
  const std::optional<std::vector<Value>> values = TakeSides(line, signature);
  const std::optional<ProfileLine> profile = ProfileLine::Through(signature, edge);
  if (!values || !profile) throw malformed();
  const Pair twice = {*values, {}};
  const std::optional<Value> position = profile->PositionOf(twice.input(0));
  if (!position || position != profile->PositionOf(twice.input(1))) throw malformed();
  ProfilePoint guard = {*position};
  std::istringstream rest{std::string(line)};
  try {
    guard.outcome = TakeOutcome(rest);
  } catch (const Json::exception&) {
    throw malformed();
  }
  if (!(rest >> std::ws).eof()) throw malformed();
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
    if (varies(pair.input(0), edge.outcomes[0]) || varies(pair.input(1), edge.outcomes[1])) {
      continue;
    }
    const std::optional<ProfileLine> line = ProfileLine::Through(baseline.signature, pair);
    std::erase_if(guards, [&](const ProfilePoint& guard) {
      return !line || varies(line->InputAt(guard.position), guard.outcome);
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
  for (GuardedEdge& boundary : boundaries) {
    const Signature& signature = baseline.signature;
    std::ranges::sort(boundary.guards, {}, &ProfilePoint::position);
    const std::vector<PickedCall> calls = boundary.Calls(signature);
    out << PrintSides(signature, calls[0].input, calls[1].input) << " -> "
        << PrintOutcome(calls[0].outcome) << " | " << PrintOutcome(calls[1].outcome) << '\n';
    for (const PickedCall& guard : std::span(calls).subspan(2)) {
      out << "  " << kGuardWord << PrintSides(signature, guard.input, guard.input) << " -> "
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

void WriteBaselines(std::span<const BaselineFile> baselines, std::ostream& out) {
  for (const BaselineFile& baseline : baselines) {
    if (&baseline != baselines.data()) out << '\n';
    WriteBaseline(baseline, out);
  }
}

std::vector<BaselineFile> ParseBaselines(std::string bytes) {
  const std::string text = DecodeText(std::move(bytes));
  const std::vector<std::string_view> lines = Split(text, '\n');
  std::vector<BaselineFile> baselines;
  for (auto start = lines.begin(); start != lines.end();) {
    auto end = std::ranges::find(start, lines.end(), kFirstLine, Trim);
    if (end != lines.end()) end = std::ranges::find(end + 1, lines.end(), kFirstLine, Trim);
    const std::string part(start->begin(), std::prev(end)->end());
    baselines.push_back(
        About(absl::StrFormat("the part from line %d on", start - lines.begin() + 1),
              [&] { return ParseBaseline(part); }));
    start = end;
  }
  return baselines;
}

}  // namespace setbve::inline check
