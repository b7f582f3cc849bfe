// Standard error, shared between lasting lines and one line of live progress. Any thread may
// call these.
#pragma once

#include <string_view>

namespace setbve::inline base {

bool ConsoleIsTerminal();

void Log(std::string_view line);
void Warn(std::string_view message);

// Replaces the live line; an empty one clears it. Only for a terminal.
void ShowLive(std::string_view line);

}  // namespace setbve::inline base
