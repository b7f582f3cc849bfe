#include "archive/kinds/shape.h"

#include <charconv>
#include <cmath>

#include "archive/kinds/tokens.h"
#include "suts/base/hash.h"

namespace setbve {
namespace {

constexpr size_t kLongFraction = 9;
constexpr size_t kLongestCounted = 24;  // Longer runs of digits are all alike.
constexpr size_t kOutlineParts = 6;

// Quick and weak, so the result is mixed once at the end.
void Fold(uint64_t& hash, uint64_t part) {
  hash = std::rotl(hash + part + 1, 23) * 0x9e3779b97f4a7c15;
}

uint64_t TextOf(const Token& token) {
  return token.text.size() == 1 ? token.text[0] : HashText(token.text);
}

uint64_t ExponentSign(const Token& token) {
  return token.exponent.empty() ? 0 : 1 + static_cast<int>(token.exponent[1] == '-');
}

}  // namespace

Shape ShapeOf(const Outcome& outcome) {
  const bool is_result = outcome.sort < Sort::kError;
  // A number and its text in a string are different behaviours.
  const auto sort = static_cast<uint64_t>(outcome.sort);
  uint64_t outline = is_result ? sort : HashText(outcome.Class());
  uint64_t coarse = sort;
  uint64_t lengths = 0;
  size_t parts = 0;
  Tokens tokens(outcome.text);
  for (Token token; tokens.Next(token);) {
    const bool is_number = token.kind == Token::Kind::kNumber;
    if (is_result && token.text != " " && ++parts <= kOutlineParts) {
      Fold(outline,
           token.kind == Token::Kind::kMark ? TextOf(token) : static_cast<uint64_t>(token.kind));
    }
    Fold(coarse, is_number ? 256 : TextOf(token));
    if (!is_number || !is_result) continue;
    Fold(coarse, 2 * ExponentSign(token) + static_cast<int>(token.negative));
    Fold(lengths, token.whole == "0" ? 0 : std::min(token.whole.size(), kLongestCounted));
    Fold(lengths, std::min(token.fraction.size(), kLongFraction));
    // Zero is a behaviour of its own, however it is written.
    Fold(lengths,
         token.whole == "0" && token.fraction.find_first_not_of('0') == std::string_view::npos ? 1
                                                                                               : 0);
  }
  // A lone digit is often a code, and then each is a behaviour.
  if (outcome.text.size() == 1) Fold(lengths, outcome.text[0]);
  return {Mix(outline), Mix(coarse), HashOf(coarse, lengths)};
}

Numbers NumbersIn(std::string_view text) {
  Numbers numbers;
  Tokens tokens(text);
  for (Token token; numbers.count < Numbers::kMost && tokens.Next(token);) {
    if (token.kind != Token::Kind::kNumber) continue;
    std::array<char, 64> plain{};
    const std::string_view kept = token.text.substr(0, plain.size());
    std::from_chars(plain.begin(), std::ranges::remove_copy(kept, plain.begin(), ',').out,
                    numbers.values[numbers.count++]);
  }
  return numbers;
}

std::vector<Part> PartsOf(const Outcome& outcome) {
  std::vector<Part> parts;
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
  Tokens tokens(text);
  for (Token token; tokens.Next(token);) {
    if (token.kind == Token::Kind::kWord) words.push_back(token.text);
  }
  return words;
}

uint64_t Reduce(std::string_view text, Omit omit) {
  uint64_t hash = 0;
  Tokens tokens(text);
  for (Token token; tokens.Next(token);) {
    if (omit.signs && token.text == "-") continue;
    if (token.negative && !omit.signs) Fold(hash, '-');
    token.text.remove_prefix(static_cast<size_t>(token.negative));
    const bool omitted = token.kind == Token::Kind::kNumber
                             ? omit.numbers
                             : token.kind == Token::Kind::kWord && omit.words;
    Fold(hash, omitted ? 256 + static_cast<uint64_t>(token.kind) : TextOf(token));
  }
  return Mix(hash);
}

bool HasLongFraction(std::string_view text) {
  Tokens tokens(text);
  for (Token token; tokens.Next(token);) {
    if (token.fraction.size() >= kLongFraction) return true;
  }
  return false;
}

}  // namespace setbve
