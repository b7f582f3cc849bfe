#pragma once

#include "suts/process/child.h"

namespace setbve::exec {

// Runs a shell's command line so that its program is watched, and not the shell.
Launch ShellLaunch(std::string command);

}  // namespace setbve::exec
