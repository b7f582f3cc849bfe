// Shows how far the reading of a project has come, once that takes a while: as a live line on a
// terminal, and elsewhere as log lines that come ever less often.
#pragma once

#include <string>

namespace setbve::inline languages {

// One for each piece of work. Those that live at once, on any threads, share one line.
class ReadingProgress {
 public:
  ReadingProgress();
  ReadingProgress(const ReadingProgress&) = delete;
  ReadingProgress& operator=(const ReadingProgress&) = delete;
  ~ReadingProgress();

  // Nothing is shown between calls, so call it often.
  void Show(std::string state) const;
};

}  // namespace setbve::inline languages
