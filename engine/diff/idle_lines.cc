#include "engine/diff/idle_lines.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "suts/base/text.h"

namespace setbve::inline diff {
namespace {

struct TopLevelItem {
  std::string_view name;
  uint32_t first_line = 1;
  uint32_t end_line = 1;
  bool may_run = false;
  std::vector<std::string_view> mentions;
};

bool IsInName(char c) { return absl::ascii_isalnum(c) || c == '_' || !absl::ascii_isascii(c); }

void AddNamesIn(std::string_view text, std::vector<std::string_view>& names) {
  for (const auto* at = text.begin(); at != text.end();) {
    const auto* const start = std::find_if(at, text.end(), IsInName);
    at = std::find_if_not(start, text.end(), IsInName);
    if (at != start) names.emplace_back(start, at);
  }
}

// The start of a line, up to the name that it defines. Empty if it starts no definition.
std::string_view HeadOf(std::string_view line) {
  const size_t end = line.find_first_of("(={");
  if (line.empty() || !IsInName(line[0]) ||
      (end == std::string_view::npos && !line.starts_with("class "))) {
    return "";
  }
  return line.substr(0, std::min({end, line.find(": "), line.find(" extends ")}));
}

std::vector<TopLevelItem> DefinitionsIn(std::string_view source,
                                        const std::set<uint32_t>& lines_run) {
  std::vector<TopLevelItem> definitions = {{.may_run = true}};
  uint32_t number = 0;
  bool is_decorated = false;  // It may then be called through a table, and never by its name.
  for (std::string_view line : Split(source, '\n')) {
    ++number;
    if (const std::string_view head = HeadOf(line); !head.empty()) {
      std::vector<std::string_view> names;
      AddNamesIn(head, names);
      const bool has_no_name = std::ranges::count(names, "operator") > 0;
      definitions.push_back(
          {names.back(), number, number, std::exchange(is_decorated, false) || has_no_name});
      line.remove_prefix(head.size());
    }
    is_decorated |= line.starts_with('@');
    definitions.back().end_line = number + 1;
    definitions.back().may_run |= lines_run.contains(number);
    AddNamesIn(line, definitions.back().mentions);
  }
  return definitions;
}

}  // namespace

IdleLines::IdleLines(std::string_view source, const std::string& function,
                     const std::set<uint32_t>& lines_run) {
  std::vector<TopLevelItem> left = DefinitionsIn(source, lines_run);
  if (std::ranges::count(left, function, &TopLevelItem::name) == 0) return;
  idle_.resize(left.back().end_line);
  std::set<std::string_view> mentioned = {function};
  const auto absorb = [&](const TopLevelItem& definition) {
    if (!definition.may_run && !mentioned.contains(definition.name)) return false;
    mentioned.insert(definition.mentions.begin(), definition.mentions.end());
    return true;
  };
  while (std::erase_if(left, absorb) > 0) {
  }
  for (const TopLevelItem& definition : left) {
    std::fill(idle_.begin() + definition.first_line, idle_.begin() + definition.end_line, true);
  }
}

}  // namespace setbve::inline diff
