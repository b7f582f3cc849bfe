#include "engine/results/excerpt.h"

#include <algorithm>
#include <vector>

#include "suts/base/text.h"

namespace setbve::inline results {

std::array<std::string, 2> Excerpts(std::string_view first, std::string_view second, size_t width) {
  std::array texts = {Printable(first, width), Printable(second, width)};
  const bool fit = texts[0] == Printable(first) && texts[1] == Printable(second);
  if (fit || first == second) return texts;
  const size_t shared = std::ranges::mismatch(first, second).in1 - first.begin();
  std::vector<size_t> starts;  // Of the characters up to the one that differs.
  for (size_t at = 0; at <= shared; at += std::max<size_t>(CharacterLength(first.substr(at)), 1)) {
    starts.push_back(at);
  }
  if (starts.size() <= width * 3 / 4 + 1) return texts;
  const size_t from = starts[starts.size() - 1 - width / 3];
  return {"…" + Printable(first.substr(from), width), "…" + Printable(second.substr(from), width)};
}

}  // namespace setbve::inline results
