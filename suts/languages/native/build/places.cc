#include "suts/languages/native/build/places.h"

#include <algorithm>
#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "suts/base/hash.h"
#include "suts/base/text.h"

namespace setbve::native {
namespace {

// Relative to the working folder, if it is below that.
std::string AsUsersWrite(std::string_view file) {
  std::error_code gone;
  const std::filesystem::path here = std::filesystem::current_path(gone);
  const std::filesystem::path whole = (here / file).lexically_normal();
  const std::string relative = whole.lexically_relative(here);
  return relative.empty() || relative.starts_with("../") || here == "/" ? whole.string() : relative;
}

bool HasAny(std::string_view file, std::string_view parts) {
  return std::ranges::any_of(
      Words(parts), [&](std::string_view part) { return file.find(part) != std::string::npos; });
}

}  // namespace

bool IsPlumbing(std::string_view file) {
  if (file.starts_with('<') || Split(file, '/').back() == "setbve-shim" ||
      Split(file, '/').back() == "setbve-headers") {
    return true;
  }
  return HasAny(file, "/include/c++/ /lib/gcc/ /lib/clang/") ||
         (file.starts_with("/usr/") && HasAny(file, "/c++/ /bits/ /sys/"));
}

bool IsOwnFile(std::string_view file) {
  const std::string name = AsUsersWrite(file);
  return !name.starts_with("/usr/include/") && !name.starts_with("/usr/local/include/") &&
         !HasAny("/" + name, "/third_party/ /_deps/ /vcpkg_installed/ /.conan/ /.conan2/");
}

std::string DescribePlace(std::string_view file, uint32_t line, std::string_view text) {
  std::string name = AsUsersWrite(file);
  std::ranges::replace_if(name, absl::ascii_iscntrl, ' ');
  return absl::StrFormat("%d\t%d\t%s\t%s", IsOwnFile(file), line, name,
                         std::string(text.substr(0, 1000)));
}

Site SiteOf(std::string_view description) { return static_cast<Site>(HashText(description)); }

}  // namespace setbve::native
