// The tokens of one file, without its comments.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "suts/languages/native/finder/cursor.h"

namespace setbve::native::finder {

class Tokens {
 public:
  struct Token {
    std::string text;
    unsigned offset = 0;
    unsigned end = 0;
    unsigned line = 0;
    bool is_name = false;
  };

  Tokens(CXTranslationUnit translation, CXFile file) : file_(file) {
    size_t size = 0;
    const char* const content = clang_getFileContents(translation, file, &size);
    text_.assign(content, size);
    CXToken* tokens = nullptr;
    unsigned count = 0;
    clang_tokenize(translation,
                   clang_getRange(clang_getLocationForOffset(translation, file, 0),
                                  clang_getLocationForOffset(translation, file, size)),
                   &tokens, &count);
    for (unsigned i = 0; i < count; ++i) {
      const CXTokenKind kind = clang_getTokenKind(tokens[i]);
      if (kind == CXToken_Comment) continue;
      const CXSourceRange extent = clang_getTokenExtent(translation, tokens[i]);
      Token token = {.text = Text(clang_getTokenSpelling(translation, tokens[i])),
                     .is_name = kind == CXToken_Identifier};
      clang_getFileLocation(clang_getRangeStart(extent), nullptr, &token.line, nullptr,
                            &token.offset);
      clang_getFileLocation(clang_getRangeEnd(extent), nullptr, nullptr, nullptr, &token.end);
      tokens_.push_back(std::move(token));
    }
    clang_disposeTokens(translation, tokens, count);
  }

  const std::string& text() const { return text_; }
  size_t size() const { return tokens_.size(); }
  const Token& operator[](size_t i) const { return tokens_[i]; }
  bool Is(size_t i, std::string_view text) const { return i < size() && tokens_[i].text == text; }

  // The token at a place, or the name of the macro that it comes from. It is size() in other files.
  size_t At(CXSourceLocation location) const {
    CXFile file = nullptr;
    unsigned offset = 0;
    clang_getExpansionLocation(location, &file, nullptr, nullptr, &offset);
    if (clang_File_isEqual(file, file_) == 0) return size();
    return std::ranges::lower_bound(tokens_, offset, {}, &Token::offset) - tokens_.begin();
  }

  size_t BeginOf(CXCursor cursor) const {
    return At(clang_getRangeStart(clang_getCursorExtent(cursor)));
  }

  // One past its last token. If that is in a macro's arguments, it takes in all of them.
  size_t EndOf(CXCursor cursor) const {
    const CXSourceLocation end = clang_getRangeEnd(clang_getCursorExtent(cursor));
    unsigned written = 0;
    unsigned expanded = 0;
    clang_getFileLocation(end, nullptr, nullptr, nullptr, &written);
    clang_getExpansionLocation(end, nullptr, nullptr, nullptr, &expanded);
    size_t past = At(end);
    if (written == expanded || past == size()) return past;
    ++past;
    for (int depth = 0; past < size() && (depth > 0 || Is(past, "(")); ++past) {
      depth += static_cast<int>(Is(past, "(")) - static_cast<int>(Is(past, ")"));
    }
    return past;
  }

  // Whether it is on the line of the token before it, or on one that continues that line.
  bool ContinuesLine(size_t i) const {
    const std::string_view gap =
        std::string_view(text_).substr(tokens_[i - 1].end, tokens_[i].offset - tokens_[i - 1].end);
    const size_t end = gap.find('\n');
    return end == std::string_view::npos || gap.substr(0, end).ends_with('\\') ||
           gap.substr(0, end).ends_with("\\\r");
  }

 private:
  CXFile file_;
  std::string text_;
  std::vector<Token> tokens_;
};

}  // namespace setbve::native::finder
