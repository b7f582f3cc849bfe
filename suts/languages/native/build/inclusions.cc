#include "suts/languages/native/build/inclusions.h"

#include <set>

#include "suts/base/file.h"
#include "suts/base/paths.h"
#include "suts/base/text.h"

namespace setbve::native {

namespace fs = std::filesystem;

std::vector<Inclusion> InclusionsIn(const fs::path& file) {
  std::vector<Inclusion> inclusions;
  const std::string text = ReadFile(file, 1 << 30);
  for (std::string_view line : Split(text, '\n')) {
    line = Trim(line);
    if (!line.starts_with('#') || !Trim(line.substr(1)).starts_with("include")) continue;
    const size_t open = line.find_first_of("<\"");
    const size_t close = line.find_first_of(">\"", open + 1);
    if (open == std::string_view::npos || close == std::string_view::npos) continue;
    inclusions.push_back({std::string(line.substr(open + 1, close - open - 1)), line[open] == '"'});
  }
  return inclusions;
}

bool LeadsToHeader(const std::string& name, const fs::path& header,
                   std::span<const fs::path> folders) {
  std::set<fs::path> seen;
  std::vector<fs::path> waiting;
  const auto follow = [&](const fs::path& beside, const std::string& included) {
    std::error_code missing;
    fs::path file = beside / included;
    for (const fs::path& folder : folders) {
      if (!fs::is_regular_file(file, missing)) file = folder / included;
    }
    if (fs::is_regular_file(file, missing) && seen.insert(RealPath(file)).second) {
      waiting.push_back(file);
    }
  };
  const fs::path wanted = RealPath(header);
  follow(".", name);
  while (!waiting.empty() && !seen.contains(wanted)) {
    const fs::path file = waiting.back();
    waiting.pop_back();
    for (const Inclusion& inclusion : InclusionsIn(file)) {
      follow(file.parent_path(), inclusion.name);
    }
  }
  return seen.contains(wanted);
}

}  // namespace setbve::native
