#include "engine/ci/file_roles.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "engine/scan/walk.h"
#include "suts/base/text.h"

namespace setbve::ci {
namespace {

bool IsAmong(std::string_view word, std::string_view words) {
  return std::ranges::count(Words(words), word) > 0;
}

}  // namespace

const Language* LanguageOfFile(const std::filesystem::path& file) {
  // These hold no subjects of their own, but others import them.
  const std::string extension =
      IsAmong(file.extension().native(), ".tsx .jsx") ? ".ts" : file.extension();
  const Language* const language = LanguageOf("a" + extension);
  return language != nullptr && language->outline != nullptr ? language : nullptr;
}

FileRole RoleOf(const std::filesystem::path& file) {
  const std::string name = absl::AsciiStrToLower(file.filename().string());
  const std::string extension = std::filesystem::path(name).extension();
  if (extension == ".pyi" || (extension.ends_with("ts") && file.stem().extension() == ".d")) {
    return FileRole::kProse;
  }
  if (LanguageOfFile(file) != nullptr) return FileRole::kSource;
  const bool is_document = IsAmong(extension, ".md .markdown .mdx .rst .adoc");
  if ((is_document || extension.empty() || extension == ".txt") &&
      IsAmong(name.substr(0, name.find_first_of(".-_")),
              "readme license licence copying notice changelog changes history news authors "
              "contributors contributing todo")) {
    return FileRole::kProse;
  }
  const auto is_aside = [](const std::filesystem::path& part) {
    return (part.native().starts_with('.') && part != "..") || IsAmong(part.native(), "doc docs") ||
           scan::IsTest(part);
  };
  if (is_document || IsAmong(extension, ".png .jpg .jpeg .gif .svg .pdf .log") ||
      name == "setbve.toml" || std::ranges::any_of(file, is_aside)) {
    return FileRole::kAccessory;
  }
  const bool is_template = extension == ".in" && LanguageOfFile(file.stem()) != nullptr;
  if (is_template || extension == ".cmake" ||
      IsAmong(name, "cmakelists.txt meson.build configure.ac compile_commands.json")) {
    return FileRole::kBuild;
  }
  return IsAmong(extension,
                 ".pyx .pxd .rs .go .java .kt .scala .cs .swift .m .mm .rb .php .pl .lua .sh .bash "
                 ".vue .svelte .coffee .f90 .cu .s .asm .zig")
             ? FileRole::kForeign
             : FileRole::kData;
}

}  // namespace setbve::ci
