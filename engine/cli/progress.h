#pragma once

#include <thread>

#include "engine/campaign/campaign.h"

namespace setbve::cli {

// While it lives, shows a campaign's progress: as a live line on a terminal, and elsewhere as log
// lines that come ever less often.
class ProgressDisplay {
 public:
  explicit ProgressDisplay(const Campaign& campaign);
  // For other work. Another thread calls `describe`.
  explicit ProgressDisplay(const std::function<std::string()>& describe);
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay();

 private:
  std::jthread thread_;
};

}  // namespace setbve::cli
