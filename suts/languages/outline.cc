#include "suts/languages/outline.h"

#include <unistd.h>

#include <future>
#include <map>

#include "nlohmann/json.hpp"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/reading_progress.h"

namespace setbve::inline languages {

// NOLINTBEGIN(modernize-avoid-c-arrays)
NLOHMANN_JSON_SERIALIZE_ENUM(Outline::Part::Role, {{Outline::Part::Role::kData, "data"},
                                                   {Outline::Part::Role::kFunction, "function"},
                                                   {Outline::Part::Role::kAlias, "alias"}})
// NOLINTEND(modernize-avoid-c-arrays)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Outline::Mention, name, is_local, owner)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Outline::Part, name, role, sets, owner, is_private,
                                                alters)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Outline::Segment, part, code, lines,
                                                runs_on_loading, is_default, mentions)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Outline::Piece, segment, text)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Outline, file, problem, parts, segments, pieces)

std::vector<Outline> OutlineWith(Launch script, std::span<const SourceFile> files,
                                 const Deadline& deadline) {
  nlohmann::json request = nlohmann::json::array();
  for (const auto& [path, is_test] : files) {
    request.push_back({{"path", path}, {"is_test", is_test}});
  }
  const FileDescriptor input =
      MemoryFile(nlohmann::json({{"files", request}})
                     .dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
  script.files[STDIN_FILENO] = input.get();
  Finished finished;
  try {
    std::future<Finished> reading = std::async(std::launch::async, RunToEnd, script, deadline);
    for (const ReadingProgress progress;
         reading.wait_for(Seconds(0.1)) != std::future_status::ready;) {
      progress.Show("what has changed in " + Printable(files.front().path) +
                    " and the files near it");
    }
    finished = reading.get();
  } catch (const UsageError& error) {
    finished.errors = error.what();
  }

  std::map<std::string, Outline> read;
  for (const std::string_view line : Split(finished.output, '\n')) {
    const auto json = nlohmann::json::parse(line, nullptr, /*allow_exceptions=*/false);
    if (json.is_object()) read.emplace(json.at("file"), json);
  }
  const std::string failure =
      deadline.Passed()
          ? kUnreadInTime
          : "it cannot be read: " + Printable(Split(Trim(finished.errors), '\n').back(), 200);
  std::vector<Outline> outlines;
  for (const auto& [path, is_test] : files) {
    if (is_test) continue;
    const auto found = read.find(path);
    outlines.push_back(found == read.end() ? Outline{path, failure} : std::move(found->second));
  }
  return outlines;
}

}  // namespace setbve::inline languages
