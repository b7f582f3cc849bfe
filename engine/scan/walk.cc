#include "engine/scan/walk.h"

#include <filesystem>
#include <set>

#include "absl/strings/match.h"
#include "engine/scan/ignore.h"
#include "suts/base/error.h"
#include "suts/languages/language.h"
#include "suts/languages/reading_progress.h"

namespace setbve::scan {
namespace {

namespace fs = std::filesystem;

bool IsOneOf(std::string_view name, std::string_view names) {
  return std::ranges::count(Words(names), name) > 0;
}

bool Has(const fs::path& folder, const char* name) {
  std::error_code unreadable;
  return fs::exists(folder / name, unreadable);
}

bool IsSource(const fs::path& file) {
  const Language* const language = LanguageOf(file.extension().string().insert(0, "a"));
  return language != nullptr && language->discover != nullptr;
}

bool IsVendored(const fs::path& folder) {
  std::error_code unreadable;
  return IsOneOf(folder.filename().native(),
                 "vendor vendored _vendor _vendored third_party third-party thirdparty 3rdparty "
                 "node_modules bower_components site-packages dist-packages venv") ||
         Has(folder, "pyvenv.cfg") || Has(folder, "conda-meta") ||
         fs::is_regular_file(folder / ".git", unreadable);  // A submodule.
}

struct Entry {
  fs::path path;
  bool is_folder = false;
  bool is_test = false;
};

class Walker {
 public:
  void Add(const fs::path& path) {
    std::error_code error;
    const bool is_folder = fs::is_directory(path, error);
    if (error) {
      throw UsageError("cannot read %s: %s; check the path", Quoted(path.native()),
                       error.message());
    }
    if (!is_folder && !IsSource(path)) {
      throw UsageError("a scan cannot find the functions in %s; name one to `setbve run`",
                       Quoted(path.native()));
    }
    named_.insert(path);
    const fs::path home = !is_folder ? (path / "..").lexically_normal() : path;
    const Ignore ignore(home);
    Descend({{path, is_folder}}, ignore);
    // Tests often lie beside the folder that they test.
    std::vector<Entry> around;
    for (fs::path folder = home; tested_.insert(folder).second;) {
      std::ranges::copy_if(Children({folder, true}), std::back_inserter(around), &Entry::is_test);
      if (fs::equivalent(folder, ignore.root(), error) || error) break;
      folder = (folder / "..").lexically_normal();
    }
    is_telling_ = false;
    Descend(Kept(std::move(around), ignore), ignore);
    is_telling_ = true;
  }

  Sources Result() const {
    Sources sources;
    for (const auto& [place, file] : files_) sources.files.push_back(file);
    for (const auto& [path, reason] : exclusions_) {
      if (!named_.contains(path)) sources.exclusions.push_back({path, reason});
    }
    return sources;
  }

 private:
  // A level at a time, so that git is asked seldom and no ignored folder is entered.
  void Descend(std::vector<Entry> level, const Ignore& ignore) {
    while (!level.empty()) {
      std::vector<Entry> next;
      for (const Entry& entry : level) {
        progress_.Show(WithCommas(files_.size()) + " files found, at " + entry.path.native());
        if (entry.is_folder) {
          std::ranges::move(Children(entry), std::back_inserter(next));
        } else {
          Take(entry);
        }
      }
      level = Kept(std::move(next), ignore);
    }
  }

  void Take(const Entry& entry) {
    const std::string path = entry.path;
    if (path != Printable(path) || absl::StrContains(path, ':')) {
      return Exclude(entry, "a subject's name cannot hold its path");
    }
    std::error_code unreadable;
    SourceFile& file =
        files_.emplace(fs::weakly_canonical(entry.path, unreadable), SourceFile{path, true})
            .first->second;
    file.is_test &= entry.is_test;
  }

  static std::vector<Entry> Children(const Entry& folder) {
    std::vector<Entry> children;
    std::error_code unreadable;
    for (fs::directory_iterator each(folder.path, unreadable); each != fs::directory_iterator();
         each.increment(unreadable)) {
      const fs::path path = each->path().lexically_normal();
      // A link to a folder may lead in a circle.
      const bool is_folder = each->is_directory(unreadable) && !each->is_symlink(unreadable);
      if (!path.filename().native().starts_with('.') && path.filename() != "__pycache__" &&
          (is_folder || (each->is_regular_file(unreadable) && IsSource(path)))) {
        children.push_back({path, is_folder, folder.is_test || IsTest(path)});
      }
    }
    std::ranges::sort(children, {}, &Entry::path);
    return children;
  }

  std::vector<Entry> Kept(std::vector<Entry> entries, const Ignore& ignore) {
    std::vector<fs::path> paths;
    std::ranges::transform(entries, std::back_inserter(paths), &Entry::path);
    const std::set<fs::path> ignored = ignore.Among(paths);
    std::erase_if(entries, [&](const Entry& entry) {
      const bool is_ignored = ignored.contains(entry.path);
      if (is_ignored || (entry.is_folder && IsVendored(entry.path))) {
        Exclude(entry, is_ignored ? "git ignores it" : "it is vendored or installed code");
        return true;
      }
      if (entry.is_test && !exclusions_.contains(entry.path.parent_path()) && IsTest(entry.path)) {
        Exclude(entry, "it holds tests, which only supply examples");
      }
      return false;
    });
    return entries;
  }

  void Exclude(const Entry& entry, const char* reason) {
    if (is_telling_) exclusions_.emplace(entry.path, reason);
  }

  ReadingProgress progress_;
  std::map<fs::path, SourceFile> files_;  // By where they really are.
  std::map<fs::path, std::string> exclusions_;
  std::set<fs::path> named_;
  std::set<fs::path> tested_;  // The folders whose tests have been taken.
  bool is_telling_ = true;     // What lies outside the user's paths needs no excuse.
};

}  // namespace

bool IsTest(const fs::path& path) {
  const std::string stem = path.stem();
  return IsOneOf(stem, "test tests __tests__ conftest") || stem.starts_with("test_") ||
         std::ranges::any_of(Words("_test _tests _unittest .test .spec"),
                             [&](std::string_view end) { return stem.ends_with(end); });
}

Sources FindSources(std::span<const std::string> paths) {
  Walker walker;
  for (const std::string& path : paths) {
    const fs::path normal = (fs::path(path) / "").lexically_normal();
    walker.Add(normal.has_filename() ? normal : normal.parent_path());
  }
  return walker.Result();
}

}  // namespace setbve::scan
