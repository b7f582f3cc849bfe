// The #include lines of a file, read without a preprocessor, and so whatever their conditions.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace setbve::native {

struct Inclusion {
  std::string name;
  bool is_quoted;
};

std::vector<Inclusion> InclusionsIn(const std::filesystem::path& file);

// Whether including `name` leads to `header`, at once or through others. `folders` are searched.
bool LeadsToHeader(const std::string& name, const std::filesystem::path& header,
                   std::span<const std::filesystem::path> folders);

}  // namespace setbve::native
