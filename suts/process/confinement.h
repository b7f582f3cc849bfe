// Keeps a subject from changing files, starting programs, sending signals and using the network.
// It guards against accidents, and not against hostile code. See docs/confinement.md.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "suts/base/value.h"
#include "suts/process/scratch.h"

namespace setbve::inline process {

// What the confined workers of one subject share. Any thread may call all but Lift.
class Confinement {
 public:
  // Tries it on a child first. Throws UsageError if this machine cannot confine, and
  // std::runtime_error if it has no temporary folder. Each names the cause and the mend.
  static std::shared_ptr<Confinement> Make();

  // Workers that start from now on are not confined. None may be running.
  void Lift();
  bool is_lifted() const { return !folder_; }

  // It holds the workers' scratch folders.
  const std::filesystem::path& folder() const { return folder_->path(); }

  // An act is named by a constant text, such as "writes a file".
  void OnRefusedWhileLoading(const char* act) { refused_while_loading_ = act; }
  const char* refused_while_loading() const { return refused_while_loading_; }
  void OnRefusedInCall(const char* act);

  // A Bloom filter, so that memory is bounded. It may wrongly say yes, but never wrongly no.
  void OnScratchUsed(Input input);
  bool HasUsedScratch(Input input) const;

 private:
  Confinement();

  std::optional<Scratch> folder_;
  std::optional<Janitor> janitor_;
  std::atomic<const char*> refused_while_loading_ = nullptr;
  std::once_flag hinted_;
  mutable std::mutex mutex_;
  std::vector<bool> scratch_users_;
};

}  // namespace setbve::inline process
