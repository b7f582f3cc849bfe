#pragma once

#include "archive/run_info.h"
#include "engine/results/pair_json.h"

namespace setbve::inline results {

enum class Page { kDiff, kLive, kReport, kScaling, kScan };

// One HTML file with its styles, scripts and `data` inside. Its policy lets no other script run,
// and loads nothing from elsewhere. Pages that come in hundreds may instead share
// the library that draws them, from a file beside them.
std::string RenderPage(Page page, const Json& data, bool shares_library = false);

inline constexpr std::string_view kLibraryFile = "d3.js";
std::string_view PageLibrary();

// The growth curve, as the pages draw it.
Json CurveJson(const std::vector<CurvePoint>& curve);

// Each value as the subject's language writes it.
Json LiteralsJson(const RunInfo& info, Input input);

// As in a summary. Each pair also has such literals, the parts of the one that is edited, and
// whether its outcomes are strings.
Json PageKindsJson(const RunInfo& info, const Archive& archive, size_t top);

}  // namespace setbve::inline results
