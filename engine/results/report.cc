#include "engine/results/report.h"

#include <cmath>

#include "absl/container/flat_hash_map.h"
#include "archive/grid/leaders.h"
#include "archive/ranking/candidate.h"
#include "engine/results/excerpt.h"
#include "engine/results/page.h"
#include "engine/results/picks.h"
#include "engine/results/repeat.h"
#include "engine/results/run_kinds.h"
#include "engine/results/sweeps.h"

namespace setbve::inline results {
namespace {

constexpr size_t kTextLength = 160;
constexpr size_t kCommandLength = 10'000;
constexpr size_t kKindsBytes = 1'000'000;
constexpr size_t kSweepsBytes = 400'000;
constexpr size_t kSourcesBytes = 700'000;
constexpr size_t kCellPointsBytes = 700'000;
constexpr size_t kEdgePointsBytes = 1'800'000;
constexpr size_t kCellPointsPerGroup = 4000;
constexpr int64_t kBins = 48;

// As the page holds it, where "<" takes six bytes.
size_t SizeOf(const Json& json) {
  const std::string text = Dump(json);
  return text.size() + 5 * std::ranges::count(text, '<');
}

// Keeps as many from the front as fit.
Json Fitting(Json items, size_t bytes) {
  size_t count = 0;
  for (size_t used = 0; count < items.size() && (used += SizeOf(items[count])) <= bytes;) ++count;
  items.erase(items.begin() + static_cast<ptrdiff_t>(count), items.end());
  return items;
}

Json ShortKinds(const RunInfo& info, const Archive& archive) {
  Json kinds = PageKindsJson(info, archive, kMaxKinds);
  const auto shorten = [&](Json& pair) {
    const auto [first, second] =
        Excerpts(pair["out1"].get<std::string>(), pair["out2"].get<std::string>(), kTextLength);
    pair["out1"] = first;
    pair["out2"] = second;
    pair.erase("cell");
    if (HasOnlyNumbers(info.identity.signature)) return;
    for (const std::string side : {"1", "2"}) pair["in" + side] = pair["args" + side];
  };
  for (Json& kind : kinds) {
    shorten(kind["pair"]);
    for (Json& pair : kind["more"]) shorten(pair);
  }
  return kinds;
}

// Whether a profile has a kind's boundary at this edge. One that was found with other arguments
// may be elsewhere here, so it must show the same change of wording.
bool Crosses(std::span<const ProfilePoint> profile, const ProfileLine& line, const Pair& edge,
             Value low) {
  const auto below = std::ranges::find(profile, low, &ProfilePoint::position);
  if (profile.end() - below < 2 || below[1].position != low + 1) return false;
  const auto shape = [](const Outcome& outcome) { return ShapeOf(outcome).coarse; };
  const std::array here = {below[0].outcome.View(), below[1].outcome.View()};
  return line.PositionOf(edge.input(0)) || (here == edge.outcomes && here[0] != here[1]) ||
         (shape(here[0]) != shape(here[1]) &&
          std::ranges::equal(here, edge.outcomes, {}, shape, shape));
}

Json Marks(std::span<const ProfilePoint> profile, const ProfileLine& line,
           std::span<const Kind> kinds) {
  std::map<Value, Json> marks;
  for (size_t i = 0; i < kinds.size() && (kinds[i].role != Role::kOther || marks.empty()); ++i) {
    std::vector<OwnedPair> edges = kinds[i].more;
    edges.push_back(kinds[i].pair);
    for (const OwnedPair& owned : edges) {
      const Pair edge = owned.View();
      if (edge.Moving() != line.moving()) continue;
      const std::optional<Value> low = line.PositionOf(edge.input(0)[line.moving()]);
      if (!low || line.PositionOf(edge.input(1)[line.moving()]) != *low + 1 ||
          !Crosses(profile, line, edge, *low)) {
        continue;
      }
      marks.try_emplace(*low, Json{{"rank", i + 1},
                                   {"below", line.range().Print(*low)},
                                   {"above", line.range().Print(*low + 1)}});
    }
  }
  Json ordered = Json::array();
  for (const auto& [position, mark] : marks) ordered.push_back(mark);
  return ordered;
}

Json Sweeps(const RunInfo& info, const Archive& archive) {
  const Signature& signature = info.identity.signature;
  std::vector<Kind> kinds = KindsToPin(archive, signature, kDefaultTestInputs);
  std::erase_if(kinds, [&](const Kind& kind) { return IsUnrepeatable(info, kind); });
  Json sweeps = Json::array();
  for (const Sweep& sweep : SweepsOf(kinds, signature)) {
    const ProfileLine& line = sweep.line;
    const std::vector<Value> wanted = sweep.Positions();
    std::vector<ProfilePoint> profile = ProfileAlong(archive, line);
    std::erase_if(profile, [&](const ProfilePoint& point) {
      return point.position < wanted.front() || point.position > wanted.back();
    });
    // A run that was never reviewed has too few for a true picture.
    if (profile.size() < std::max<size_t>(wanted.size() / 4, 2)) continue;
    Json points = Json::array();
    for (const auto& [position, outcome] : profile) {
      points.push_back({line.range().Print(position), Printable(outcome.text, kTextLength / 2),
                        outcome.View().IsError()});
      if (!IsNumber(signature[line.moving()].type)) {
        points.back().push_back(
            PrintLiteral(info, line.moving(), line.InputAt(position)[line.moving()]));
      }
    }
    const Type type = line.range().type;
    sweeps.push_back({{"input", LiteralsJson(info, line.InputAt(line.low()))},
                      {"moving", line.moving()},
                      {"axis", NameOfLine(signature, line)},
                      {"is_inside", IsStructured(signature[line.moving()].type)},
                      {"is_time", type == Type::kDate || type == Type::kDatetime},
                      {"points", points},
                      {"marks", Marks(profile, line, kinds)}});
  }
  return Fitting(std::move(sweeps), kSweepsBytes);
}

Json Sources(const RunInfo& info) {
  Json sources = Json::array();
  for (const auto& [file, text] : info.sources) sources.push_back({{"file", file}, {"text", text}});
  return Fitting(std::move(sources), kSourcesBytes);
}

Json Point(const Signature& signature, const Pair& pair) {
  const auto [first, second] =
      Excerpts(pair.outcomes[0].text, pair.outcomes[1].text, kTextLength / 2);
  return Json::array({PrintInput(signature, pair.input(0), ","),
                      PrintInput(signature, pair.input(1), ","), first, second,
                      int{pair.outcomes[0].IsError()}, int{pair.outcomes[1].IsError()}});
}

Json CellPoints(const Signature& signature, const Archive& archive) {
  Leaders leaders(kCellPointsPerGroup);
  archive.cells().ForEach([&](const Record& record) { leaders.Add(record); });
  std::vector<OwnedRecord> best;
  for (const Validity group : kValidities) {
    std::ranges::move(leaders.Ranked(group), std::back_inserter(best));
  }
  std::ranges::stable_sort(best, std::greater(), &OwnedRecord::score);
  Json points = Json::array();
  for (const OwnedRecord& record : best) {
    if (record.score > 0) points.push_back(Point(signature, record.pair.View()));
  }
  return Fitting(std::move(points), kCellPointsBytes);
}

// The kinds' edges and the traces, simplest first; then the paper's traces that are not adjacent.
Json TracedPoints(const Signature& signature, const Archive& archive) {
  const Candidates kinds(archive, signature, Source::kKind);
  const Candidates traces(archive, signature, Source::kTrace);
  std::vector<Candidate> edges;
  std::ranges::merge(kinds.all(), traces.all(), std::back_inserter(edges), {},
                     &Candidate::complexity, &Candidate::complexity);
  Json points = Json::array();
  for (const Candidate& candidate : edges) {
    if (candidate.edge.change != Change::kDigits) {
      points.push_back(Point(signature, candidate.edge.pair));
    }
  }
  archive[Source::kTrace].ForEach([&](const Record& record) {
    if (!record.pair.AdjacentIn(signature) && record.score > 0) {
      points.push_back(Point(signature, record.pair));
    }
  });
  return Fitting(std::move(points), kEdgePointsBytes);
}

// One descriptor, cut into bins.
struct HeatAxis {
  int64_t Bin(int64_t value) const {
    return descriptor == Descriptor::kOan ? std::min<int64_t>(classes.at(value), kBins - 1)
                                          : value / Width();
  }
  int64_t Width() const { return descriptor == Descriptor::kOan ? 1 : most / kBins + 1; }

