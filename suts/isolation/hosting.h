// Subjects that a worker of setbve's own calls, alone or several to a process.
#pragma once

#include "suts/process/child.h"
#include "suts/subject/sut.h"

namespace setbve::inline isolation {

struct Hosting {
  Launch launch;
  Seconds timeout{};
};

// Gives the subject instances that each supervise a worker, which `launch` starts.
void Host(Subject& subject, Launch launch, Seconds timeout);

// An instance of each subject, all served by one process. The functions of one Python or JavaScript
// module share its state, and so do those of one native shim. The process is confined if any of the
// subjects is, and a call that ends it is the outcome of that call alone.
//
// One thread uses them all. Throws UsageError unless they have one language and one environment.
std::vector<std::unique_ptr<Sut>> InOneWorker(std::span<const Subject> subjects,
                                              Purpose purpose = Purpose::kAnswers);

}  // namespace setbve::inline isolation
