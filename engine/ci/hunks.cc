#include "engine/ci/hunks.h"

#include <charconv>
#include <fstream>

#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/process/child.h"
#include "suts/process/scratch.h"

namespace setbve::ci {
namespace {

size_t NumberAt(std::string_view text) {
  size_t number = 0;
  std::from_chars(text.begin(), text.end(), number);
  return number;
}

// From a line such as "@@ -3,2 +3 @@". An empty range is named by the item before it.
Hunk ParseHunk(std::string_view line) {
  Hunk hunk;
  const std::vector<std::string_view> words = Words(line);
  for (const size_t side : {0, 1}) {
    const std::vector<std::string_view> range = Split(words.at(1 + side).substr(1), ',');
    hunk.count[side] = range.size() == 1 ? 1 : NumberAt(range[1]);
    hunk.first[side] = NumberAt(range[0]) - static_cast<size_t>(hunk.count[side] > 0);
  }
  return hunk;
}

}  // namespace

std::vector<std::vector<Hunk>> HunksOf(std::span<const SequencePair> pairs) {
  if (pairs.empty()) return {};
  const Scratch scratch(std::filesystem::temp_directory_path());
  for (const size_t side : {0, 1}) {
    const std::filesystem::path folder = scratch.path() / std::to_string(side);
    std::filesystem::create_directory(folder);
    for (size_t i = 0; i < pairs.size(); ++i) {
      std::ofstream file(folder / std::to_string(i));
      for (const uint64_t item : pairs[i][side]) file << std::hex << item << '\n';
      if (!file.flush()) throw std::runtime_error("cannot write to TMPDIR: " + ErrnoText());
    }
  }
  // The user's own settings for diffs must have no say.
  const Finished git = RunToEnd(
      {.command = {"env", "-u", "GIT_DIFF_OPTS", "git", "diff", "--no-index", "--no-ext-diff",
                   "--no-textconv", "--text", "--no-color", "--no-renames", "--unified=0",
                   "--inter-hunk-context=0", "--histogram", "0", "1"},
       .folder = scratch.path()});
  if (!git.succeeded && git.output.empty()) {
    throw UsageError("git says %s", Quoted(Trim(git.errors)));
  }

  std::vector<std::vector<Hunk>> hunks(pairs.size());
  size_t pair = 0;
  for (const std::string_view line : Split(git.output, '\n')) {
    if (line.starts_with("diff ")) pair = NumberAt(line.substr(line.rfind('/') + 1));
    if (line.starts_with("@@ ")) hunks.at(pair).push_back(ParseHunk(line));
  }
  return hunks;
}

}  // namespace setbve::ci
