// Which code uses which, in one version of some files. It goes by names, and so has holes. A hole
// can put a function late in the order, or leave a constant unexercised, but never passes a change.
#pragma once

#include <map>
#include <set>

#include "absl/functional/function_ref.h"
#include "suts/languages/outline.h"

namespace setbve::ci {

// The parts of all the files are numbered in one row, and so are the segments.
class Uses {
 public:
  struct Part {
    const Outline* file;
    const Outline::Part* facts;
    std::vector<size_t> segments;
    std::set<size_t> users;  // Segments.
    std::set<size_t> used;   // Parts, as are those that it may change while it is loaded.
    std::set<size_t> altered;
  };

  struct Segment {
    const Outline::Segment* facts;
    size_t part;
    size_t in_file;
    bool can_be_marked = false;
  };

  // A segment that runs in a call, or else any call at all, and the segments that lead to it.
  struct Reader {
    std::optional<size_t> segment;
    std::vector<size_t> earlier;
  };

  // The outlines outlive it.
  explicit Uses(std::span<const Outline* const> files);

  const std::vector<Part>& parts() const { return parts_; }
  const std::vector<Segment>& segments() const { return segments_; }
  size_t FirstSegmentOf(const Outline& file) const { return first_segments_.at(&file); }

  // The ways in which a call can depend on a segment: by running it, or by reading what it has set
  // while its file was loaded. The nearest come first, and they are bounded in number.
  std::vector<Reader> ReadersOf(size_t segment) const;

  // The parts that lead to one, itself first, each with how many steps away it is.
  std::vector<std::pair<size_t, uint32_t>> CallersOf(size_t part) const;

  // Whether it is a member that may override another, or be overridden.
  bool HasNamesakeInOtherClass(size_t part) const;

  // For each part, whether one of the `roots` depends on it.
  std::vector<bool> NeededBy(absl::FunctionRef<bool(size_t part)> is_root) const;

 private:
  class ReaderSearch;

  std::vector<size_t> Resolve(const Outline::Mention& mention, const Outline* from) const;
  void FindAltered(size_t part);
  // Whether it sets nothing that is known, and so may bear on all of its file.
  bool IsLoose(size_t part) const;
  std::vector<size_t> PartsBeside(size_t part) const;

  std::vector<Part> parts_;
  std::vector<Segment> segments_;
  std::map<const Outline*, size_t> first_segments_;
  std::map<std::string_view, std::vector<size_t>> setters_;
};

}  // namespace setbve::ci
