#include "archive/kinds/shape.h"

#include <charconv>
#include <cmath>

#include "absl/strings/ascii.h"
#include "suts/base/hash.h"

namespace setbve {
namespace {

constexpr size_t kLongFraction = 9;
constexpr size_t kLongestCounted = 24;  // Longer runs of digits are all alike.
constexpr size_t kOutlineParts = 6;
constexpr size_t kMostTokens = 96;

bool IsDigit(char c) { return c >= '0' && c <= '9'; }
bool IsLetter(char c) { return absl::ascii_isalpha(c) || !absl::ascii_isascii(c); }

struct Token {
  enum class Kind { kNumber, kWord, kMark };

  Kind kind = Kind::kMark;
  std::string_view text;
  // For a number, such as -1,234.50e+07:
  bool negative = false;
  std::string_view whole;
  std::string_view fraction;
  std::string_view exponent;
};

class Tokens {
 public:
  // Stops well short of where a long text is cut, since that is no behaviour of the subject's.
  explicit Tokens(std::string_view text) : text_(text.substr(0, kMaxTextBytes / 2)) {}

  bool Next(Token& token) {
    if (at_ == text_.size() || ++count_ > kMostTokens) return false;
    const size_t start = at_;
    // A hyphen after a digit or a letter joins, as in a date.
    const bool negative =
        Peek(0) == '-' && IsDigit(Peek(1)) && (at_ == 0 || !absl::ascii_isalnum(text_[at_ - 1]));
    token = {.negative = negative};
    if (negative || IsDigit(Peek(0))) {
      at_ += static_cast<size_t>(negative);
      TakeNumber(token);
    } else if (IsLetter(text_[at_++])) {
      token.kind = Token::Kind::kWord;
      while (IsLetter(Peek(0))) ++at_;
    }
    token.text = Since(start);
    return true;
  }

 private:
  char Peek(size_t ahead) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }
  std::string_view Since(size_t start) const { return text_.substr(start, at_ - start); }

  std::string_view TakeDigits(size_t skipped) {
    const size_t start = at_ += skipped;
    while (IsDigit(Peek(0))) ++at_;
    return Since(start);
  }

  void TakeNumber(Token& token) {
    token.kind = Token::Kind::kNumber;
    const size_t start = at_;
    TakeDigits(0);
    while (Peek(0) == ',' && IsDigit(Peek(1)) && IsDigit(Peek(2)) && IsDigit(Peek(3)) &&
           !IsDigit(Peek(4))) {
      TakeDigits(1);
    }
    token.whole = Since(start);
    if (Peek(0) == '.' && IsDigit(Peek(1))) token.fraction = TakeDigits(1);
    const auto has_sign = static_cast<size_t>(Peek(1) == '+' || Peek(1) == '-');
    if ((Peek(0) | ' ') == 'e' && IsDigit(Peek(1 + has_sign))) {
      const size_t exponent = at_;
      TakeDigits(1 + has_sign);
      token.exponent = Since(exponent);
    }
  }

  std::string_view text_;
  size_t at_ = 0;
  size_t count_ = 0;
};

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
