// Splits a text into numbers, words and single marks.
#pragma once

#include "absl/strings/ascii.h"
#include "suts/subject/hidden_fields.h"

namespace setbve::inline edges {

constexpr bool IsDigit(char c) { return c >= '0' && c <= '9'; }
// Any byte beyond ASCII counts as one.
constexpr bool IsLetter(char c) {
  return ((c | ' ') >= 'a' && (c | ' ') <= 'z') || (c & 0x80) != 0;
}

struct Lexeme {
  enum class Kind { kNumber, kWord, kMark };

  Kind kind = Kind::kMark;
  std::string_view text;
  // For a number, such as -1,234.50e+07:
  bool negative = false;
  std::string_view whole;
  std::string_view fraction;
  std::string_view exponent;
};

class Lexemes {
 public:
  // Stops well short of where a long text is cut, since that is no behaviour of the subject's.
  explicit Lexemes(std::string_view text) : text_(text.substr(0, kMaxTextBytes / 2)) {}

  bool Next(Lexeme& lexeme) {
    SkipNotes();
    if (at_ == text_.size() || ++count_ > kMostLexemes) return false;
    const size_t start = at_;
    // A hyphen after a digit or a letter joins, as in a date.
    const bool negative =
        Peek(0) == '-' && IsDigit(Peek(1)) && (at_ == 0 || !absl::ascii_isalnum(text_[at_ - 1]));
    lexeme = {.negative = negative};
    if (negative || IsDigit(Peek(0))) {
      at_ += static_cast<size_t>(negative);
      TakeNumber(lexeme);
    } else if (IsLetter(text_[at_++])) {
      lexeme.kind = Lexeme::Kind::kWord;
      while (IsLetter(Peek(0))) ++at_;
    }
    lexeme.text = Since(start);
    return true;
  }

  // After a backslash: passes over the rest of \n, \x01, \u200b or the like.
  void SkipEscape() {
    const size_t digits = Peek(0) == 'x' ? 2 : (Peek(0) == 'u' ? 4 : (Peek(0) == 'U' ? 8 : 0));
    at_ = std::min(at_ + 1 + digits, text_.size());
  }

 private:
  static constexpr size_t kMostLexemes = 96;

  char Peek(size_t ahead) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }
  std::string_view Since(size_t start) const { return text_.substr(start, at_ - start); }

  // A note of hidden fields may come and go by chance, as when a field's 0 is in the text too. That
  // is no change of behaviour.
  void SkipNotes() {
    while (Peek(1) == kFieldsNote[1] && text_.substr(at_).starts_with(kFieldsNote)) {
      const size_t end = text_.find(kNoteEnd, at_);
      at_ = end == std::string_view::npos ? text_.size() : end + kNoteEnd.size();
    }
  }

  std::string_view TakeDigits(size_t skipped) {
    const size_t start = at_ += skipped;
    while (IsDigit(Peek(0))) ++at_;
    return Since(start);
  }

  void TakeNumber(Lexeme& lexeme) {
    lexeme.kind = Lexeme::Kind::kNumber;
    const size_t start = at_;
    TakeDigits(0);
    while (Peek(0) == ',' && IsDigit(Peek(1)) && IsDigit(Peek(2)) && IsDigit(Peek(3)) &&
           !IsDigit(Peek(4))) {
      TakeDigits(1);
    }
    lexeme.whole = Since(start);
    if (Peek(0) == '.' && IsDigit(Peek(1))) lexeme.fraction = TakeDigits(1);
    const auto has_sign = static_cast<size_t>(Peek(1) == '+' || Peek(1) == '-');
    if ((Peek(0) | ' ') == 'e' && IsDigit(Peek(1 + has_sign))) {
      const size_t exponent = at_;
      TakeDigits(1 + has_sign);
      lexeme.exponent = Since(exponent);
    }
  }

  std::string_view text_;
  size_t at_ = 0;
  size_t count_ = 0;
};

}  // namespace setbve::inline edges
