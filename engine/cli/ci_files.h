// The files that --junit and --markdown ask for.
#pragma once

#include <string>

namespace setbve {

namespace ci {
struct Sheet;
}  // namespace ci

struct CiFiles {
  // So that a wrong path does not cost a search. Throws UsageError.
  void RequireWritable() const;
  // Writes them, and returns the exit status.
  int Conclude(const ci::Sheet& sheet) const;

  std::string junit;
  std::string markdown;
};

}  // namespace setbve
