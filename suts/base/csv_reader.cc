#include "suts/base/csv_reader.h"

#include <csv.h>
#include <iconv.h>

#include "absl/strings/str_replace.h"
#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve::inline base {
namespace {

// Without a byte-order mark, UTF-16 still shows by the zero half of its first character.
const char* WideEncodingOf(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xff\xfe") || bytes[1] == 0) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || bytes[0] == 0) return "UTF-16BE";
  return nullptr;
}

// With the quoted cells emptied, which may span lines. A quote opens one only at its start.
std::string Unquoted(std::string_view text, std::string_view separators) {
  std::string rest;
  bool inside = false;
  for (const char c : text) {
    const char last = rest.empty() ? '\n' : rest.back();
    const bool may_open = last == '\n' || last == '"' || last == ' ' ||
                          separators.find(last) != std::string_view::npos;
    if (c == '"') inside = !inside && may_open;
    if (!inside) rest += c;
  }
  return rest;
}

// The one that most lines have outside quotes. A comma loses a tie, since it may be a decimal one.
char SeparatorOf(std::string_view text) {
  if (text.starts_with("sep=") && text.size() > 4 && text[4] != '\n') return text[4];
  constexpr std::string_view kCandidates = ";\t|,";
  std::array<size_t, kCandidates.size()> lines{};
  const std::string start = Unquoted(text.substr(0, 1 << 16), kCandidates);
  for (const std::string_view line : Split(start, '\n')) {
    for (size_t i = 0; i < lines.size(); ++i) {
      lines[i] += static_cast<size_t>(Trim(line).find(kCandidates[i]) != std::string_view::npos);
    }
  }
  const auto* const most = std::ranges::max_element(lines);
  return *most == 0 ? ',' : kCandidates[most - lines.begin()];
}

struct Builder {
  static void OnCell(void* data, size_t size, void* self) {
    static_cast<Builder*>(self)->row.cells.emplace_back(static_cast<const char*>(data), size);
  }

  static void OnRowEnd(int /*terminator*/, void* self) {
    auto& [row, rows] = *static_cast<Builder*>(self);
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (!row.cells.empty()) rows.push_back(row);
    row = {row.number + 1};
  }

  CsvRow row = {1};
  std::vector<CsvRow> rows;
};

}  // namespace

std::string DecodeText(std::string bytes) {
  if (const char* const encoding = WideEncodingOf(bytes); encoding != nullptr) {
    std::string text(2 * bytes.size(), '\0');
    char* in = bytes.data();
    char* out = text.data();
    size_t in_left = bytes.size();
    size_t out_left = text.size();
    iconv_t converter = iconv_open("UTF-8", encoding);
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
    if (in_left > 0) throw UsageError("it is not sound UTF-16; save it in UTF-8");
    bytes.assign(text.data(), out);
  }
  if (bytes.find('\0') != std::string::npos) throw UsageError("it is not text; save it in UTF-8");
  return absl::StrReplaceAll(
      bytes, {{"\xef\xbb\xbf", ""}, {"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}, {"\x1a", ""}});
}

CsvTable ParseCsv(std::string bytes) {
  const std::string text = DecodeText(std::move(bytes));
  return SplitCsv(text, SeparatorOf(text));
}

CsvTable SplitCsv(std::string_view text, char separator) {
  Builder builder;
  csv_parser parser{};
  csv_init(&parser, CSV_REPALL_NL);
  csv_set_delim(&parser, separator);
  csv_parse(&parser, text.data(), text.size(), Builder::OnCell, Builder::OnRowEnd, &builder);
  csv_fini(&parser, Builder::OnCell, Builder::OnRowEnd, &builder);
  csv_free(&parser);
  return {separator, std::move(builder.rows)};
}

}  // namespace setbve::inline base
