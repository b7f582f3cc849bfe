#pragma once

#include "engine/campaign/campaign.h"
#include "engine/service/live_routes.h"

namespace setbve::inline service {

// Serves a campaign's read-only routes for as long as it lives.
class Service {
 public:
  // `baseline` is what people call the old version in a diff, and otherwise empty.
  Service(HttpServer& server, const Campaign& campaign, std::string baseline);

 private:
  Json StatusJson(bool has_ended);
  Json Found(const RunInfo& info, bool has_ended) const;
  Json RecentlyFound(const RunInfo& info);

  const Campaign& campaign_;
  const std::string baseline_;

  std::mutex found_mutex_;
  Json found_;
  Clock::time_point found_expires_;

  LiveRoutes routes_;  // Last, since it reads the rest.
};

}  // namespace setbve::inline service
