#include "engine/service/http_server.h"

#include <httplib.h>

#include <condition_variable>
#include <list>
#include <set>
#include <thread>

#include "suts/base/error.h"
#include "suts/base/file.h"
#include "suts/base/text.h"
#include "suts/base/units.h"

namespace setbve::inline service {
namespace {

constexpr size_t kMaxRequestBytes = 16 << 10;
constexpr size_t kMaxConnections = 64;
constexpr timeval kPatience = {.tv_sec = 10, .tv_usec = 0};
constexpr std::chrono::seconds kLongestLastAnswer{5};

// cpp-httplib's own stream would take headers without end.
class BoundedStream final : public httplib::Stream {
 public:
  explicit BoundedStream(int socket) : socket_(socket) {
    for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO}) {
      setsockopt(socket, SOL_SOCKET, option, &kPatience, sizeof kPatience);
    }
  }

  ssize_t read(char* data, size_t size) override {
    if (next_ == received_) {
      const ssize_t count = received_ < request_.size() ? recv(socket_, &request_[received_],
                                                               request_.size() - received_, 0)
                                                        : -1;
      if (count <= 0) return count;
      received_ += count;
    }
    size = std::min(size, received_ - next_);
    std::copy_n(&request_[std::exchange(next_, next_ + size)], size, data);
    return static_cast<ssize_t>(size);
  }
  ssize_t write(const char* data, size_t size) override {
    return send(socket_, data, size, MSG_NOSIGNAL);
  }
  bool is_readable() const override { return true; }
  bool is_writable() const override { return true; }
  void get_remote_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  socket_t socket() const override { return socket_; }

 private:
  int socket_;
  std::array<char, kMaxRequestBytes> request_{};
  size_t received_ = 0;
  size_t next_ = 0;
};

}  // namespace

// cpp-httplib only binds and parses. A few idle clients would fill its pool of threads, and its
// own loop ends for good when accept() fails once, as for want of memory.
class HttpServer::Listener final : public httplib::Server {
 public:
  Listener() {
    // The default, SO_REUSEPORT, would let two runs share a port in silence.
    set_socket_options([](int socket) {
      const int on = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    });
  }

  void Start(std::set<std::string> waiting_paths) {
    waiting_paths_ = std::move(waiting_paths);
    ::listen(svr_sock_, SOMAXCONN);  // The library's backlog is 5.
    acceptor_ = std::jthread([this] {
      for (socket_t listening = svr_sock_; listening != INVALID_SOCKET; listening = svr_sock_) {
        if (!Admit(FileDescriptor(accept4(listening, nullptr, nullptr, SOCK_CLOEXEC)))) {
          std::this_thread::sleep_for(std::chrono::milliseconds(2));
        }
      }
    });
  }

  void Close() {
    const FileDescriptor socket(svr_sock_.exchange(INVALID_SOCKET));
    if (socket) shutdown(socket.get(), SHUT_RDWR);
    acceptor_ = {};
    AnswerThoseWaiting();
    connections_.clear();
  }

 private:
  // A client, with a thread of its own. Destruction hangs up on it.
  struct Connection {
    ~Connection() { shutdown(socket.get(), SHUT_RDWR); }

    FileDescriptor socket;
    std::atomic<bool> waits = false;
    std::atomic<bool> done = false;
    std::jthread thread;
  };

  bool Admit(FileDescriptor socket) {
    connections_.remove_if([](const Connection& connection) { return connection.done.load(); });
    if (!socket) return false;
    if (connections_.size() == kMaxConnections) connections_.pop_front();
    Connection& connection = connections_.emplace_back();
    connection.socket = std::move(socket);
    try {
      connection.thread = std::jthread(
          [this, &connection](const std::stop_token& hang_up) { Answer(connection, hang_up); });
    } catch (const std::system_error&) {
      connections_.pop_back();  // Drop the client rather than end the run.
    }
    return true;
  }

  void AnswerThoseWaiting() {
    {
      const std::lock_guard lock(mutex_);
      is_stopping_ = true;
    }
    stopping_.notify_all();
    const auto deadline = std::chrono::steady_clock::now() + kLongestLastAnswer;
    for (const Connection& connection : connections_) {
      while (connection.waits && !connection.done && std::chrono::steady_clock::now() < deadline) {
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
      }
    }
  }

  void Answer(Connection& connection, const std::stop_token& hang_up) {
    BoundedStream stream(connection.socket.get());
    bool closed = false;
    process_request(stream, true, closed, [&](httplib::Request& request) {
      // Compression and repeated ranges would cost the search its time.
      request.headers.erase("Accept-Encoding");
      request.ranges.clear();
      if (!waiting_paths_.contains(request.path)) return;
      connection.waits = true;
      std::unique_lock lock(mutex_);
      stopping_.wait(lock, hang_up, [this] { return is_stopping_; });
    });
    shutdown(connection.socket.get(), SHUT_RDWR);
    connection.done = true;
  }

  std::set<std::string> waiting_paths_;
  std::mutex mutex_;
  std::condition_variable_any stopping_;
  bool is_stopping_ = false;           // Guarded by `mutex_`.
  std::list<Connection> connections_;  // Oldest first. Only the acceptor uses it while it runs.
  std::jthread acceptor_;
};

Address Address::Parse(std::string_view text) {
  Address address;
  const size_t colon = text.rfind(':');
  std::string_view host = text.substr(0, colon == std::string_view::npos ? 0 : colon);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  if (!host.empty()) address.host = host;
  address.port = static_cast<int>(
      About("the port", [&] { return ParseCount(text.substr(colon + 1), 0, 65535); }));
  return address;
}

HttpServer::HttpServer(const Address& address) : listener_(std::make_unique<Listener>()) {
  const std::string host =
      address.host.find(':') == std::string::npos ? address.host : "[" + address.host + "]";
  int port = address.port;
  errno = 0;
  if (port == 0) port = listener_->bind_to_any_port(address.host);
  if (address.port == 0 ? port < 0 : !listener_->bind_to_port(address.host, port)) {
    throw UsageError("--listen: cannot listen on %s:%d: %s; choose another port or host",
                     Printable(host), address.port,
                     errno == 0 ? "the host is unknown" : ErrnoText());
  }
  url_ = absl::StrFormat("http://%s:%d/", host, port);
}

HttpServer::~HttpServer() { Stop(); }

void HttpServer::Start(std::map<std::string, Route> routes) {
  std::set<std::string> waiting_paths;
  for (const auto& [path, route] : routes) {
    if (route.waits_for_stop) waiting_paths.insert(path);
  }
  listener_->set_pre_routing_handler(
      [routes = std::move(routes)](const httplib::Request& request, httplib::Response& response) {
        response.set_header("X-Content-Type-Options", "nosniff");
        response.set_header("Cache-Control", "no-store");
        const auto route = routes.find(request.path);
        if (request.method != "GET" && request.method != "HEAD") {
          response.status = 405;
          response.set_header("Allow", "GET, HEAD");
        } else if (route == routes.end()) {
          response.status = 404;
        } else {
          response.set_content(route->second.body(), route->second.content_type);
        }
        return httplib::Server::HandlerResponse::Handled;
      });
  listener_->Start(std::move(waiting_paths));
}

void HttpServer::Stop() { listener_->Close(); }

}  // namespace setbve::inline service
