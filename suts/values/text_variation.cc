#include "suts/values/text_variation.h"

#include "absl/strings/ascii.h"

namespace setbve {
namespace {

constexpr std::u32string_view kOddCharacters =
    U"\t\n\r\x01\x1b\x7f\u00a0\u00df\u00e9\u00b2\u0130\u0301\u0663\u200b\u2028\u20ac\u4e2d\ufeff"
    U"\U0001f600\U00010000\U0010ffff";

constexpr auto kOddTexts = std::to_array<std::string_view>(
    {" ",    "  ",         "\n",  "\r\n",     "-",     "+",       ".",         "..",
     ",",    ":",          "/",   "\\",       "\"",    "'",       "%",         "0",
     "00",   "1",          "-1",  "-0",       "+1",    "0.1",     "0.5",       ".5",
     "1.",   "9999999999", "1e3", "1e-7",     "1e999", "0x1f",    "1,000",     "1_000",
     "nan",  "inf",        "NaN", "Infinity", "true",  "True",    "false",     "False",
     "null", "None",       "a",   "A",        "ab",    "aB",      "a b",       "[]",
     "{}",   "()",         "<a>", "&amp;",    "%s",    "e\u0301", "\U0001f600"});

// A token is a run of letters, a run of digits, or any other single character.
int TokenClass(Value item) {
  if (item >= 0x80) return 0;
  const auto c = static_cast<unsigned char>(item);
  return absl::ascii_isalpha(c) ? 1 : (absl::ascii_isdigit(c) ? 2 : 0);
}

std::span<Value> DrawToken(Items& items, Random& random) {
  if (items.empty()) return {items.data(), 0};
  size_t start = random.Below(items.size());
  size_t end = start + 1;
  const int kind = TokenClass(items[start]);
  while (kind != 0 && start > 0 && TokenClass(items[start - 1]) == kind) --start;
  while (kind != 0 && end < items.size() && TokenClass(items[end]) == kind) ++end;
  return {&items[start], end - start};
}

}  // namespace

Value SampleCharacter(const Argument& character, Random& random) {
  const uint64_t roll = random.Below(32);
  const auto one_of = [&](auto text) { return text[random.Below(text.size())]; };
  if (roll < 8) return random.Between('0', '9');
  if (roll < 14) return random.Between('a', 'z');
  if (roll < 16) return random.Between('A', 'Z');
  if (roll < 22) return one_of(std::string_view(" .-,:+/_"));
  if (roll < 29) return random.Between(' ', '~');
  if (roll == 29) return random.Bituniform(BitLength(character.high) - 1) - 1;
  return character.high > 0xff ? one_of(kOddCharacters) : random.Between(0, character.high);
}

Value SimplerCharacter(Value character, Random& random) {
  if (TokenClass(character) == 2 && !random.OneIn(4))
    return random.Between('0', std::max<Value>(character, '1'));
  return std::string_view("aaab10A .")[random.Below(9)];
}

std::string_view SampleOddText(Random& random) { return kOddTexts[random.Below(kOddTexts.size())]; }

void EditText(const Argument& argument, Items& items, Random& random, Vocabulary words) {
  std::span<Value> token = DrawToken(items, random);
  const uint64_t roll = random.Below(8);
  if (roll == 0) {
    for (Value& item : random.Coin() ? token : token.first(std::min<size_t>(token.size(), 1))) {
      if (TokenClass(item) == 1) item ^= 'a' - 'A';
    }
    return;
  }
  if (roll == 1) token = {items.data(), items.size()};
  if (roll == 2) token = token.first(0);
  if (roll == 3) token = token.last(0);
  const Items word =
      ItemsOfText(argument, words.empty() || random.OneIn(4) ? SampleOddText(random)
                                                             : words[random.Below(words.size())]);
  items.insert(items.erase(token.data(), token.data() + token.size()), word.begin(), word.end());
}

}  // namespace setbve
