#include "absl/strings/str_replace.h"
#include "engine/ci/sheet.h"
#include "suts/base/text.h"

namespace setbve::ci {
namespace {

// One line. XML cannot hold most control characters, U+FFFE or U+FFFF, even as references.
std::string Xml(std::string_view text) {
  return absl::StrReplaceAll(Printable(text), {{"&", "&amp;"},
                                               {"<", "&lt;"},
                                               {">", "&gt;"},
                                               {"\"", "&quot;"},
                                               {"\xef\xbf\xbe", "\\ufffe"},
                                               {"\xef\xbf\xbf", "\\uffff"}});
}

std::string XmlLines(std::string_view text) {
  std::string lines;
  for (const std::string_view line : Split(Trim(text), '\n')) lines += Xml(line) + '\n';
  return lines;
}

void WriteTestCase(const Entry& entry, std::ostream& out) {
  out << absl::StrFormat(R"(    <testcase classname="%s" name="%s" file="%s")", Xml(entry.source),
                         Xml(entry.subject), Xml(entry.source));
  if (entry.line > 0) out << absl::StrFormat(R"( line="%d")", entry.line);
  out << absl::StrFormat(" time=\"%.3f\">\n", entry.seconds);
  if (!entry.why_skipped.empty()) {
    out << absl::StrFormat("      <skipped message=\"%s\"/>\n", Xml(entry.why_skipped));
  } else if (entry.fails) {
    out << absl::StrFormat("      <failure message=\"%s\">%s</failure>\n", Xml(entry.finding),
                           XmlLines(entry.details));
  } else if (!entry.details.empty()) {
    out << "      <system-out>" << XmlLines(entry.details) << "</system-out>\n";
  }
  out << "    </testcase>\n";
}

Entry EntryOfWhole(const Sheet& sheet) {
  Entry entry = {.subject = "verdict: " + sheet.verdict,
                 .source = "setbve " + sheet.command,
                 .finding = sheet.totals,
                 .details = sheet.changes + sheet.totals,
                 .fails = sheet.IsIncomplete() && sheet.fails_if_incomplete};
  if (sheet.IsIncomplete() && !entry.fails) entry.why_skipped = sheet.totals;
  return entry;
}

}  // namespace

void WriteJUnit(const Sheet& sheet, std::ostream& out) {
  std::vector<Entry> entries = sheet.functions;
  // Jenkins refuses a file with no case at all.
  if (sheet.IsIncomplete() || entries.empty()) entries.push_back(EntryOfWhole(sheet));
  size_t failures = 0;
  size_t skipped = 0;
  double seconds = 0;
  for (const Entry& entry : entries) {
    failures += entry.fails;
    skipped += !entry.why_skipped.empty();
    seconds += entry.seconds;
  }
  const std::string counts = absl::StrFormat(
      R"(name="setbve %s" tests="%d" failures="%d" errors="0" skipped="%d" time="%.3f")",
      sheet.command, entries.size(), failures, skipped, seconds);
  out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      << "<testsuites " << counts << ">\n  <testsuite " << counts << ">\n"
      << R"(    <properties><property name="verdict" value=")" << sheet.verdict
      << "\"/></properties>\n";
  for (const Entry& entry : entries) WriteTestCase(entry, out);
  if (!sheet.changes.empty()) {
    out << "    <system-out>" << XmlLines(sheet.changes) << "</system-out>\n";
  }
  out << "  </testsuite>\n</testsuites>\n";
}

}  // namespace setbve::ci
