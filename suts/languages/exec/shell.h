#pragma once

#include "suts/isolation/child.h"

namespace setbve {

// Runs a shell's command line so that its program is watched, and not the shell.
Launch ShellLaunch(std::string command);

}  // namespace setbve
