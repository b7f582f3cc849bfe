#include "engine/results/repeat.h"

namespace setbve::inline results {
namespace {

bool NamesSeed(std::string_view command) {
  return command.find(" --seed ") != std::string_view::npos ||
         command.find(" --seed=") != std::string_view::npos;
}

}  // namespace

std::string WithSeed(std::string command, uint64_t seed) {
  if (NamesSeed(command)) return command;
  return command + " --seed " + std::to_string(seed);
}

Repetition::Repetition(const Leg& leg)
    : is_scan(leg.command.starts_with("setbve scan")),
      command(is_scan ? leg.command : WithSeed(leg.command, leg.seed)),
      has_seed(NamesSeed(command)) {}

}  // namespace setbve::inline results
