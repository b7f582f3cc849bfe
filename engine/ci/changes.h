// What has changed since a revision: the plan that accounts for it, and the functions that lead to
// it.
#pragma once

#include "engine/ci/edited.h"
#include "engine/ci/sides.h"
#include "engine/ci/uses.h"
#include "suts/versions/change_plan.h"

namespace setbve::ci {

class Changes {
 public:
  // A part as both versions know it.
  struct Place {
    friend auto operator<=>(const Place&, const Place&) = default;

    std::string file;
    std::string name;
  };
  using Callers = std::vector<std::pair<Place, uint32_t>>;  // As Uses::CallersOf has them.

  // The user has asked about the parts that are `in_scope`, and so about all that those use.
  using Scope = absl::FunctionRef<bool(const std::string& file, const Outline::Part& part)>;
  Changes(Sides sides, Scope in_scope);
  Changes(const Changes&) = delete;
  Changes& operator=(const Changes&) = delete;

  const Sides& sides() const { return sides_; }
  // Its changes have no `subjects` yet.
  const ChangePlan& plan() const { return plan_; }
  const Callers& CallersOf(size_t change) const { return *callers_[change]; }

  // The part of the new version that a function is, or is within, if its file is outlined.
  std::optional<Place> PlaceOf(const std::string& file, const std::string& name,
                               uint32_t line) const;
  // The functions that only that side has, and that have not merely moved.
  const std::set<Place>& OnlyIn(size_t side) const { return only_in_[side]; }

 private:
  struct Version {
    explicit Version(std::span<const Outline* const> files) : uses(files) {}

    Uses uses;
    std::vector<bool> is_needed;        // For each part.
    std::map<size_t, Mark> marks;       // By segment.
    std::map<size_t, Callers> callers;  // By part.
  };

  void PairUp();
  bool IsInBoth(size_t side, const Uses::Part& part) const;
  void Add(const EditedSegment& edited);
  std::vector<SourceChange::Proof> ProofsOf(Version& version, size_t segment);
  void WriteMarkedFiles(size_t side);

  Sides sides_;
  std::array<std::optional<Version>, 2> versions_;
  std::array<std::set<Place>, 2> places_;  // Those in the changed files.
  std::array<std::set<Place>, 2> moved_;
  std::array<std::set<Place>, 2> only_in_;
  Mark next_mark_ = 0;
  ChangePlan plan_;
  std::vector<const Callers*> callers_;  // For each change.
};

}  // namespace setbve::ci
