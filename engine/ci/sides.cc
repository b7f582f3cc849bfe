#include "engine/ci/sides.h"

#include "absl/cleanup/cleanup.h"
#include "engine/ci/neighbours.h"
#include "engine/scan/walk.h"
#include "suts/base/error.h"
#include "suts/base/hash.h"
#include "suts/versions/versions.h"

namespace setbve::ci {
namespace {

constexpr size_t kMostNeighboursOutlined = 64;
constexpr size_t kMostBytesCompared = 16 << 20;

std::string TextOrNothing(const std::filesystem::path& file) {
  try {
    return ReadFile(file, kMostBytesCompared);
  } catch (const UsageError&) {
    return "";
  }
}

// By their paths. The files that are `is_test` only help to read the others.
std::map<std::string, Outline> OutlineAll(std::span<const SourceFile> files,
                                          const SubjectSpec& spec, const Deadline& deadline) {
  std::map<decltype(Language::outline), std::vector<SourceFile>> by_reader;
  for (const SourceFile& file : files) {
    by_reader[LanguageOfFile(file.path)->outline].push_back(file);
  }
  std::map<std::string, Outline> outlines;
  for (const auto& [reader, some] : by_reader) {
    if (std::ranges::all_of(some, &SourceFile::is_test)) continue;
    for (Outline& outline : reader(spec, some, deadline)) {
      outlines.emplace(outline.file, std::move(outline));
    }
  }
  return outlines;
}

// Its one segment differs between the sides, whatever the file holds.
Outline AsOnePart(const std::string& path, size_t side) {
  return {.file = path,
          .parts = {{.name = path, .sets = {std::filesystem::path(path).filename()}}},
          .segments = {{.code = std::to_string(side), .runs_on_loading = true}}};
}

// By its own name, or by that of its folder in quotes.
bool IsNamedIn(std::string_view source, const std::filesystem::path& file) {
  const std::string folder = file.parent_path().filename();
  std::vector<std::string> names = {file.filename()};
  if (!folder.empty() && folder != "..") {
    names.insert(names.end(),
                 {'"' + folder + '"', "'" + folder + "'", '"' + folder + '/', "'" + folder + '/'});
  }
  return std::ranges::any_of(
      names, [&](const std::string& name) { return source.find(name) != std::string_view::npos; });
}

class SideReader {
 public:
  SideReader(const OldTree& tree, const SubjectSpec& spec, IsWanted is_wanted,
             const Deadline& deadline)
      : tree_(tree), spec_(spec), is_wanted_(is_wanted), deadline_(deadline) {}

  Sides Read() && {
    std::vector<OldTree::ChangedFile> files = tree_.ChangedFiles();
    std::erase_if(files, [](const auto& file) { return RoleOf(file.path) == FileRole::kProse; });
    if (files.empty()) return {};
    sources_ = scan::FindSources(std::array{FromWorkingFolder(tree_.work_tree())}).files;
    for (SourceFile& source : sources_) source.path = FromWorkingFolder(source.path);
    for (const OldTree::ChangedFile& file : files) Add(file);
    DropWhatNoSourceUses();
    FindNeighbours();
    ReadOutlines();
    return std::move(sides_);
  }

 private:
  void Add(const OldTree::ChangedFile& changed) {
    Sides::File& file =
        sides_.changed.emplace_back(Sides::File{.path = FromWorkingFolder(changed.path),
                                                .role = RoleOf(changed.path),
                                                .problem = changed.problem});
    for (const size_t side : {Versions::kOld, Versions::kNew}) {
      if (!(side == Versions::kOld ? changed.is_in_old : changed.is_in_new)) continue;
      file.outlines[side] = AsOnePart(file.path, side);
      file.texts[side] = TextOrNothing(side == Versions::kOld ? tree_.Counterpart(file.path)
                                                              : std::filesystem::path(file.path));
    }
    if (file.role == FileRole::kData && file.texts[Versions::kNew].starts_with("#!")) {
      file.role = FileRole::kForeign;
    }
    if (file.role == FileRole::kForeign) file.problem = "setbve cannot call code in such a file";
    if (file.role == FileRole::kBuild) {
      file.problem = "both versions are built with the work tree's settings and generated files";
    }
  }

