#include "archive/edges/wording.h"

#include "archive/edges/lexemes.h"
#include "archive/edges/oddity.h"
#include "suts/base/hash.h"

namespace setbve::inline edges {
namespace {

constexpr size_t kShortestInMessage = 3;  // A shorter word is too often in the input by chance.
constexpr size_t kMostInMessage = 8;      // The particulars of a long message come last.
constexpr size_t kMeasuredNumbers = 2;

// Tells the lexemes that may have come from the input.
class Echo {
 public:
  explicit Echo(const InputTexts& given) {
    for (const std::string_view text : given) {
      for (const char c : text) {
        if (absl::ascii_isalpha(c)) {
          letters_ += absl::ascii_tolower(c);
        } else if (absl::ascii_isascii(c)) {
          ++marks_[c];
        } else {
          is_beyond_ascii_ = true;
        }
      }
    }
  }

  // In either case, and whatever stood between its letters.
  bool HasWord(std::string_view word) const {
    if (!std::ranges::all_of(word, absl::ascii_isascii)) return is_beyond_ascii_;
    const auto alike = [](char given, char c) { return given == absl::ascii_tolower(c); };
    return !std::ranges::search(letters_, word, alike).empty();
  }

  // Each mark in the input accounts for one in the outcome.
  bool TakeMark(char mark) { return marks_[mark]-- > 0; }

 private:
  std::string letters_;
  std::array<int16_t, 128> marks_{};
  bool is_beyond_ascii_ = false;
};

uint64_t HashOfSort(const Outcome& outcome) {
  return HashOf(outcome.sort, outcome.IsError() ? HashText(outcome.Class()) : 0);
}

Echo EchoIn(const Outcome& outcome, const InputTexts& given) {
  const bool may_echo = outcome.sort == Sort::kString || outcome.sort >= Sort::kOther;
  return Echo(may_echo ? given : InputTexts());
}

uint64_t WithLengthOf(const Lexeme& number, uint64_t lengths) {
  return HashOf(lengths, number.whole == "0" ? 0 : std::min<size_t>(number.whole.size(), 21),
                number.fraction.empty(), number.exponent.empty());
}

bool IsOwnWord(std::string_view word, const Outcome& outcome, const Echo& echo) {
  return (!outcome.IsError() || word.size() >= kShortestInMessage) && !echo.HasWord(word);
}

void AddOnce(decltype(Wording::pieces)& pieces, uint64_t piece) {
  if (std::ranges::find(pieces, piece) == pieces.end()) pieces.push_back(piece);
}

}  // namespace

Wording::Wording(const Outcome& outcome, const InputTexts& given) {
  const bool is_error = outcome.IsError();
  AddOnce(pieces, HashOfSort(outcome));
  Echo echo = EchoIn(outcome, given);
  size_t numbers = 0;
  Lexemes lexemes(outcome.text);
  for (Lexeme lexeme; lexemes.Next(lexeme);) {
    if (lexeme.text == "\\" && outcome.sort != Sort::kString) lexemes.SkipEscape();
    if (lexeme.kind == Lexeme::Kind::kWord) {
      const bool is_own = IsOwnWord(lexeme.text, outcome, echo);
      if (is_own) AddOnce(pieces, HashText(lexeme.text));
      has_words |= is_own;
      has_content = true;
      if (is_error && pieces.size() > kMostInMessage) break;
    } else if (is_error) {
      continue;
    } else if (lexeme.kind == Lexeme::Kind::kNumber) {
      has_content = true;
      has_negative |= lexeme.negative;
      if (++numbers <= kMeasuredNumbers) lengths = WithLengthOf(lexeme, lengths);
    } else if (outcome.sort == Sort::kString) {  // A container's marks only tell its size.
      has_content = true;
      const bool is_own = !echo.TakeMark(lexeme.text[0]) && lexeme.text != " ";
      if (is_own) AddOnce(pieces, HashOf(lexeme.text[0], 1, 1));
    }
  }
  if (!has_content) AddOnce(pieces, kNoContent);
}

uint64_t Wording::Hash() const {
  uint64_t sum = 0;
  for (const uint64_t piece : pieces) sum += Mix(piece + 1);
  return sum;
}

Shape ShapeWithoutEcho(const Signature& signature, Input input, const Outcome& outcome) {
  const InputTexts given = TextsIn(signature, input);
  const Wording wording(outcome, given);
  Shape shape = {.wording = wording.Hash(), .oddity = OddityOf(outcome, given)};
  shape.outline =
      HashOf(wording.pieces.front(), wording.has_words, wording.has_content, shape.oddity);
  shape.coarse = HashOf(shape.wording, wording.has_negative, shape.oddity);
  // A lone digit is often a code, and then each is a behaviour.
  const bool is_code = outcome.sort == Sort::kNumber && outcome.text.size() == 1;
  shape.fine = HashOf(shape.coarse, wording.lengths, is_code ? outcome.text[0] : 0);
  return shape;
}

}  // namespace setbve::inline edges
