#include "suts/isolation/hosting.h"

#include "suts/base/error.h"
#include "suts/isolation/own_worker.h"
#include "suts/isolation/supervisor.h"
#include "suts/isolation/wire.h"

namespace setbve::inline isolation {
namespace {

Launch JointLaunch(std::span<const Subject> subjects) {
  Launch joint;
  for (const Subject& subject : subjects) {
    if (!subject.hosting) throw UsageError("%s cannot share a process", subject.name);
    const Launch& launch = subject.hosting->launch;
    if (joint.command.empty()) {
      joint = launch;
      continue;
    }
    if (launch.command.front() != joint.command.front() ||
        launch.environment != joint.environment) {
      throw UsageError("%s cannot share a process with %s", subject.name, subjects.front().name);
    }
    joint.command.emplace_back(wire::kNextFunction);
    joint.command.insert(joint.command.end(), launch.command.begin(), launch.command.end());
    if (subject.has_used_scratch) joint.confinement = launch.confinement;
  }
  return joint;
}

}  // namespace

void Host(Subject& subject, Launch launch, Seconds timeout) {
  Isolate(subject, OwnWorkers(launch, subject.signature), timeout);
  subject.hosting = std::make_shared<const Hosting>(Hosting{std::move(launch), timeout});
}

std::vector<std::unique_ptr<Sut>> InOneWorker(std::span<const Subject> subjects, Purpose purpose) {
  Launch launch = JointLaunch(subjects);
  std::vector<Signature> signatures;
  Seconds timeout{};
  for (const Subject& subject : subjects) {
    signatures.push_back(subject.signature);
    timeout = std::max(timeout, subject.hosting->timeout);
  }
  return SuperviseTogether(subjects, OwnWorkersOfAll(std::move(launch), std::move(signatures)),
                           timeout, purpose);
}

}  // namespace setbve::inline isolation
