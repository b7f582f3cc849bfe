// One connected piece of the inputs on which two versions disagree in one way.
#pragma once

#include <set>

#include "engine/diff/trial_runner.h"
#include "suts/values/axis.h"

namespace setbve::inline diff {

// A region's interval along one number.
struct Reach {
  std::string name;
  Track track;
  std::array<Trial, 2> ends;
  std::array<std::optional<Trial>, 2> beyond;  // Nothing at the end of the range.
  bool is_exact = true;                        // False if the time ran out.
};

struct Region {
  Trial simplest;
  std::vector<Reach> reaches;
  Inputs neighbours;             // Inputs beyond its ends on which the versions disagree again.
  std::optional<Trial> outside;  // An input next to the simplest on which they do not.
};

class RegionMapper {
 public:
  // `known_edges` are inputs at boundaries. A narrow gap in a region is seen only there.
  RegionMapper(const Signature& signature, TrialRunner& runner, const Inputs& known_edges,
               Deadline deadline);

  Region Map(Trial start);

  // Whether the versions disagree as they do there, all along a way from `input` to the region.
  bool Joins(const Trial& from, const Region& region);

  // The outcomes in and around a region, along the number that bounds it best.
  Course Draw(const Region& region);

 private:
  std::vector<Trial> Try(const Inputs& inputs);
  std::vector<Trial> TryAlong(const Track& track, Input input, const std::vector<Value>& positions);
  Reach Measure(const Trial& start, std::string name, const Track& track, Inputs& neighbours);
  void FindEnd(Reach& reach, size_t side, Inputs& neighbours);
  Trial Shrink(Trial trial);
  Trial SimplestIn(const Reach& reach, const Trial& start);
  std::optional<Trial> AnyOutside(const Trial& inside);

  const Signature& signature_;
  TrialRunner& runner_;
  std::vector<std::set<Value>> known_edges_;  // For each argument that is a number.
  Deadline deadline_;
  Seconds patience_;
  Random random_{0};
};

}  // namespace setbve::inline diff
