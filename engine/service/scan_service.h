#pragma once

#include "engine/results/pair_json.h"
#include "engine/scan/scanner.h"
#include "engine/service/http_server.h"

namespace setbve {

// Serves a scan's read-only routes for as long as it lives.
class ScanService {
 public:
  ScanService(HttpServer& server, const scan::Scanner& scanner);
  ScanService(const ScanService&) = delete;
  ScanService& operator=(const ScanService&) = delete;
  ~ScanService() { server_.Stop(); }

 private:
  std::string Metrics() const;
  Json StatusJson() const;

  HttpServer& server_;
  const scan::Scanner& scanner_;
  const double started_ = UnixTime();
};

}  // namespace setbve
