// One loader for each form of users' code. Each throws UsageError.
#pragma once

#include "suts/isolation/own_worker.h"
#include "suts/subjects.h"

namespace setbve {

// Where a function is: a file, a library or a module, and its name there.
struct Location {
  std::string container;
  std::string function;
  bool is_module = false;
};

Subject LoadCpp(const SubjectSpec& spec, const Location& location);
Subject LoadC(const SubjectSpec& spec, const Location& location);
Subject LoadSymbol(const SubjectSpec& spec, const Location& location);
Subject LoadPython(const SubjectSpec& spec, const Location& location);
Subject LoadJavaScript(const SubjectSpec& spec, const Location& location);
Subject LoadProgram(const SubjectSpec& spec, const std::string& command);

// `--args` narrows a signature that is `known`, and otherwise declares one. Arguments without a
// name get theirs from the comma list `names`.
Signature ResolveSignature(const SubjectSpec& spec, const std::string& known,
                           std::string_view names = "");

// Gives the subject instances that each supervise a worker.
void Isolate(Subject& subject, WorkerFactory workers, Seconds timeout);

}  // namespace setbve
