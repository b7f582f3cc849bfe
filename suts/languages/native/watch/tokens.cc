#include "suts/languages/native/watch/tokens.h"

#include <algorithm>
#include <charconv>

#include "absl/strings/ascii.h"
#include "suts/base/text.h"
#include "suts/languages/native/build/places.h"

namespace setbve::native {
namespace {

constexpr std::string_view kPadding = ";";
constexpr size_t kPaddingTokens = 3;

bool IsWordByte(char c) {
  return absl::ascii_isalnum(c) || c == '_' || c == '$' || (c & 0x80) != 0;
}

size_t LengthThrough(std::string_view text, std::string_view mark, size_t from) {
  const size_t at = text.find(mark, from);
  return at == std::string_view::npos ? text.size() : at + mark.size();
}

// Up to the next `mark` or end of line that has no backslash before it.
size_t LengthBefore(std::string_view text, char mark, size_t from) {
  while (from < text.size() && text[from] != mark && text[from] != '\n') {
    from += text[from] == '\\' ? 2 : 1;
  }
  return std::min(from, text.size());
}

size_t NumberLength(std::string_view text) {
  size_t size = 1;
  for (; size < text.size(); ++size) {
    const char c = text[size];
    const bool is_exponent = (c == '+' || c == '-') &&
                             std::string_view("eEpP").find(text[size - 1]) != std::string::npos;
    if (!IsWordByte(c) && c != '.' && c != '\'' && !is_exponent) break;
  }
  return size;
}

size_t TokenLength(std::string_view text) {
  static const std::vector<std::string_view> operators =
      Words("<=> <<= >>= ... ->* :: -> ++ -- << >> <= >= == != && || += -= *= /= %= &= |= ^=");
  if (absl::ascii_isdigit(text[0])) return NumberLength(text);
  const size_t word = std::ranges::find_if_not(text, IsWordByte) - text.begin();
  if (Token{text.substr(0, word)}.IsAny("R LR uR UR u8R") && text.substr(word).starts_with('"')) {
    const std::string_view mark = text.substr(word + 1, text.find('(') - word - 1);
    return LengthThrough(text, ")" + std::string(mark) + '"', word);
  }
  if (word > 0) return word;
  if (text[0] == '"' || text[0] == '\'') {
    return std::min(LengthBefore(text, text[0], 1) + 1, text.size());
  }
  const auto found = std::ranges::find_if(
      operators, [&](std::string_view each) { return text.starts_with(each); });
  return found == operators.end() ? 1 : found->size();
}

// Such as: # 12 "rules.c" 2
void FollowMarker(std::string_view directive, Token& place) {
  const size_t quote = directive.find('"');
  if (!directive.starts_with("# ") || quote == std::string_view::npos ||
      std::from_chars(&directive[2], &directive[quote], place.line).ec != std::errc()) {
    return;
  }
  --place.line;  // It numbers the next line.
  place.file = directive.substr(quote + 1, directive.rfind('"') - quote - 1);
}

// Whether a brace among declarations starts a function, rather than a class or a namespace.
bool OpensBody(const std::vector<Token>& tokens, size_t brace) {
  for (size_t i = brace - 1; !tokens[i].IsAny("; = { ( [ class struct union enum namespace");) {
    const size_t start = tokens[i].partner;
    if (tokens[i].text == ")" && !tokens[start - 1].IsAny(kUnevaluated)) return true;
    i = start - 1;
  }
  return false;
}

void PairBrackets(std::vector<Token>& tokens, bool is_cpp) {
  std::vector<std::pair<size_t, bool>> open;  // With whether what is inside may run.
  for (size_t i = 0; i < tokens.size(); ++i) {
    Token& token = tokens[i];
    token.partner = i;
    token.may_run = !open.empty() && open.back().second;
    if (token.IsAny("( [ {")) {
      // In C++ a constructor's initialisers stand in brackets before its body.
      open.emplace_back(i, token.may_run || (token.text == "{" ? OpensBody(tokens, i) : is_cpp));
    } else if (token.IsAny(") ] }") && !open.empty()) {
      std::swap(token.partner, tokens[open.back().first].partner);
      open.pop_back();
    }
  }
}

// Where the template arguments that start at `open` end, or `open` if it looks like a comparison.
size_t EndOfAngles(const std::vector<Token>& tokens, size_t open) {
  int depth = 0;
  bool joins_values = false;  // As in `a < b && c > d`.
  for (size_t i = open; !tokens[i].IsAny("; ) ] }"); i = tokens[i].partner + 1) {
    const Token& next = tokens[i + 1];
    if (tokens[i].text == "<" && tokens[i - 1].IsWord()) ++depth;
    if (tokens[i].IsAny("> >>")) depth -= static_cast<int>(tokens[i].text.size());
    if (depth < 0) break;
    if (depth == 0) {
      const bool is_certain = !tokens[open].may_run || tokens[open - 1].text == "template" ||
                              next.IsAny(":: , ; ) { } const");
      return is_certain || !(joins_values || absl::ascii_isdigit(next.text[0])) ? i : open;
    }
    joins_values |= tokens[i].IsAny("&& || and or ? = == != & |") && !next.IsAny("> >> , ...") &&
                    !tokens[i - 1].IsAny("< ,");
  }
  return open;
}

void PairAngles(std::vector<Token>& tokens) {
  for (size_t i = kPaddingTokens; i < tokens.size(); ++i) {
    if (tokens[i].text != "<" || !tokens[i - 1].IsWord() || tokens[i - 1].text == "operator") {
      continue;
    }
    const size_t end = EndOfAngles(tokens, i);
    std::swap(tokens[i].partner, tokens[end].partner);
    i = end;
  }
}

}  // namespace

bool Token::IsAny(std::string_view words) const {
  if (text.empty()) return false;
  for (size_t at = 0; (at = words.find(text, at)) != std::string_view::npos; ++at) {
    const size_t end = at + text.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) {
      return true;
    }
  }
  return false;
}

bool Token::IsWord() const { return IsWordByte(text[0]) && !absl::ascii_isdigit(text[0]); }

std::vector<Token> Tokenise(std::string_view text, std::string_view file, bool is_cpp) {
  std::vector<Token> tokens(kPaddingTokens, {kPadding});
  Token next = {.file = file, .line = 1};
  for (bool is_plumbing = false; !text.empty();) {
    size_t size = 1;
    if (text[0] == '#') {
      size = LengthBefore(text, '\n', 0);
      FollowMarker(text.substr(0, size), next);
      is_plumbing = IsPlumbing(next.file);
    } else if (is_plumbing || text.starts_with("//")) {
      size = LengthThrough(text, "\n", 0);
    } else if (text.starts_with("/*")) {
      size = LengthThrough(text, "*/", 2);
    } else if (!absl::ascii_isspace(text[0])) {
      size = TokenLength(text);
      next.text = text.substr(0, size);
      tokens.push_back(next);
    }
    next.line += std::ranges::count(text.substr(0, size), '\n');
    text.remove_prefix(size);
  }
  tokens.insert(tokens.end(), kPaddingTokens, {kPadding});
  PairBrackets(tokens, is_cpp);
  if (is_cpp) PairAngles(tokens);
  return tokens;
}

std::string TextOf(const std::vector<Token>& tokens, Phrase phrase) {
  std::string text;
  for (size_t i = phrase.begin; i < phrase.end; ++i) {
    if (i > phrase.begin && tokens[i - 1].text.end() != tokens[i].text.begin()) text += ' ';
    text += tokens[i].text;
  }
  std::ranges::replace_if(text, absl::ascii_iscntrl, ' ');
  return text;
}

}  // namespace setbve::native
