// What a changed file is to a diff, by its path alone.
#pragma once

#include <filesystem>

#include "suts/languages/language.h"

namespace setbve::ci {

enum class FileRole {
  kSource,
  kForeign,    // Source in a language that setbve cannot call.
  kBuild,      // It decides how C or C++ is compiled.
  kData,       // Any function may read it.
  kAccessory,  // Such as a picture or a setting of a tool. It is data only if the source names it.
  kProse,      // And declarations of types, which never run.
};

FileRole RoleOf(const std::filesystem::path& file);

// Null unless it is source.
const Language* LanguageOfFile(const std::filesystem::path& file);

}  // namespace setbve::ci
