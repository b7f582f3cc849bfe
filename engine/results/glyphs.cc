#include "engine/results/glyphs.h"

#include <utf8.h>

#include <algorithm>
#include <clocale>
#include <cwchar>

#include "absl/strings/str_format.h"
#include "suts/base/text.h"

namespace setbve::inline results {
namespace {

// By the C library's tables, whatever the user's locale is. Negative if it cannot be printed.
int WidthOf(char32_t c) {
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const locale_t outer = uselocale(unicode);
  const int width = wcwidth(static_cast<wchar_t>(c));
  uselocale(outer);
  return width;
}

// Spaces and fillers, and the private ranges, which all have a width.
bool IsBlank(char32_t c) {
  constexpr std::u32string_view kBlanks =
      U"\u00a0\u00ad\u115f\u1680\u202f\u205f\u2800\u3000\u3164\uffa0";
  return kBlanks.find(c) != std::u32string_view::npos || (c >= 0x2000 && c <= 0x200a) ||
         (c >= 0xe000 && c <= 0xf8ff) || c >= 0xf0000;
}

std::u32string Decoded(std::string_view text) { return utf8::utf8to32(ValidUtf8(text)); }

}  // namespace

std::string Visible(std::string_view text, Escapes escapes) {
  std::string out;
  for (const char32_t c : Decoded(text)) {
    if (WidthOf(c) > 0 && !IsBlank(c)) {
      utf8::append(c, out);
    } else if (c > 0xffff && escapes == Escapes::kSource) {
      absl::StrAppendFormat(&out, "\\U%08x", uint32_t{c});
    } else {
      for (const char16_t unit : utf8::utf8to16(utf8::utf32to8(std::u32string(1, c)))) {
        absl::StrAppendFormat(&out, "\\u%04x", int{unit});
      }
    }
  }
  return out;
}

size_t Columns(std::string_view text) {
  size_t columns = 0;
  for (const char32_t c : Decoded(text)) columns += std::abs(WidthOf(c));
  return columns;
}

}  // namespace setbve::inline results
