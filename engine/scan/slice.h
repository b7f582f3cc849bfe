// A slice is one turn of one function: an ordinary campaign on that function's run file. It runs in
// a process of its own, so that its memory is given back and its failure is only its own.
//
// That process is this program, with the scan's own command line and --slice. It reads its Order
// from a descriptor, prints a line of JSON for each Dispatch, and stops early if its standard input
// speaks.
#pragma once

#include "engine/campaign/settings.h"
#include "engine/scan/standing.h"
#include "suts/process/piped_child.h"

namespace setbve::scan {

struct Order {
  Function function;
  std::string command;   // For the record.
  bool is_first = true;  // In this scan, so the function has yet to pass triage.
  size_t threads = 1;
  uint64_t seed = 0;
  uint64_t memory = 0;    // For the slice and its workers.
  uint64_t pairs = 0;     // Its budget, unless that is 0.
  double seconds = 0;     // Of search.
  double load_limit = 0;  // For the start-up of the user's code, without compiling it.
  double time_left = 0;   // To the end of the scan, which the slice keeps however slowly it starts.
};

// What a slice has to tell so far.
struct Dispatch {
  bool is_loaded = false;
  bool is_open = false;       // It has its run file, or has seen something that it must tell.
  bool is_restarted = false;  // Its run file was begun anew.
  bool at_memory_cap = false;
  Work work;
  // The last dispatch has one of these two, unless it was stopped before it could begin.
  std::optional<Yield> yield;
  std::string refusal;
  Setback setback = Setback::kUnsuitable;
  std::vector<Highlight> crashes;  // Beside a refusal.
  bool has_failed = false;  // It is refused for no fault of the function's, as when a disk is full.
};

// The scan's end of a slice. Destroying it kills the slice and its workers.
class Slice {
 public:
  // `arguments` are this program's, with the command first.
  Slice(const std::vector<std::string>& arguments, const Order& order);

  // Reads what has come, without waiting. False once the slice has ended.
  bool Poll();
  void Stop() const { process_.Write("!"); }

  const Dispatch& dispatch() const { return dispatch_; }
  uint64_t ResidentBytes() const { return process_.child().ResidentBytes(); }

 private:
  FileDescriptor order_;
  FileDescriptor errors_ = MemoryFile();
  PipedChild process_;
  std::string unread_;
  Dispatch dispatch_;
};

// What a slice does, as the command has it.
struct Task {
  SubjectSpec spec;
  CampaignSettings settings;
  // Loads the function, and may add seeds to the settings. Throws UsageError.
  std::function<Subject(const SubjectSpec&, CampaignSettings&)> load;
  std::function<Yield(const Target&, const RunInfo&, const Archive&)> conclude;
};

// The slice's own end. It also stops early once `should_stop` says so.
void ServeSlice(Task task, bool (*should_stop)());

}  // namespace setbve::scan
