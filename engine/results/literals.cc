#include "engine/results/literals.h"

#include "absl/strings/ascii.h"
#include "engine/results/glyphs.h"
#include "suts/languages/language.h"

namespace setbve::inline results {
namespace {

constexpr size_t kLongestWhole = 100;  // In characters.
constexpr size_t kLongestAbridged = 160;
constexpr size_t kCharactersPerItem = 3;

// A character or an escape within quotes; and outside them a word, a number or a mark.
struct Token {
  enum Role { kPlain, kCharacter, kOpenQuote, kOpenBracket, kComma, kClose };

  std::string text;
  Role role = kPlain;
};
using Tokens = std::vector<Token>;

bool IsInWord(char c) {
  return absl::ascii_isalnum(c) || !absl::ascii_isascii(c) ||
         std::string_view("_.+-:").find(c) != std::string_view::npos;
}

size_t EscapeLength(std::string_view text) {
  const char sort = text.size() > 1 ? text[1] : '\0';
  if (text.starts_with("\\u{")) return std::min(text.find('}'), text.size() - 1) + 1;
  if (sort >= '0' && sort <= '7') return std::min<size_t>(text.find_first_not_of("01234567", 1), 4);
  if (sort == 'x') return 4;
  if (sort == 'u') return 6;
  return sort == 'U' ? 10 : 1 + CharacterLength(text.substr(1));
}

// The languages agree on quotes, escapes, brackets and commas, and nothing else matters here.
Tokens Tokenise(std::string_view literal) {
  Tokens tokens;
  char quote = '\0';
  for (; !literal.empty(); literal.remove_prefix(tokens.back().text.size())) {
    const char c = literal.front();
    size_t length = CharacterLength(literal);
    Token::Role role = Token::kPlain;
    if (quote != '\0' && c != quote) {
      role = Token::kCharacter;
      if (c == '\\') length = EscapeLength(literal);
    } else if (c == '"' || c == '\'') {
      quote = quote == '\0' ? c : '\0';
      role = quote == '\0' ? Token::kClose : Token::kOpenQuote;
    } else if (c == '(' || c == '[' || c == '{') {
      role = Token::kOpenBracket;
    } else if (c == ')' || c == ']' || c == '}') {
      role = Token::kClose;
    } else if (literal.starts_with(", ")) {
      role = Token::kComma;
      length = 2;
    } else if (IsInWord(c)) {
      length = std::ranges::find_if_not(literal, IsInWord) - literal.begin();
    }
    tokens.push_back({std::string(literal.substr(0, length)), role});
  }
  return tokens;
}

std::string Joined(std::span<const Token> tokens) {
  std::string text;
  for (const Token& token : tokens) text += token.text;
  return text;
}

struct Stretch {
  size_t start = 0;
  size_t end = 0;
};

// Where two rows of tokens differ. Neither end parts two tokens that are `bound` together.
std::array<Stretch, 2> EditsOf(const std::array<Tokens, 2>& sides,
                               absl::FunctionRef<bool(const Token&, const Token&)> bound) {
  const auto& [first, second] = sides;
  const auto is_bound_at = [&](const Tokens& tokens, size_t at) {
    return at > 0 && at < tokens.size() && bound(tokens[at - 1], tokens[at]);
  };
  size_t head =
      std::ranges::mismatch(first, second, {}, &Token::text, &Token::text).in1 - first.begin();
  while (is_bound_at(first, head) || is_bound_at(second, head)) --head;
  size_t tail = 0;
  while (head + tail < std::min(first.size(), second.size()) &&
         first[first.size() - 1 - tail].text == second[second.size() - 1 - tail].text) {
    ++tail;
  }
  while (is_bound_at(first, first.size() - tail) || is_bound_at(second, second.size() - tail)) {
    --tail;
  }
  return {{{head, first.size() - tail}, {head, second.size() - tail}}};
}

// The characters of a string, or the items between two brackets.
struct Row {
  // Keeps `keep` items at the front, and half as many at the back and around each end of the edit.
  void Abridge(Tokens& tokens, size_t end, Stretch edit, size_t keep) {
    if (is_text) keep *= kCharactersPerItem;
    const size_t count = starts.size();
    const size_t near = (keep + 1) / 2;
    std::vector<bool> kept(count);
    const auto keep_around = [&](size_t item) {
      std::fill(kept.begin() + static_cast<ptrdiff_t>(item - std::min(item, near)),
                kept.begin() + static_cast<ptrdiff_t>(std::min(item + near + 1, count)), true);
    };
    keep_around(keep - near);
    keep_around(count);
    // By the tokens just outside the edit, which both sides have, so that they stay in line.
    for (const size_t token : {edit.start - 1, edit.end}) {
      if (count > 0 && token >= starts.front() && token < end) {
        keep_around(std::ranges::upper_bound(starts, token) - starts.begin() - 1);
      }
    }
    for (size_t from = 0, to = 0; from < count; from = to + 1) {
      for (to = from; !kept[to];) ++to;
      if (to - from <= keep) continue;
      for (size_t i = starts[from]; i < starts[to]; ++i) tokens[i].text.clear();
      tokens[starts[from]].text = "…(" + WithCommas(to - from) + (is_text ? " more)" : " more), ");
    }
  }