  Descriptor descriptor;
  int64_t most = 0;
  absl::flat_hash_map<int64_t, int64_t> classes;
  std::vector<std::string> labels;
};

std::vector<HeatAxis> AxesOf(const Identity& identity, const Archive& archive) {
  std::vector<HeatAxis> axes;
  for (const Descriptor descriptor : {Descriptor::kInLengthTotal, Descriptor::kInLengthVar,
                                      Descriptor::kOan, Descriptor::kOutLengthDiff}) {
    const bool of_inputs = descriptor >= Descriptor::kInLengthTotal;
    if (of_inputs || std::ranges::count(identity.descriptors, descriptor) > 0) {
      axes.push_back({descriptor});
    }
  }
  archive.cells().ForEach([&](const Record& record) {
    for (HeatAxis& axis : axes) {
      const int64_t value = Describe(axis.descriptor, identity.signature, record.pair);
      axis.most = std::max(axis.most, value);
      if (axis.descriptor != Descriptor::kOan ||
          !axis.classes.emplace(value, axis.classes.size()).second) {
        continue;
      }
      const auto& [first, second] = record.pair.outcomes;
      if (axis.classes.size() <= kBins) {
        axis.labels.push_back(Printable(first.Class(), 30) + " | " + Printable(second.Class(), 30));
      }
      if (axis.classes.size() > kBins) axis.labels.back() = "all other classes";
    }
  });
  return axes;
}

// The highest PD in each bin, for each validity group and each two other descriptors.
Json HeatMaps(const Identity& identity, const Archive& archive) {
  const std::vector<HeatAxis> axes = AxesOf(identity, archive);
  absl::flat_hash_map<std::array<int64_t, 5>, double> highest;
  archive.cells().ForEach([&](const Record& record) {
    std::array<int64_t, 4> bins{};
    for (size_t i = 0; i < axes.size(); ++i) {
      bins[i] = axes[i].Bin(Describe(axes[i].descriptor, identity.signature, record.pair));
    }
    for (int64_t x = 0; x < std::ssize(axes); ++x) {
      for (int64_t y = x + 1; y < std::ssize(axes); ++y) {
        double& pd =
            highest[{static_cast<int64_t>(record.pair.validity()), x, y, bins[x], bins[y]}];
        pd = std::max(pd, record.score);
      }
    }
  });
  Json maps = {{"axes", Json::array()}, {"bins", Json::array()}};
  for (const HeatAxis& axis : axes) {
    maps["axes"].push_back({{"name", kDescriptorNames[axis.descriptor]},
                            {"width", axis.Width()},
                            {"labels", axis.labels}});
  }
  for (const auto& [place, pd] : std::map(highest.begin(), highest.end())) {
    maps["bins"].push_back({place[0], place[1], place[2], place[3], place[4],
                            pd > 0 ? Json(std::round(10 * std::log10(pd)) / 10) : Json()});
  }
  return maps;
}

}  // namespace

Json ReportJson(const RunInfo& info, const Archive& archive) {
  const Identity& identity = info.identity;
  Json legs = Json::array();
  for (const Leg& leg : info.legs) {
    const Repetition repetition(leg);
    legs.push_back({{"command", Printable(repetition.command, kCommandLength)},
                    {"is_scan", repetition.is_scan},
                    {"has_seed", repetition.has_seed},
                    {"threads", leg.threads},
                    {"strategy", leg.strategy},
                    {"pairs", leg.counts.TotalPairs()},
                    {"seconds", leg.counts.TotalSeconds()}});
  }
  Json names = Json::array();
  for (const Argument& argument : identity.signature) names.push_back(argument.name);
  const Json kinds = ShortKinds(info, archive);
  const bool has_map = HasOnlyNumbers(identity.signature);  // Other values span no plane.
  return {{"subject", Printable(identity.subject)},
          {"function", Printable(info.function)},
          {"signature", PrintSignature(identity.signature)},
          {"descriptors", PrintDescriptors(identity.descriptors)},
          {"distance", kDistanceNames[identity.distance]},
          {"names", names},
          {"pairs", info.Totals().TotalPairs()},
          {"seconds", info.Totals().TotalSeconds()},
          {"cells", archive.cells().size()},
          {"traced", archive[Source::kTrace].size() + archive[Source::kKind].size()},
          {"kind_count", kinds.size()},
          {"kinds", Fitting(kinds, kKindsBytes)},
          {"sweeps", Sweeps(info, archive)},
          {"sources", Sources(info)},
          {"one_sided", Fitting(OneSidedJson(archive), kSweepsBytes)},
          {"has_map", has_map},
          {"cell_points", has_map ? CellPoints(identity.signature, archive) : Json::array()},
          {"traced_points", has_map ? TracedPoints(identity.signature, archive) : Json::array()},
          {"heat", HeatMaps(identity, archive)},
          {"curve", CurveJson(info.curve)},
          {"legs", Fitting(legs, 100'000)}};
}

}  // namespace setbve::inline results
