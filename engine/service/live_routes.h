#pragma once

#include <atomic>
#include <exception>
#include <mutex>

#include "engine/results/page.h"
#include "engine/service/http_server.h"

namespace setbve::inline service {

// Serves the routes of a run, a diff or a scan for as long as it lives. Its destruction is the end
// of that work, and the pages that are watching then get the last status. So it must be destroyed
// before anything that its functions read.
class LiveRoutes {
 public:
  // Both functions are called from any thread.
  LiveRoutes(HttpServer& server, Page page, std::function<Json(bool has_ended)> status,
             std::function<std::string()> metrics);
  LiveRoutes(const LiveRoutes&) = delete;
  LiveRoutes& operator=(const LiveRoutes&) = delete;
  ~LiveRoutes();

 private:
  enum class State { kRunning, kFinished, kStopped, kFailed };

  Json StatusWithState();

  HttpServer& server_;
  const std::function<Json(bool has_ended)> status_;
  const int exceptions_at_start_ = std::uncaught_exceptions();
  std::atomic<State> state_ = State::kRunning;
  std::once_flag last_status_made_;
  Json last_status_;
};

}  // namespace setbve::inline service
