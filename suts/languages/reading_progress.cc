#include "suts/languages/reading_progress.h"

#include <map>
#include <mutex>

#include "suts/base/console.h"
#include "suts/base/text.h"
#include "suts/subject/sut.h"

namespace setbve::inline languages {
namespace {

constexpr Seconds kBetweenLiveLines{0.2};
constexpr Seconds kBeforeFirstLogLine{4};
constexpr Seconds kMostBetweenLogLines{30};

struct SharedProgressLine {
  std::mutex mutex;
  std::map<const ReadingProgress*, std::string> states;
  Seconds pause{};
  Clock::time_point due;
};

SharedProgressLine& ProgressLine() {
  static SharedProgressLine line;
  return line;
}

}  // namespace

ReadingProgress::ReadingProgress() {
  SharedProgressLine& line = ProgressLine();
  const std::lock_guard lock(line.mutex);
  if (line.states.empty()) {
    line.pause = ConsoleIsTerminal() ? kBetweenLiveLines : kBeforeFirstLogLine;
    line.due = After(line.pause);
  }
  line.states[this] = "";
}

ReadingProgress::~ReadingProgress() {
  SharedProgressLine& line = ProgressLine();
  const std::lock_guard lock(line.mutex);
  line.states.erase(this);
  if (line.states.empty()) ShowLive("");
}

void ReadingProgress::Show(std::string state) const {
  SharedProgressLine& line = ProgressLine();
  const std::lock_guard lock(line.mutex);
  line.states[this] = std::move(state);
  if (Clock::now() < line.due) return;
  std::string text;
  for (const auto& [owner, each] : line.states) {
    if (!each.empty()) text += (text.empty() ? "Reading the project: " : "; ") + Printable(each);
  }
  if (ConsoleIsTerminal()) {
    ShowLive(text);
  } else {
    Log(text);
    line.pause = std::min(line.pause * 1.5, kMostBetweenLogLines);
  }
  line.due = After(line.pause);
}

}  // namespace setbve::inline languages
