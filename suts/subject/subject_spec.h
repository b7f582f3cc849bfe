#pragma once

#include <map>

#include "suts/base/names.h"
#include "suts/subject/sut.h"

namespace setbve::inline process {
class Confinement;
}  // namespace setbve::inline process

namespace setbve::inline subject {

enum class Isolation { kProcess, kNone };
inline constexpr Names<Isolation, 2> kIsolationNames = {"process", "none"};

// A subject as the command line describes it.
struct SubjectSpec {
  std::string name;
  std::optional<std::string> arguments;
  std::string
      recorded_arguments;  // Stand in for `arguments` where the code does not fix its types.
  std::vector<std::string> examples;  // Each is a call's arguments, as a JSON array.
  // Calls in the project's tests, in a form of the language's own. They count as doctests do, so
  // one that does not fit is passed over.
  std::vector<std::string> known_calls;
  bool all_args = false;
  // The values of the one call that is wanted, as words of the command line. They say how many of
  // a script's parameters are passed, and what they are if nothing else does.
  std::vector<std::string> call;
  std::string returns;
  std::string cxxflags;
  std::string python = "python3";
  Seconds timeout{1};
  Isolation isolation = Isolation::kProcess;
  // For code in a copy of the work tree: that tree, and the copy. Paths into the one mean the
  // other.
  std::optional<std::array<std::string, 2>> copy;
  // If there are any, also make a marked copy with these; see isolation/marks.h.
  std::map<std::string, std::string> marked_files;
  bool watch = false;             // Also make a watched copy, if the language can.
  std::optional<bool> confine;    // Without a choice, a subject is confined if it takes text.
  bool confines_numbers = false;  // Without a choice, it is confined whatever it takes.
  std::shared_ptr<Confinement> confinement;  // LoadSubject sets it, for each Launch of the subject.
};

inline constexpr Names<bool, 2> kConfineNames = {"off", "on"};

}  // namespace setbve::inline subject
