#include "absl/strings/str_replace.h"
#include "engine/ci/verdicts.h"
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

void WriteTestCase(const Verdict& verdict, std::ostream& out) {
  out << absl::StrFormat(R"(    <testcase classname="%s" name="%s" file="%s")", Xml(verdict.source),
                         Xml(verdict.subject), Xml(verdict.source));
  if (verdict.line > 0) out << absl::StrFormat(R"( line="%d")", verdict.line);
  out << absl::StrFormat(" time=\"%.3f\">\n", verdict.seconds);
  if (!verdict.why_skipped.empty()) {
    out << absl::StrFormat("      <skipped message=\"%s\"/>\n", Xml(verdict.why_skipped));
  } else if (verdict.fails) {
    out << absl::StrFormat("      <failure message=\"%s\">%s</failure>\n", Xml(verdict.finding),
                           XmlLines(verdict.details));
  } else if (!verdict.details.empty()) {
    out << "      <system-out>" << XmlLines(verdict.details) << "</system-out>\n";
  }
  out << "    </testcase>\n";
}

}  // namespace

void WriteJUnit(const Verdicts& verdicts, std::ostream& out) {
  size_t failures = 0;
  size_t skipped = 0;
  double seconds = 0;
  for (const Verdict& verdict : verdicts.functions) {
    failures += verdict.fails;
    skipped += !verdict.why_skipped.empty();
    seconds += verdict.seconds;
  }
  const std::string counts = absl::StrFormat(
      R"(name="setbve %s" tests="%d" failures="%d" errors="0" skipped="%d" time="%.3f")",
      verdicts.command, verdicts.functions.size(), failures, skipped, seconds);
  out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      << "<testsuites " << counts << ">\n  <testsuite " << counts << ">\n";
  for (const Verdict& verdict : verdicts.functions) WriteTestCase(verdict, out);
  out << "  </testsuite>\n</testsuites>\n";
}

}  // namespace setbve::ci
