#include "engine/results/page.h"

#include "absl/strings/str_replace.h"
#include "engine/results/summary.h"

namespace setbve::embedded {

std::string_view D3();
std::string_view Style();
std::string_view ChartsScript();
std::string_view CommonScript();
std::string_view CourseScript();
std::string_view DiffScript();
std::string_view DifferenceScript();
std::string_view DrawingScript();
std::string_view FollowScript();
std::string_view LinksScript();
std::string_view LiveScript();
std::string_view NumbersScript();
std::string_view OutcomesScript();
std::string_view ProjectScript();
std::string_view ProjectDiffScript();
std::string_view ReportScript();
std::string_view ScalingScript();
std::string_view ScanScript();
std::string_view SourceScript();
std::string_view SpaceScript();

}  // namespace setbve::embedded

namespace setbve::inline results {

namespace {

using Script = std::string_view (*)();

// In order. The last one draws the page.
std::vector<Script> OwnScripts(Page page) {
  namespace e = embedded;
  switch (page) {
    case Page::kDiff:
      return {e::CourseScript, e::DifferenceScript, e::DiffScript};
    case Page::kLive:
      return {e::CourseScript, e::DifferenceScript, e::FollowScript, e::LiveScript};
    case Page::kReport:
      return {e::LinksScript, e::SpaceScript, e::DrawingScript, e::SourceScript, e::ReportScript};
    case Page::kScaling:
      return {e::ScalingScript};
    case Page::kScan:
      return {e::CourseScript, e::DifferenceScript,  e::FollowScript,
              e::ScanScript,   e::ProjectDiffScript, e::ProjectScript};
  }
  return {};
}

std::string Concatenated(const std::vector<Script>& scripts) {
  std::string text;
  for (const Script script : scripts) text += script();
  return text;
}

}  // namespace

std::string_view PageLibrary() { return embedded::D3(); }

std::string RenderPage(Page page, const Json& data, bool shares_library) {
  const std::string shared = Concatenated({embedded::CommonScript, embedded::NumbersScript,
                                           embedded::OutcomesScript, embedded::ChartsScript});
  const std::string library = shares_library ? absl::StrFormat(R"( src="%s">)", kLibraryFile)
                                             : ">" + std::string(PageLibrary());
  // With no "<" in the data, no text of a subject's can end its element.
  const std::string json = absl::StrReplaceAll(Dump(data), {{"<", "\\u003c"}});
  return absl::StrFormat(R"(<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; connect-src 'self'; img-src data:; style-src 'unsafe-inline'; script-src 'nonce-setbve'">
<link rel="icon" href="data:,">
<title>setbve</title>
<style>%s</style>
<main></main>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="data">%s</script>
<script nonce="setbve"%s</script>
<script nonce="setbve">%s</script>
<script nonce="setbve">%s</script>
</html>
)",
                         embedded::Style(), json, library, shared, Concatenated(OwnScripts(page)));
}

Json LiteralsJson(const RunInfo& info, Input input) {
  Json texts = Json::array();
  for (size_t i = 0; i < input.size(); ++i) {
    texts.push_back(PrintLiteral(info, i, input[i]));
  }
  return texts;
}

Json PageKindsJson(const RunInfo& info, const Archive& archive, size_t top) {
  return KindsJson(info, archive, top, [&](const Pair& pair, Json& json) {
    json["string1"] = pair.outcomes[0].sort == Sort::kString;
    json["string2"] = pair.outcomes[1].sort == Sort::kString;
    for (size_t i = 0; i < pair.arity(); ++i) {
      const std::array literals = MarkLiterals(info, pair, i);
      for (const size_t side : {0, 1}) {
        const std::string number = std::to_string(side + 1);
        const Marked& literal = literals[side];
        json["args" + number].push_back(literal.Whole());
        if (IsStructured(info.identity.signature[i].type) && pair.Moving() == i) {
          json["edit" + number] = {literal.before, literal.edit, literal.after};
        }
      }
    }
  });
}

Json CurveJson(const std::vector<CurvePoint>& curve) {
  Json points = Json::array();
  for (const CurvePoint& point : curve) {
    points.push_back(
        {{"seconds", point.seconds}, {"cells", point.cells}, {"phase", kPhaseNames[point.phase]}});
  }
  return points;
}

}  // namespace setbve::inline results
