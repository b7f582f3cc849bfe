#include "suts/base/console.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <string>

namespace setbve::inline base {
namespace {

void Write(std::string text, bool live) {
  static std::mutex mutex;
  static bool live_line_shown = false;
  const std::lock_guard lock(mutex);
  const bool shows_line = live && !text.empty();
  if (live_line_shown) text.insert(0, "\r\033[K");
  live_line_shown = shows_line;
  std::fwrite(text.data(), 1, text.size(), stderr);
}

}  // namespace

bool ConsoleIsTerminal() {
  const char* const terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) == 1 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void Log(std::string_view line) { Write(std::string(line) + '\n', false); }

void Warn(std::string_view message) { Log("setbve: warning: " + std::string(message)); }

void ShowLive(std::string_view line) {
  winsize size{};  // A line that wraps cannot be erased.
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1) {
    line = line.substr(0, size.ws_col - 1);
  }
  Write(std::string(line), true);
}

}  // namespace setbve::inline base
