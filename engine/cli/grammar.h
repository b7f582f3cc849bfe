#pragma once

#include "engine/cli/flags.h"

namespace setbve::cli {

// Every command and option, with its help. `command_line` is recorded in run files.
Command DescribeProgram(const std::string& command_line);

}  // namespace setbve::cli
