#include "engine/campaign/trends.h"

#include <utility>

namespace setbve::inline campaign {
namespace {

constexpr Seconds kRateWindow{1};

}  // namespace

void Trends::Observe(const Status& status) {
  const Clock::time_point now = Clock::now();
  if (const Seconds window = now - rates_measured_;
      window >= kRateWindow || pairs_per_second_ == 0) {
    pairs_per_second_ = 0;
    islands_.resize(status.islands.size());
    for (size_t i = 0; i < islands_.size(); ++i) {
      const uint64_t pairs = status.islands[i].pairs;
      // Islands are renumbered if a rank turns out to have another count of them.
      const uint64_t gained = pairs - std::min(pairs, islands_[i].pairs);
      islands_[i] = {pairs, static_cast<double>(gained) / window.count()};
      pairs_per_second_ += islands_[i].pairs_per_second;
    }
    rates_measured_ = now;
  }
  if (const uint64_t found = status.cells.size() + status.kinds;
      std::exchange(discoveries_, found) != found) {
    last_discovery_ = now;
    last_discovery_unix_time_ = UnixTime();
  }
}

void Trends::Fill(Status& status) const {
  status.pairs_per_second = pairs_per_second_;
  for (size_t i = 0; i < std::min(islands_.size(), status.islands.size()); ++i) {
    status.islands[i].pairs_per_second = islands_[i].pairs_per_second;
  }
  status.last_discovery = last_discovery_unix_time_;
}

}  // namespace setbve::inline campaign
