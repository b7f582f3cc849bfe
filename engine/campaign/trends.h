#pragma once

#include "engine/campaign/status.h"

namespace setbve::inline campaign {

// The parts of a campaign's status that only a series of observations can give. Not thread-safe.
class Trends {
 public:
  void Observe(const Status& status);

  // Sets the rates and the time of the last discovery.
  void Fill(Status& status) const;

  // How long no new cell or kind has been found.
  Seconds Quiet() const { return Clock::now() - last_discovery_; }

 private:
  std::vector<IslandStatus> islands_;
  double pairs_per_second_ = 0;
  Clock::time_point rates_measured_ = Clock::now();
  uint64_t discoveries_ = 0;
  Clock::time_point last_discovery_ = Clock::now();
  double last_discovery_unix_time_ = UnixTime();
};

}  // namespace setbve::inline campaign
