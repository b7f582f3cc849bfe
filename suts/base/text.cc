#include "suts/base/text.h"

#include <utf8.h>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"

namespace setbve::inline base {
namespace {

// Debian's Abseil has a string_view of its own.
absl::string_view ToAbseil(std::string_view text) { return {text.data(), text.size()}; }
std::string_view FromAbseil(absl::string_view text) { return {text.data(), text.size()}; }

std::vector<std::string_view> AllParts(const auto& splitter) {
  std::vector<std::string_view> parts;
  for (const absl::string_view part : splitter) parts.push_back(FromAbseil(part));
  return parts;
}

void AppendEscaped(std::string& out, std::string_view bytes) {
  for (const char byte : bytes) {
    switch (byte) {
      case '\n':
        out += "\\n";
        break;
      case '\r':
        out += "\\r";
        break;
      case '\t':
        out += "\\t";
        break;
      default:
        absl::StrAppendFormat(&out, "\\x%02x", static_cast<unsigned char>(byte));
    }
  }
}

// C0 and C1 controls, line separators, and the marks that reorder text or take no room in it.
bool IsControl(std::string_view character) {
  return character < " " || character == "\x7f" || character == "\xd8\x9c" ||
         character == "\xef\xbb\xbf" ||
         (character >= "\xe2\x80\x8b" && character <= "\xe2\x80\x8f") ||
         (character >= "\xc2\x80" && character <= "\xc2\x9f") ||
         (character >= "\xe2\x80\xa8" && character < "\xe2\x80\xaf") ||
         (character >= "\xe2\x81\xa0" && character <= "\xe2\x81\xa9");
}

std::string Escape(std::string_view text, bool controls, size_t limit) {
  std::string out;
  for (size_t shown = 0; !text.empty(); ++shown) {
    if (shown == limit) return out + "…";
    const size_t length = CharacterLength(text);
    const std::string_view character = text.substr(0, std::max<size_t>(length, 1));
    if (length == 0 || (controls && IsControl(character))) {
      AppendEscaped(out, character);
    } else {
      out += character;
    }
    text.remove_prefix(character.size());
  }
  return out;
}

}  // namespace

std::string_view Trim(std::string_view text) {
  return FromAbseil(absl::StripAsciiWhitespace(ToAbseil(text)));
}

std::vector<std::string_view> Split(std::string_view text, char separator) {
  if (text.empty()) return {text};  // Abseil gives no part at all for a null view.
  return AllParts(absl::StrSplit(ToAbseil(text), separator));
}

std::vector<std::string_view> Words(std::string_view text) {
  return AllParts(absl::StrSplit(ToAbseil(text), absl::ByAnyChar(" \t\r\n"), absl::SkipEmpty()));
}

size_t CharacterLength(std::string_view text) {
  const std::string_view start = text.substr(0, 4);
  const char* next = start.begin();
  if (utf8::find_invalid(start.begin(), start.end()) == next) return 0;
  utf8::unchecked::next(next);
  return next - start.begin();
}

std::string ValidUtf8(std::string_view text) { return Escape(text, false, std::string_view::npos); }

std::string Printable(std::string_view text, size_t limit) { return Escape(text, true, limit); }

std::string Quoted(std::string_view text) { return "'" + Printable(text, 200) + "'"; }

std::string WithCommas(uint64_t count) {
  std::string text = std::to_string(count);
  for (auto at = std::ssize(text) - 3; at > 0; at -= 3) text.insert(at, 1, ',');
  return text;
}

}  // namespace setbve::inline base
