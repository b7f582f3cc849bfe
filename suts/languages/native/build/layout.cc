#include "suts/languages/native/build/layout.h"

#include <set>

#include "suts/base/text.h"
#include "suts/languages/native/build/compiler.h"
#include "suts/languages/native/build/inclusions.h"

namespace setbve::native {
namespace {

namespace fs = std::filesystem;

bool IsFile(const fs::path& path) {
  std::error_code unreadable;
  return fs::is_regular_file(path, unreadable);
}

// A project ends at its repository or at the working folder. Outside both, only the file's own
// folder is trusted.
std::vector<fs::path> FoldersAbove(const fs::path& file, const TreeCopy& copy) {
  std::vector<fs::path> folders;
  size_t to_working_folder = 1;
  for (fs::path folder = file.parent_path(); folder.has_relative_path();
       folder = folder.parent_path()) {
    folders.push_back(folder);
    std::error_code unreadable;
    if (fs::exists(folder / ".git", unreadable) || (copy && folder == (*copy)[1])) return folders;
    if (folder == fs::current_path()) to_working_folder = folders.size();
  }
  folders.resize(std::min(to_working_folder, folders.size()));
  return folders;
}

// <time.h> means the system's, even if the project has a file of that name.
bool IsOfSystem(const Inclusion& inclusion) {
  const fs::path name = inclusion.name;
  return !inclusion.is_quoted && !name.has_parent_path() &&
         (!name.has_extension() || IsFile("/usr/include" / name));
}

std::optional<fs::path> HomeOf(const std::string& header, std::span<const fs::path> folders) {
  for (const fs::path& folder : folders) {
    for (const fs::path& home : {folder, folder / "include", folder / "src"}) {
      if (IsFile(home / header)) return home;
    }
  }
  return std::nullopt;
}

}  // namespace

Layout::Layout(const std::string& file, const TreeCopy& copy,
               const std::vector<std::string>& own_flags)
    : file_(fs::weakly_canonical(fs::absolute(file))),
      folders_(FoldersAbove(file_, copy)),
      has_own_paths_(std::ranges::any_of(WholeOptions(own_flags), [](const std::string& flag) {
        return !OptionOf(flag, kFolderOptions).empty();
      })) {}

std::vector<std::string> Layout::IncludeFlags(const fs::path& source) const {
  std::vector<std::string> flags;
  if (has_own_paths_ || !IsFile(source)) return flags;
  std::set<fs::path> seen;
  for (std::vector<fs::path> waiting = {source}; !waiting.empty();) {
    const fs::path file = fs::weakly_canonical(waiting.back());
    waiting.pop_back();
    if (!seen.insert(file).second) continue;
    for (const Inclusion& inclusion : InclusionsIn(file)) {
      if (inclusion.is_quoted && IsFile(file.parent_path() / inclusion.name)) {
        waiting.push_back(file.parent_path() / inclusion.name);
      } else if (const auto home = HomeOf(inclusion.name, folders_);
                 home && !IsOfSystem(inclusion)) {
        waiting.push_back(*home / inclusion.name);
        const std::string flag = "-I" + PortablePath(*home);
        if (std::ranges::count(flags, flag) == 0) flags.push_back(flag);
      }
    }
  }
  return flags;
}

std::vector<CompileCommand> Layout::Sources() const {
  std::set<fs::path> places = {file_.parent_path()};
  for (const fs::path& folder : folders_) places.insert({folder / "src", folder / "lib"});
  std::set<fs::path> files;
  for (const fs::path& place : places) {
    std::error_code error;
    for (fs::directory_iterator each(place, error); each != fs::directory_iterator();
         each.increment(error)) {
      if (IsSourceFile(each->path()) && IsFile(each->path())) files.insert(each->path());
    }
  }
  files.erase(file_);
  std::vector<CompileCommand> commands = {{file_}};
  for (const fs::path& file : files) commands.push_back({file});
  return commands;
}

}  // namespace setbve::native
