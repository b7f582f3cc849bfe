#include "engine/diff/page.h"

#include "engine/diff/telling.h"

namespace setbve::inline diff {
namespace {

void AddSorts(const OwnedOutcome& was, const OwnedOutcome& now, Json& json) {
  json["old_error"] = was.View().IsError();
  json["new_error"] = now.View().IsError();
  json["old_string"] = was.sort == Sort::kString;
  json["new_string"] = now.sort == Sort::kString;
}

// REQUIRES: `list` has an entry for each of `all`, in their order.
void AddSorts(std::span<const Discrepancy> all, Json& list) {
  for (size_t i = 0; i < all.size(); ++i) {
    const Discrepancy& found = all[i];
    AddSorts(found.simplest.was, found.simplest.now, list[i]);
    for (size_t k = 0; k < found.course.points.size(); ++k) {
      const auto& [was, now] = found.course.points[k].outcomes;
      AddSorts(was, now, list[i]["course"][k]);
    }
  }
}

}  // namespace

Json DiffPageJson(const RunInfo& info, const Findings& findings) {
  Json page = FindingsPageJson(info, findings);
  AddSorts(findings.differences, page["differences"]);
  AddSorts(findings.doubtful, page["not_counted"]);
  return page;
}

}  // namespace setbve::inline diff
