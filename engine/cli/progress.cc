#include "engine/cli/progress.h"

#include "engine/campaign/periodic.h"
#include "suts/base/console.h"
#include "suts/base/units.h"

namespace setbve::cli {
namespace {

constexpr Seconds kFirstLogLine{5};
constexpr Seconds kLongestSilence{600};

std::string Describe(const Status& status) {
  const std::string time =
      std::isinf(status.seconds_left)
          ? PrintDuration(Seconds(status.counts.TotalSeconds())) + " so far"
          : absl::StrFormat("%d%%, %s left", static_cast<int>(100 * status.share_done),
                            PrintDuration(Seconds(status.seconds_left)));
  return absl::StrFormat("%s, %s, %s pairs at %s/s, %s cells", kPhaseNames[status.phase], time,
                         PrintAmount(static_cast<double>(status.counts.TotalPairs())),
                         PrintAmount(status.pairs_per_second), WithCommas(status.cells.size()));
}

}  // namespace

ProgressDisplay::ProgressDisplay(const Campaign& campaign)
    : ProgressDisplay([&campaign] { return Describe(campaign.CurrentStatus()); }) {}

ProgressDisplay::ProgressDisplay(const std::function<std::string()>& describe) {
  if (ConsoleIsTerminal()) {
    thread_ = Every(Seconds(0.2), [describe] { ShowLive(describe()); });
    return;
  }
  thread_ =
      Every(Seconds(1), [describe, silence = kFirstLogLine, due = After(kFirstLogLine)]() mutable {
        if (Clock::now() < due) return;
        Log(describe());
        silence = std::min(silence * 1.5, kLongestSilence);
        due = After(silence);
      });
}

ProgressDisplay::~ProgressDisplay() {
  thread_ = {};
  ShowLive("");
}

}  // namespace setbve::cli
