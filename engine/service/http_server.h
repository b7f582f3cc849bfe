#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>

namespace setbve::inline service {

struct Address {
  // [HOST:]PORT, with an IPv6 host in brackets. Throws UsageError.
  static Address Parse(std::string_view text);

  std::string host = "127.0.0.1";
  int port = 0;  // 0 takes any free one.
};

struct Route {
  std::string content_type;
  std::function<std::string()> body;  // Called from any thread.
  bool waits_for_stop = false;        // Its clients are answered only when the server stops.
};

// Answers GET and HEAD, one request a connection. No client, however slow, holds up another.
class HttpServer {
 public:
  // Takes the port at once, or throws UsageError.
  explicit HttpServer(const Address& address);
  ~HttpServer();

  void Start(std::map<std::string, Route> routes);

  // Answers the clients that wait for it, which get a few seconds at most, and hangs up on the
  // rest. After this, no route is running or will run.
  void Stop();

  const std::string& url() const { return url_; }

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
  std::string url_;
};

}  // namespace setbve::inline service
