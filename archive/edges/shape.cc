#include "archive/edges/shape.h"

#include <charconv>
#include <cmath>

#include "archive/edges/lexemes.h"
#include "suts/base/hash.h"

namespace setbve::inline edges {
namespace {

constexpr size_t kLongFraction = 9;
constexpr size_t kLongestCounted = 24;  // Longer runs of digits are all alike.
constexpr size_t kOutlineParts = 6;

// Quick and weak, so the result is mixed once at the end.
void Fold(uint64_t& hash, uint64_t part) {
  hash = std::rotl(hash + part + 1, 23) * 0x9e3779b97f4a7c15;
}

uint64_t TextOf(const Lexeme& lexeme) {
  return lexeme.text.size() == 1 ? lexeme.text[0] : HashText(lexeme.text);
}

uint64_t ExponentSign(const Lexeme& lexeme) {
  return lexeme.exponent.empty() ? 0 : 1 + static_cast<int>(lexeme.exponent[1] == '-');
}

double ValueOf(const Lexeme& number) {
  // Most are short. Their digits and their power of ten are then exact, and so is the quotient.
  if (number.text.size() <= 15 && number.exponent.empty()) {
    int64_t digits = 0;
    for (const char c : number.text) digits = IsDigit(c) ? 10 * digits + (c - '0') : digits;
    return static_cast<double>(digits) / ToDouble(kPowersOfTen[number.fraction.size()]) *
           (number.negative ? -1.0 : 1.0);
  }
  std::array<char, 64> plain{};
  const std::string_view kept = number.text.substr(0, plain.size());
  double value = 0;
  std::from_chars(plain.begin(), std::ranges::remove_copy(kept, plain.begin(), ',').out, value);
  return value;
}

}  // namespace

[[gnu::flatten]] Shape ShapeOf(const Outcome& outcome) {
  const bool is_result = outcome.sort < Sort::kError;
  // A number and its text in a string are different behaviours.
  const auto sort = static_cast<uint64_t>(outcome.sort);
  uint64_t outline = is_result ? sort : HashText(outcome.Class());
  uint64_t coarse = sort;
  uint64_t lengths = 0;
  size_t parts = 0;
  size_t numbers = 0;
  Lexemes lexemes(outcome.text);
  for (Lexeme lexeme; lexemes.Next(lexeme);) {
    const bool is_number = lexeme.kind == Lexeme::Kind::kNumber;
    if (is_result && lexeme.text != " " && ++parts <= kOutlineParts) {
      Fold(outline, lexeme.kind == Lexeme::Kind::kMark ? TextOf(lexeme)
                                                       : static_cast<uint64_t>(lexeme.kind));
    }
    Fold(coarse, is_number ? 256 : TextOf(lexeme));
    if (!is_number || !is_result) continue;
    ++numbers;
    Fold(coarse, 2 * ExponentSign(lexeme) + static_cast<int>(lexeme.negative));
    Fold(lengths, lexeme.whole == "0" ? 0 : std::min(lexeme.whole.size(), kLongestCounted));
    Fold(lengths, std::min(lexeme.fraction.size(), kLongFraction));
    // Zero is a behaviour of its own, however it is written.
    Fold(lengths,
         lexeme.whole == "0" && lexeme.fraction.find_first_not_of('0') == std::string_view::npos
             ? 1
             : 0);
  }
  // A lone digit is often a code, and then each is a behaviour.
  if (outcome.text.size() == 1) Fold(lengths, outcome.text[0]);
  return {.outline = Mix(outline),
          .coarse = Mix(coarse),
          .fine = HashOf(coarse, lengths),
          .has_several_numbers = numbers > 1};
}

[[gnu::flatten]] Numbers NumbersIn(std::string_view text) {
  Numbers numbers;
  Lexemes lexemes(text);
  for (Lexeme lexeme; numbers.count < Numbers::kMost && lexemes.Next(lexeme);) {
    if (lexeme.kind != Lexeme::Kind::kNumber) continue;
    numbers.values[numbers.count++] = ValueOf(lexeme);
  }
  return numbers;
}

absl::InlinedVector<Part, Numbers::kMost> PartsOf(const Outcome& outcome) {
  absl::InlinedVector<Part, Numbers::kMost> parts;
  if (outcome.sort != Sort::kString && outcome.sort != Sort::kOther) return parts;
  const Numbers numbers = NumbersIn(outcome.text);
  if (numbers.count < 2) return parts;
  const uint64_t wording = Reduce(outcome.text, {.numbers = true, .signs = true});
  for (size_t i = outcome.sort == Sort::kString ? 1 : 0; i < numbers.count; ++i) {
    const double size = std::min<double>(std::abs(numbers.values[i]), Part::kLarge);
    if (size == std::floor(size)) parts.push_back({HashOf(wording, i), static_cast<int>(size)});
  }
  return parts;
}

std::vector<std::string_view> WordsIn(std::string_view text) {
  std::vector<std::string_view> words;
  Lexemes lexemes(text);
  for (Lexeme lexeme; lexemes.Next(lexeme);) {
    if (lexeme.kind == Lexeme::Kind::kWord) words.push_back(lexeme.text);
  }
  return words;
}

[[gnu::flatten]] uint64_t Reduce(std::string_view text, Omit omit) {
  uint64_t hash = 0;
  Lexemes lexemes(text);
  for (Lexeme lexeme; lexemes.Next(lexeme);) {
    if (omit.signs && lexeme.text == "-") continue;
    if (lexeme.negative && !omit.signs) Fold(hash, '-');
    lexeme.text.remove_prefix(static_cast<size_t>(lexeme.negative));
    const bool omitted = lexeme.kind == Lexeme::Kind::kNumber
                             ? omit.numbers
                             : lexeme.kind == Lexeme::Kind::kWord && omit.words;
    Fold(hash, omitted ? 256 + static_cast<uint64_t>(lexeme.kind) : TextOf(lexeme));
  }
  return Mix(hash);
}

bool HasLongFraction(std::string_view text) {
  Lexemes lexemes(text);
  for (Lexeme lexeme; lexemes.Next(lexeme);) {
    if (lexeme.fraction.size() >= kLongFraction) return true;
  }
  return false;
}

}  // namespace setbve::inline edges
