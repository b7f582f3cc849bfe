// Tells the files that setbve has written from the user's, by their content.
#pragma once

#include <string>
#include <string_view>

namespace setbve::cli {

enum class Author {
  kNobody,  // There is no such file, or it is empty.
  kSetbve,
  kBoth,  // It is an exported test that has been edited since.
  kUser,
};

Author AuthorOf(const std::string& path);

// An exported test, with a last line from which an edit can be seen.
std::string WithChecksum(const std::string& test);

}  // namespace setbve::cli
