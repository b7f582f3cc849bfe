#include "engine/service/live_routes.h"

#include "engine/campaign/signals.h"

namespace setbve::inline service {

LiveRoutes::LiveRoutes(HttpServer& server, Page page, std::function<Json(bool has_ended)> status,
                       std::function<std::string()> metrics)
    : server_(server), status_(std::move(status)) {
  const auto html = [this, page] { return RenderPage(page, StatusWithState()); };
  const auto json = [this] { return Dump(StatusWithState()) + '\n'; };
  server.Start({
      {"/", {"text/html; charset=utf-8", html}},
      {"/healthz", {"text/plain; charset=utf-8", [] { return "ok\n"; }}},
      {"/metrics", {"text/plain; version=0.0.4; charset=utf-8", std::move(metrics)}},
      {"/status", {"application/json", json}},
      {"/end", {.content_type = "application/json", .body = json, .waits_for_stop = true}},
  });
}

LiveRoutes::~LiveRoutes() {
  if (std::uncaught_exceptions() > exceptions_at_start_) {
    state_ = State::kFailed;
  } else {
    state_ = StopWasSignalled() ? State::kStopped : State::kFinished;
  }
  server_.Stop();
}

Json LiveRoutes::StatusWithState() {
  static constexpr Names<State, 4> kStateNames = {"running", "finished", "stopped", "failed"};
  const State state = state_;
  const bool has_ended = state != State::kRunning;
  if (has_ended) std::call_once(last_status_made_, [this] { last_status_ = status_(true); });
  Json status = has_ended ? last_status_ : status_(false);
  status["state"] = kStateNames[state];
  return status;
}

}  // namespace setbve::inline service
