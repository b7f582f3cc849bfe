#include "engine/campaign/signals.h"

#include <unistd.h>

#include <atomic>
#include <csignal>

#include "suts/subject/sut.h"

namespace setbve::inline campaign {
namespace {

// timeout(1) signals a process and then its group. That is one request, not two.
constexpr Clock::duration kEcho = std::chrono::milliseconds(25);

std::atomic<Clock::rep> first_signal_time = 0;
static_assert(decltype(first_signal_time)::is_always_lock_free);

void OnStopSignal(int number) {
  const Clock::rep now = Clock::now().time_since_epoch().count();
  Clock::rep first = 0;
  if (first_signal_time.compare_exchange_strong(first, now)) return;
  if (number != SIGHUP && now - first > kEcho.count()) _exit(128 + number);
}

// Unlike SIG_IGN, a handler is not inherited by the programs that we start.
void DoNothing(int /*number*/) {}

}  // namespace

void CatchStopSignals() {
  std::signal(SIGINT, OnStopSignal);
  std::signal(SIGTERM, OnStopSignal);
  if (std::signal(SIGHUP, OnStopSignal) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);  // Under nohup.
  std::signal(SIGPIPE, DoNothing);
  std::signal(SIGXFSZ, DoNothing);
}

bool StopWasSignalled() { return first_signal_time != 0; }

}  // namespace setbve::inline campaign
