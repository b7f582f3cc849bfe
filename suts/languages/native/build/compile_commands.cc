#include "suts/languages/native/build/compile_commands.h"

#include <utility>

#include "absl/strings/ascii.h"
#include "nlohmann/json.hpp"
#include "suts/base/csv_reader.h"
#include "suts/base/error.h"
#include "suts/base/file.h"
#include "suts/base/paths.h"
#include "suts/base/text.h"

namespace setbve::native {
namespace {

namespace fs = std::filesystem;

// Throws UsageError, with words that follow the database's name, unless it has a command.
std::vector<CompileCommand> ReadDatabase(const fs::path& path, const TreeCopy& copy) {
  std::vector<CompileCommand> commands;
  try {
    std::error_code error;
    // The revision may have a database of its own.
    const fs::path own = fs::exists(InCopy(path, copy), error) ? InCopy(path, copy) : path;
    const std::string text =
        About("cannot be read", [&] { return DecodeText(ReadFile(own, 1 << 30)); });
    if (Trim(text).empty()) throw UsageError("is empty");
    const auto entries = nlohmann::json::parse(text, nullptr, true, /*ignore_comments=*/true);
    if (!entries.is_array()) throw UsageError("is malformed (it is not a JSON array)");
    if (entries.empty()) throw UsageError("is empty");
    for (const nlohmann::json& entry : entries) {
      const fs::path folder = RealPath(path).parent_path() / entry.value("directory", "");
      const fs::path file = RealPath(folder / entry.at("file").get<std::string>());
      if (!fs::is_regular_file(file, error) && !fs::is_regular_file(InCopy(file, copy), error)) {
        continue;
      }
      commands.push_back({file, folder,
                          entry.contains("arguments")
                              ? entry["arguments"].get<std::vector<std::string>>()
                              : SplitCommand(entry.at("command").get<std::string>())});
    }
  } catch (const nlohmann::json::exception& error) {
    const std::string_view what = error.what();  // It starts with a code in brackets.
    throw UsageError("is malformed (%s)", Printable(what.substr(what.find(' ') + 1), 200));
  }
  if (commands.empty()) throw UsageError("lists only files that do not exist");
  return commands;
}

std::vector<fs::path> Subfolders(const fs::path& folder) {
  std::vector<fs::path> found;
  std::error_code error;
  for (fs::directory_iterator each(folder, error); each != fs::directory_iterator();
       each.increment(error)) {
    if (each->is_directory(error)) found.push_back(each->path());
  }
  std::ranges::sort(found);
  return found;
}

// The folder itself, its build folders, and theirs, as presets make them.
std::vector<fs::path> PlacesIn(const fs::path& folder) {
  std::vector<fs::path> places = {folder};
  for (const fs::path& build : Subfolders(folder)) {
    const std::string name = absl::AsciiStrToLower(build.filename().string());
    if (name.find("build") == std::string::npos && name != "out") continue;
    for (const fs::path& place : name == "out" ? PlacesIn(build) : std::vector{build}) {
      places.push_back(place);
      std::ranges::copy(Subfolders(place), std::back_inserter(places));
    }
  }
  return places;
}

}  // namespace

CompileCommands FindCompileCommands(const std::string& file, const TreeCopy& copy) {
  const fs::path own = RealPath(file);
  const fs::path wanted = copy ? Relocated(own, (*copy)[1], (*copy)[0]) : own;
  const auto nearness = [&](const CompileCommand& command) {
    const auto shared =
        std::distance(wanted.begin(), std::ranges::mismatch(wanted, command.file).in1);
    return std::tuple(command.file == wanted, command.file.stem() == wanted.stem(), shared);
  };
  std::string flaw;
  for (fs::path folder = wanted.parent_path(); folder.has_relative_path();
       folder = folder.parent_path()) {
    // Another project may merely have been built here.
    const auto is_inside = [&](const CompileCommand& command) {
      return IsWithin(command.file, folder);
    };
    for (const fs::path& place : PlacesIn(folder)) {
      const fs::path database = place / "compile_commands.json";
      if (std::error_code error; !fs::is_regular_file(database, error)) continue;
      std::vector<CompileCommand> commands;
      try {
        commands = ReadDatabase(database, copy);
      } catch (const UsageError& error) {
        if (flaw.empty()) flaw = Printable(PortablePath(database)) + ' ' + error.what();
      }
      if (std::ranges::none_of(commands, is_inside)) continue;
      std::ranges::stable_sort(commands, std::greater(), nearness);
      for (CompileCommand& command : commands) command.file = RealPath(InCopy(command.file, copy));
      return {std::move(commands), flaw};
    }
  }
  return {{}, flaw};
}

}  // namespace setbve::native
