#pragma once

#include "engine/scan/scanner.h"
#include "engine/service/live_routes.h"

namespace setbve::inline service {

// Serves a scan's read-only routes for as long as it lives.
class ScanService {
 public:
  ScanService(HttpServer& server, const scan::Scanner& scanner);

 private:
  std::string Metrics() const;
  Json StatusJson() const;

  const scan::Scanner& scanner_;
  const double started_ = UnixTime();
  LiveRoutes routes_;  // Last, since it reads the rest.
};

}  // namespace setbve::inline service
