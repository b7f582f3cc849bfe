// The files that --junit and --markdown ask for.
#pragma once

#include <string>

#include "engine/cli/input_files.h"

namespace setbve::ci {
struct Sheet;
}  // namespace setbve::ci

namespace setbve::cli {

struct CiFiles {
  // So that a wrong path costs no search and no input. Throws UsageError.
  void RequireWritable(const InputFiles& inputs) const;
  // Writes them, and returns the exit status.
  int Conclude(const ci::Sheet& sheet) const;

  std::string junit;
  std::string markdown;
};

}  // namespace setbve::cli
