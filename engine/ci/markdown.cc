// A subject's text stands only in code spans and code blocks, where no dialect of Markdown sees
// markup, mentions or links. There are no tables, since a pipe ends a cell even there.
#include <sstream>

#include "engine/ci/sheet.h"
#include "engine/scan/answer.h"
#include "suts/base/text.h"

namespace setbve::ci {
namespace {

// A comment on GitHub holds 65,536 characters.
constexpr size_t kMostMarkdownBytes = 60'000;
constexpr size_t kLastLineBytes = 100;
constexpr size_t kMostBlockBytes = 10'000;

// More backticks than `text` has in a row.
std::string Fence(std::string_view text, size_t least) {
  std::string fence(least, '`');
  while (text.find(fence) != std::string_view::npos) fence += '`';
  return fence;
}

std::string CodeSpan(std::string_view text) {
  const std::string line = Printable(text, 500);
  const std::string fence = Fence(line, 1);
  const std::string gap = fence.size() > 1 ? " " : "";
  return fence + gap + line + gap + fence;
}

std::string CodeBlock(std::string_view text) {
  std::string block;
  for (const std::string_view line : Split(Trim(text), '\n')) {
    if (block.size() > kMostBlockBytes) {
      block += "…\n";
      break;
    }
    block += Printable(line, 500) + '\n';
  }
  const std::string fence = Fence(block, 3);
  return fence + "text\n" + block + fence + '\n';
}

}  // namespace

void WriteMarkdown(const Sheet& sheet, std::ostream& out) {
  std::string page =
      "## setbve " + sheet.command + ": " + sheet.verdict + "\n\n" + sheet.totals + '\n';
  if (!sheet.changes.empty()) page += '\n' + CodeBlock(sheet.changes);
  size_t left_out = 0;
  const auto section = [&](std::string heading, auto belongs, auto write) {
    for (const Entry& entry : sheet.functions) {
      if (!belongs(entry)) continue;
      const std::string text = write(entry);
      if (page.size() + heading.size() + text.size() + kLastLineBytes > kMostMarkdownBytes) {
        ++left_out;
      } else {
        page += std::exchange(heading, "") + text;
      }
    }
  };
  for (const bool fails : {true, false}) {
    section(
        "", [&](const Entry& each) { return !each.finding.empty() && each.fails == fails; },
        [](const Entry& each) {
          return "\n### " + CodeSpan(each.subject) + ": " + each.finding + "\n\n" +
                 CodeBlock(each.details);
        });
  }
  section(
      "\n### Nothing found\n\n",
      [](const Entry& each) { return each.finding.empty() && each.why_skipped.empty(); },
      [](const Entry& each) { return "- " + CodeSpan(each.subject) + '\n'; });
  std::map<std::string, std::vector<std::string>> skipped;
  for (const Entry& entry : sheet.functions) {
    if (!entry.why_skipped.empty()) skipped[entry.why_skipped].push_back(entry.subject);
  }
  std::ostringstream reasons;
  scan::PrintByReason("Skipped", skipped, reasons);
  if (const std::string text = '\n' + CodeBlock(reasons.str());
      !skipped.empty() && page.size() + text.size() + kLastLineBytes <= kMostMarkdownBytes) {
    page += text;
  }
  out << page;
  if (left_out > 0) out << "\nThere is no room here for " << Counted(left_out, "function") << ".\n";
}

}  // namespace setbve::ci
