#include "absl/strings/str_join.h"
#include "engine/campaign/scaling.h"
#include "engine/cli/commands.h"
#include "engine/cli/output.h"
#include "engine/results/page.h"
#include "engine/results/pair_json.h"
#include "engine/review/probe.h"
#include "suts/loading/load_subject.h"

namespace setbve::cli {
namespace {

std::vector<size_t> CpusByNode(const Scaling& scaling) {
  std::vector<size_t> cpus(scaling.nodes.size());
  std::ranges::transform(scaling.nodes, cpus.begin(), &NumaNode::cpus);
  return cpus;
}

Json ScalingJson(const Subject& subject, const ScalingOptions& options, const Scaling& scaling) {
  Json points = Json::array();
  for (const ScalingPoint& point : scaling.points) {
    points.push_back(
        {{"threads", point.threads},
         {"pairs_per_second", point.pairs_per_second},
         {"speedup", point.speedup},
         {"efficiency", point.efficiency},
         {"spread", point.spread},
         {"lock_waits_per_million_pairs", point.lock_waits_per_million_pairs},
         {"exceeds_cpus", point.exceeds_cpus},
         {"likely_limit", point.likely_limit.empty() ? Json() : Json(point.likely_limit)}});
  }
  return {{"subject", subject.name},
          {"strategy", kStrategyNames[options.search.strategy]},
          {"pairs", scaling.pairs},
          {"repeats", options.repeats},
          {"cpus", scaling.cpus},
          {"cores", scaling.cores},
          {"numa_nodes", CpusByNode(scaling)},
          {"points", points}};
}

void PrintTable(const Subject& subject, const ScalingOptions& options, const Scaling& scaling) {
  Out() << absl::StrFormat("%s, %s: %s pairs a run, median of %d\n", Printable(subject.name),
                           kStrategyNames[options.search.strategy], WithCommas(scaling.pairs),
                           options.repeats)
        << absl::StrFormat("%d usable CPU(s) on %d core(s); CPUs by NUMA node: %s\n\n",
                           scaling.cpus, scaling.cores, absl::StrJoin(CpusByNode(scaling), " + "))
        << "threads        pairs/s  speed-up  efficiency  spread  lock waits per 1M pairs\n";
  for (const ScalingPoint& point : scaling.points) {
    Out() << absl::StrFormat(
        "%7d %14s %8.2fx %10.0f%% %6.1f%% %10.1f%s\n", point.threads,
        WithCommas(static_cast<uint64_t>(point.pairs_per_second)), point.speedup,
        100 * point.efficiency, 100 * point.spread, point.lock_waits_per_million_pairs,
        point.likely_limit.empty() ? "" : "  likely limit: " + point.likely_limit);
  }
}

}  // namespace

int ScalingCommand(const ScalingOptions& options) {
  // These fail now, and not after the work.
  InputFiles().AddSubject(options.subject).RequireSpared(options.page);
  RequireResultPath(options.page);
  const Subject subject = Searchable(LoadSubject(options.subject));
  const Scoring scoring = {
      subject.signature, DefaultDescriptors(ProbeSubject(subject).categorical, subject.signature)};
  const Scaling scaling =
      MeasureScaling(subject, scoring, options.search, options.threads, options.repeats);
  if (options.json) {
    Out() << Dump(ScalingJson(subject, options, scaling)) << '\n';
  } else {
    PrintTable(subject, options, scaling);
  }
  if (!options.page.empty()) {
    WriteResult(options.page, [&](std::ostream& out) {
      out << RenderPage(Page::kScaling, ScalingJson(subject, options, scaling));
    });
  }
  return 0;
}

}  // namespace setbve::cli
