// Which parts of a source file a function may run, judged by the names that its text mentions.
#pragma once

#include <set>
#include <string>
#include <vector>

namespace setbve::inline diff {

// It knows no language: a definition starts at the margin, and lasts until the next. So it errs on
// the side of yes, and says yes to all of a file that does not define the function in that way.
class IdleLines {
 public:
  // `lines_run` are known to have been run. Lines count from 1.
  IdleLines(std::string_view source, const std::string& function,
            const std::set<uint32_t>& lines_run);

  bool MayRun(uint32_t line) const { return line >= idle_.size() || !idle_[line]; }

 private:
  std::vector<bool> idle_;
};

}  // namespace setbve::inline diff
