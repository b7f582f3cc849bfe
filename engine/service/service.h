#pragma once

#include "engine/campaign/campaign.h"
#include "engine/results/pair_json.h"
#include "engine/service/http_server.h"

namespace setbve {

// Serves a campaign's read-only routes for as long as it lives.
class Service {
 public:
  Service(HttpServer& server, const Campaign& campaign);
  Service(const Service&) = delete;
  Service& operator=(const Service&) = delete;
  ~Service() { server_.Stop(); }

 private:
  Json StatusJson();
  Json BestKinds(const RunInfo& info);

  HttpServer& server_;
  const Campaign& campaign_;

  std::mutex kinds_mutex_;
  Json kinds_;
  Clock::time_point kinds_expire_;
};

}  // namespace setbve