  bool is_text;
  std::vector<size_t> starts;  // Of the items, among the tokens.
};

Marked Abridged(Tokens tokens, Stretch edit, std::optional<size_t> keep) {
  std::vector<Row> open;
  for (size_t i = 0; keep && i < tokens.size(); ++i) {
    const Token::Role role = tokens[i].role;
    if (role == Token::kOpenQuote || role == Token::kOpenBracket) {
      open.push_back({role == Token::kOpenQuote});
    }
    if (open.empty()) continue;
    if (role == Token::kCharacter) open.back().starts.push_back(i);
    if (role == Token::kOpenBracket || role == Token::kComma) open.back().starts.push_back(i + 1);
    if (role == Token::kClose) {
      open.back().Abridge(tokens, i, edit, *keep);
      open.pop_back();
    }
  }
  const std::span all(tokens);
  return {Joined(all.first(edit.start)), Joined(all.subspan(edit.start, edit.end - edit.start)),
          Joined(all.subspan(edit.end))};
}

std::string RawLiteral(const RunInfo& info, size_t position, Value value) {
  const Language* const language = LanguageOf(info.identity.subject);
  const Argument& argument = info.identity.signature[position];
  const bool has_own = language != nullptr && language->literal != nullptr;
  return has_own ? language->literal(argument, value) : argument.Print(value);
}

// What stands before an argument in a call.
std::string LeadIn(const RunInfo& info, size_t position) {
  const Argument& argument = info.identity.signature[position];
  std::string comma = position == 0 ? "" : ", ";
  if (!argument.by_name) return comma;
  const Language* const language = LanguageOf(info.identity.subject);
  const bool has_own = language != nullptr && language->lead_in != nullptr;
  return comma + (has_own ? language->lead_in(argument) : argument.name + "=");
}

Pair Twice(Input input, std::vector<Value>& room) {
  for (size_t i = 0; i < 2 * input.size(); ++i) room.push_back(input[i % input.size()]);
  return {room, {}};
}

}  // namespace

EditPlace::EditPlace(const Argument& argument, Value a, Value b)
    : name(argument.name), part(&argument) {
  while (a != b && IsStructured(part->type) && !IsText(part->type)) {
    const Items first = ItemsOf(*part, a);
    const Items second = ItemsOf(*part, b);
    const auto [index, lengths] = Difference(first, second);
    if (lengths[0] != 1 || lengths[1] != 1 || (part->type == Type::kEither && index == 0)) break;
    const Argument& inner = PartOf(*part, first, index);
    if (part->type == Type::kRecord) {
      name += "." + inner.name;
    } else if (part->type != Type::kOptional && part->type != Type::kEither) {
      name += "[" + std::to_string(index) + "]";
    }
    part = &inner;
    std::tie(a, b) = std::pair(first[index], second[index]);
  }
}

std::array<Marked, 2> MarkEdit(const Argument& argument, std::array<Value, 2> values,
                               const std::array<std::string, 2>& literals) {
  const std::array texts = {Visible(literals[0], Escapes::kSource),
                            Visible(literals[1], Escapes::kSource)};
  if (!IsStructured(argument.type)) {
    if (values[0] == values[1]) return {Marked{texts[0]}, Marked{texts[1]}};
    return {Marked{.edit = texts[0]}, Marked{.edit = texts[1]}};
  }
  const bool is_in_text = IsText(EditPlace(argument, values[0], values[1]).part->type);
  const std::optional<Axis> axis = Axis::Between(argument, values[0], values[1]);
  const bool is_step = axis && Gap(axis->Read(values[0]), axis->Read(values[1])) == 1;
  const std::array sides = {Tokenise(texts[0]), Tokenise(texts[1])};
  const std::array edits = EditsOf(sides, [&](const Token& left, const Token& right) {
    if (!is_in_text) return left.role == Token::kOpenQuote || left.role == Token::kCharacter;
    return is_step && absl::ascii_isdigit(left.text[0]) && absl::ascii_isdigit(right.text[0]);
  });
  std::array<Marked, 2> marked;
  const auto fits = [&](std::optional<size_t> keep, size_t columns) {
    for (const size_t side : {0, 1}) marked[side] = Abridged(sides[side], edits[side], keep);
    return std::max(Columns(marked[0].Whole()), Columns(marked[1].Whole())) <= columns;
  };
  if (fits(std::nullopt, kLongestWhole)) return marked;
  for (size_t keep = 4; !fits(keep, kLongestAbridged) && keep > 1;) keep /= 2;
  return marked;
}

std::array<Marked, 2> MarkLiterals(const RunInfo& info, const Pair& pair, size_t position) {
  const std::array values = {pair.input(0)[position], pair.input(1)[position]};
  return MarkEdit(info.identity.signature[position], values,
                  {RawLiteral(info, position, values[0]), RawLiteral(info, position, values[1])});
}

std::array<Marked, 2> MarkCalls(const RunInfo& info, const Pair& pair) {
  const size_t edited =
      std::ranges::mismatch(pair.input(0), pair.input(1)).in1 - pair.input(0).begin();
  std::array<Marked, 2> calls;
  calls.fill({Printable(info.function) + "(", "", ""});
  for (size_t i = 0; i < pair.arity(); ++i) {
    const std::string lead = LeadIn(info, i);
    const std::array literals = MarkLiterals(info, pair, i);
    for (const size_t side : {0, 1}) {
      Marked& call = calls[side];
      if (i == edited) {
        call = {call.before + lead + literals[side].before, literals[side].edit,
                literals[side].after};
      } else {
        (i < edited ? call.before : call.after) += lead + literals[side].Whole();
      }
    }
  }
  for (Marked& call : calls) call.after += ')';
  return calls;
}

std::string PrintCall(const RunInfo& info, Input input) {
  std::vector<Value> room;
  return MarkCalls(info, Twice(input, room))[0].Whole();
}

std::string PrintLiteral(const RunInfo& info, size_t position, Value value) {
  const std::string literal = RawLiteral(info, position, value);
  return MarkEdit(info.identity.signature[position], {value, value}, {literal, literal})[0].Whole();
}

std::string PrintInputs(const Signature& signature, const Pair& pair) {
  std::string text = "(";
  for (size_t i = 0; i < signature.size(); ++i) {
    const Argument& argument = signature[i];
    const std::array values = {pair.input(0)[i], pair.input(1)[i]};
    const auto [first, second] =
        MarkEdit(argument, values, {argument.Print(values[0]), argument.Print(values[1])});
    text.append(i == 0 ? "" : ", ").append(first.Whole());
    if (values[0] != values[1]) text += "|" + second.Whole();
  }
  return text + ")";
}

std::string PrintInputs(const Signature& signature, Input input) {
  std::vector<Value> room;
  return PrintInputs(signature, Twice(input, room));
}

}  // namespace setbve::inline results
