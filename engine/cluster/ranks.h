// One campaign over several ranks. Rank 0 holds the Campaign; the others only search.
#pragma once

#include <thread>

#include "engine/campaign/campaign.h"
#include "engine/cluster/exchange.h"

namespace setbve::inline cluster {

// Rank 0's side. From its construction until Gather, it exchanges in the background.
class Hub {
 public:
  Hub(Link& link, Campaign& campaign);

  // Stops the other ranks, and takes in their last results. Once `hurry` is true it waits only
  // briefly, since a launcher that has sent a signal follows it with SIGKILL.
  void Gather(absl::FunctionRef<bool()> hurry);

 private:
  void Handle(const Message& message);

  Link& link_;
  Campaign& campaign_;
  const Signature signature_;
  Exchange exchange_;
  int done_ = 0;
  std::atomic<bool> gathering_ = false;
  std::jthread thread_;
};

// The work of any other rank. `stop` is asked many times a second.
void Follow(Link& link, const Subject& subject, const CampaignSettings& settings,
            const std::function<bool()>& stop);

}  // namespace setbve::inline cluster