  // A file may only look like a test, or like an accessory.
  void DropWhatNoSourceUses() {
    std::vector<std::string> tests;
    std::string all_source;
    for (const Sides::File& file : sides_.changed) {
      if (file.role == FileRole::kSource && LiesAmongTests(file.path) && !is_wanted_(file.path)) {
        tests.push_back(file.path);
      }
    }
    if (std::ranges::count(sides_.changed, FileRole::kAccessory, &Sides::File::role) > 0) {
      for (const SourceFile& source : sources_) {
        all_source += source.is_test ? "" : TextOrNothing(source.path);
      }
    }
    const std::set<std::string> imported = ImportedAmong(tests, sources_);
    std::erase_if(sides_.changed, [&](const Sides::File& file) {
      if (file.role != FileRole::kAccessory) {
        return std::ranges::count(tests, file.path) > 0 && !imported.contains(file.path);
      }
      return !IsNamedIn(all_source, file.path);
    });
  }

  void FindNeighbours() {
    std::vector<std::string> paths;
    paths.reserve(sides_.changed.size());
    for (const Sides::File& file : sides_.changed) paths.push_back(file.path);
    if (!paths.empty()) sides_.neighbours = NeighboursOf(paths, sources_);
  }

  // The changed sources of one side, and then the nearest others.
  std::vector<SourceFile> FilesToOutline(size_t side) const {
    std::vector<SourceFile> files;
    for (const Sides::File& file : sides_.changed) {
      if (file.role == FileRole::kSource && file.outlines[side] && file.problem.empty()) {
        files.push_back({file.path});
      }
    }
    const size_t most = files.size() + kMostNeighboursOutlined;
    for (const SourceFile& file : sides_.neighbours) {
      if (!file.is_test && files.size() < most) {
        files.push_back({file.path, side == Versions::kOld});
      }
    }
    return files;
  }

  void ReadOutlines() {
    std::array<std::map<std::string, Outline>, 2> read;
    {
      const std::vector<SourceFile> files = FilesToOutline(Versions::kOld);
      const SubjectSpec old_spec = tree_.Counterpart(spec_);
      const std::filesystem::path here = std::filesystem::current_path();
      std::filesystem::current_path(tree_.Counterpart(here));
      const absl::Cleanup come_back = [&] { std::filesystem::current_path(here); };
      read[Versions::kOld] = OutlineAll(files, old_spec, deadline_);
    }
    read[Versions::kNew] = OutlineAll(FilesToOutline(Versions::kNew), spec_, deadline_);

    for (Sides::File& file : sides_.changed) {
      std::array nodes = {read[0].extract(file.path), read[1].extract(file.path)};
      if (nodes[0] && !nodes[0].mapped().problem.empty()) {
        file.problem = "in the old version, " + nodes[0].mapped().problem;
      }
      if (nodes[1] && !nodes[1].mapped().problem.empty()) file.problem = nodes[1].mapped().problem;
      for (const size_t side : {Versions::kOld, Versions::kNew}) {
        if (nodes[side] && file.problem.empty()) {
          file.outlines[side] = std::move(nodes[side].mapped());
        }
      }
    }
    for (auto& [path, outline] : read[Versions::kNew]) {
      sides_.unchanged.push_back(std::move(outline));
    }
  }

  const OldTree& tree_;
  const SubjectSpec& spec_;
  IsWanted is_wanted_;
  const Deadline& deadline_;
  std::vector<SourceFile> sources_;  // Of the whole repository.
  Sides sides_;
};

}  // namespace

Sides ReadSides(const OldTree& tree, const SubjectSpec& spec, IsWanted is_wanted,
                const Deadline& deadline) {
  return SideReader(tree, spec, is_wanted, deadline).Read();
}

bool LiesAmongTests(const std::filesystem::path& file) {
  return std::ranges::any_of(file, scan::IsTest);
}

std::string FromWorkingFolder(const std::filesystem::path& path) {
  return std::filesystem::absolute(path).lexically_normal().lexically_proximate(
      std::filesystem::current_path());
}

}  // namespace setbve::ci
