#include "archive/edges/oddity.h"

#include <charconv>

#include "archive/edges/lexemes.h"
#include "suts/base/text.h"

namespace setbve::inline edges {
namespace {

constexpr size_t kFewestNines = 3;
constexpr std::string_view kReplacementCharacter = "\ufffd";

bool IsWholeUtf8(std::string_view text) {
  for (size_t length = 0; !text.empty(); text.remove_prefix(length)) {
    length = absl::ascii_isascii(text[0]) ? 1 : CharacterLength(text);
    if (length == 0) return false;
  }
  return true;
}

// Whether the surrogates that are written as \uD83D and the like pair up.
bool AreEscapesPaired(std::string_view text) {
  bool is_open = false;
  size_t end = 0;
  for (size_t at = text.find("\\u"); at != std::string_view::npos; at = text.find("\\u", at + 2)) {
    const std::string_view digits = text.substr(at + 2, 4);
    unsigned unit = 0;
    std::from_chars(digits.begin(), digits.end(), unit, 16);
    if (is_open != (unit >> 10 == 0xdc00 >> 10) || (is_open && at != end)) return false;
    is_open = unit >> 10 == 0xd800 >> 10;
    end = at + 6;
  }
  return !is_open;
}

bool HasHalfCharacter(std::string_view text, const InputTexts& given) {
  const auto is_ascii = [](std::string_view each) {
    return std::ranges::all_of(each, absl::ascii_isascii);
  };
  const auto is_clean = [](std::string_view each) {
    return IsWholeUtf8(each) && each.find(kReplacementCharacter) == std::string_view::npos &&
           AreEscapesPaired(each);
  };
  return !std::ranges::all_of(given, is_ascii) && !is_clean(text) &&
         std::ranges::all_of(given, is_clean) && text.find(kCutMark) == std::string_view::npos;
}

std::optional<Value> WholeNumber(const Lexeme& lexeme) {
  Value number = 0;
  const auto [end, error] = std::from_chars(lexeme.text.begin(), lexeme.text.end(), number);
  return error == std::errc() && end == lexeme.text.end() ? std::optional(number) : std::nullopt;
}

// Powers of ten up to 10^31 are no multiples of 2^32, so to drop digits cannot look like this.
bool IsWrapOf(const Lexeme& result, std::string_view given) {
  const std::optional<Value> low_bits = WholeNumber(result);
  // A small result may match by chance.
  const int bits = BitLength(Magnitude(low_bits.value_or(0)));
  if (bits <= 16 || bits > 32) return false;
  Lexemes lexemes(given);
  for (Lexeme lexeme; lexemes.Next(lexeme);) {
    const std::optional<Value> number =
        lexeme.whole.size() >= 10 && lexeme.whole.size() <= 30 ? WholeNumber(lexeme) : std::nullopt;
    if (number && Magnitude(*number) != Magnitude(*low_bits) &&
        static_cast<uint32_t>(*number) == static_cast<uint32_t>(*low_bits)) {
      return true;
    }
  }
  return false;
}

// A number, perhaps with a unit.
std::optional<Lexeme> SoleNumber(std::string_view text) {
  std::optional<Lexeme> number;
  Lexemes lexemes(text);
  for (Lexeme lexeme; lexemes.Next(lexeme);) {
    if (lexeme.kind != Lexeme::Kind::kNumber) continue;
    if (number) return std::nullopt;
    number = lexeme;
  }
  return number;
}

}  // namespace

Oddity OddityOf(const Outcome& outcome, const InputTexts& given) {
  if (outcome.IsError() || given.empty()) return Oddity::kNone;
  if (HasHalfCharacter(outcome.text, given)) return Oddity::kHalfCharacter;
  const std::optional<Lexeme> number = SoleNumber(outcome.text);
  if (!number) return Oddity::kNone;
  if (std::ranges::any_of(given, [&](std::string_view text) { return IsWrapOf(*number, text); })) {
    return Oddity::kWrapped;
  }
  const std::string_view text = given.front();
  if (given.size() > 1 || text.empty()) return Oddity::kNone;
  if (text[0] == '-' && outcome.text.find('-') == std::string_view::npos &&
      std::ranges::any_of(text, IsDigit) &&
      number->text.find_first_of("123456789") != std::string_view::npos) {
    return Oddity::kLostSign;
  }
  const bool is_bare = text.find_first_not_of("+-.") == std::string_view::npos;
  return is_bare && number->text == outcome.text ? Oddity::kMadeUpNumber : Oddity::kNone;
}

bool DiffersAfterNines(const InputTexts& first, const InputTexts& second) {
  const auto [a, b] = std::ranges::mismatch(first, second);
  if (a == first.end() || b == second.end()) return false;
  const size_t at = std::ranges::mismatch(*a, *b).in1 - a->begin();
  const size_t mark = b->substr(0, at).find_last_not_of('9');
  return at < b->size() && IsDigit((*b)[at]) && mark != std::string_view::npos &&
         ((*b)[mark] == '.' || (*b)[mark] == ',') && at - mark > kFewestNines;
}

}  // namespace setbve::inline edges
