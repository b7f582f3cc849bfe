#include "suts/languages/native/compile_commands.h"

#include <utility>

#include "absl/strings/ascii.h"
#include "nlohmann/json.hpp"
#include "suts/base/csv_reader.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/native/compiler.h"

namespace setbve {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kPathOptions = "-I -isystem -iquote -idirafter -include -imacros";
constexpr std::string_view kMacroOptions = "-D -U";
// By how they start. Warnings, optimisation and outputs are setbve's own affair.
constexpr std::string_view kOtherOptions =
    "-std= -pthread -fwrapv -fsigned-char -funsigned-char -fshort-enums -fno-strict-aliasing "
    "-fpermissive -fms-extensions -fopenmp -fno-char8_t -march= -msse -mavx -mfma -mbmi -mpopcnt";

std::string_view OptionOf(std::string_view word, std::string_view options) {
  for (const std::string_view option : Words(options)) {
    if (word.starts_with(option)) return option;
  }
  return "";
}

fs::path Canonical(const fs::path& path) {
  std::error_code error;
  const fs::path canonical = fs::weakly_canonical(path, error);
  return error ? path : canonical;
}

// The same path below `to`, if it is below `from` and exists there too.
fs::path Counterpart(const fs::path& path, const fs::path& from, const fs::path& to) {
  const fs::path below = Canonical(path).lexically_relative(from);
  const bool is_below = !below.empty() && *below.begin() != "..";
  return is_below && fs::exists(to / below) ? to / below : path;
}

fs::path InCopy(const fs::path& path, const TreeCopy& copy) {
  return copy ? Counterpart(path, (*copy)[0], (*copy)[1]) : path;
}

// As the database's format has it: quotes and backslashes count, but nothing is expanded.
std::vector<std::string> SplitCommand(std::string_view command) {
  std::vector<std::string> words(1);
  char quote = 0;
  for (size_t i = 0; i < command.size(); ++i) {
    const char c = command[i];
    if (c == '\\' && quote != '\'' && i + 1 < command.size()) {
      words.back() += command[++i];
    } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
      quote = quote == 0 ? c : '\0';
    } else if (quote != 0 || !absl::ascii_isspace(c)) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  return words;
}

std::vector<std::string> KeptFlags(const std::vector<std::string>& words, const fs::path& folder,
                                   const TreeCopy& copy) {
  std::vector<std::string> flags;
  for (size_t i = 1; i < words.size(); ++i) {
    const std::string& word = words[i];
    const std::string_view path_option = OptionOf(word, kPathOptions);
    const std::string option(path_option.empty() ? OptionOf(word, kMacroOptions) : path_option);
    if (word == "-Xclang") {
      ++i;
    } else if (!option.empty()) {
      const std::string value =
          word == option && i + 1 < words.size() ? words[++i] : word.substr(option.size());
      // A forced header may also be found along the include path.
      const bool is_here = !path_option.empty() && fs::exists(folder / value);
      flags.push_back(
          ShellWord(option + (is_here ? PortablePath(InCopy(folder / value, copy)) : value)));
    } else if (!OptionOf(word, kOtherOptions).empty()) {
      flags.push_back(ShellWord(word));
    }
  }
  return flags;
}

// Throws UsageError, with words that follow the database's name, unless it has a command.
std::vector<CompileCommand> ReadDatabase(const fs::path& path, const TreeCopy& copy) {
  std::vector<CompileCommand> commands;
  try {
    const std::string text =
        About("cannot be read", [&] { return DecodeText(ReadFile(path, 1 << 30)); });
    if (Trim(text).empty()) throw UsageError("is empty");
    const auto entries = nlohmann::json::parse(text, nullptr, true, /*ignore_comments=*/true);
    if (!entries.is_array()) throw UsageError("is malformed (it is not a JSON array)");
    if (entries.empty()) throw UsageError("is empty");
    for (const nlohmann::json& entry : entries) {
      const fs::path folder = Canonical(path).parent_path() / entry.value("directory", "");
      const fs::path file = Canonical(folder / entry.at("file").get<std::string>());
      if (std::error_code error; !fs::is_regular_file(file, error)) continue;
      commands.push_back(
          {file, KeptFlags(entry.contains("arguments")
                               ? entry["arguments"].get<std::vector<std::string>>()
                               : SplitCommand(entry.at("command").get<std::string>()),
                           folder, copy)});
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

std::string PortablePath(const fs::path& path) {
  const fs::path whole = Canonical(path);
  const std::string relative = whole.lexically_relative(fs::current_path());
  return relative.empty() || relative.starts_with("..") || relative.starts_with('-')
             ? whole.string()
             : relative;
}

CompileCommands FindCompileCommands(const std::string& file, const TreeCopy& copy) {
  const fs::path own = Canonical(fs::absolute(file));
  const fs::path wanted = copy ? Counterpart(own, (*copy)[1], (*copy)[0]) : own;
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
      return std::ranges::mismatch(folder, command.file).in1 == folder.end();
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
      for (CompileCommand& command : commands) command.file = InCopy(command.file, copy);
      return {std::move(commands), flaw};
    }
  }
  return {{}, flaw};
}

}  // namespace setbve
