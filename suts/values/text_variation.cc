#include "suts/values/text_variation.h"

#include "absl/strings/ascii.h"

namespace setbve::inline values {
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

// Of clocks, calendars and machine words.
constexpr auto kUsualLimits = std::to_array<std::string_view>({"0",
                                                               "1",
                                                               "12",
                                                               "13",
                                                               "23",
                                                               "24",
                                                               "28",
                                                               "29",
                                                               "30",
                                                               "31",
                                                               "32",
                                                               "59",
                                                               "60",
                                                               "61",
                                                               "99",
                                                               "100",
                                                               "255",
                                                               "256",
                                                               "366",
                                                               "65536",
                                                               "2147483648",
                                                               "4294967296",
                                                               "9007199254740993",
                                                               "18446744073709551616"});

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

// The part of a run of digits to replace, and what to put there.
std::pair<std::span<Value>, std::string> DrawNumberEdit(std::span<Value> digits, Random& random) {
  const uint64_t roll = random.Below(8);
  if (roll == 0) return {digits.first(0), random.OneIn(4) ? "+" : "-"};
  if (roll == 1) return {digits.first(0), "0"};
  if (roll == 2) return {digits, std::string(digits.size(), random.Coin() ? '9' : '0')};
  if (roll < 5) return {digits.last(0), SampleFraction(random)};
  return {digits, std::string(kUsualLimits[random.Below(kUsualLimits.size())])};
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
  if (TokenClass(character) == 2 && !random.OneIn(4)) {
    return random.Between('0', std::max<Value>(character, '1'));
  }
  return std::string_view("aaab10A .")[random.Below(9)];
}

std::string_view SampleOddText(Random& random) { return kOddTexts[random.Below(kOddTexts.size())]; }

std::string_view SampleWord(Vocabulary words, Random& random) {
  return words.empty() || random.OneIn(4) ? SampleOddText(random)
                                          : words[random.Below(words.size())];
}

std::string SampleFraction(Random& random) {
  const size_t length = Low(random.Bituniform(4)) + (random.Coin() ? random.Below(8) : 0);
  std::string fraction = "." + std::string(length, random.OneIn(3) ? '0' : '9');
  if (random.Coin()) fraction.back() = "1456"[random.Below(4)];
  return fraction;
}

void EditText(const Argument& argument, Items& items, Random& random, Vocabulary words) {
  const auto put = [&](std::span<Value> place, std::string_view text) {
    const Items piece = ItemsOfText(argument, text);
    items.insert(items.erase(place.data(), place.data() + place.size()), piece.begin(),
                 piece.end());
  };
  const std::span<Value> whole = {items.data(), items.size()};
  std::span<Value> token = DrawToken(items, random);
  if (!token.empty() && TokenClass(token[0]) == 2 && random.Coin()) {
    const auto [place, text] = DrawNumberEdit(token, random);
    return put(place, text);
  }
  switch (random.Below(16)) {
    case 0:
      for (Value& item : random.Coin() ? token : token.first(std::min<size_t>(token.size(), 1))) {
        if (TokenClass(item) == 1) item ^= 'a' - 'A';
      }
      return;
    case 1:
      return put(whole.first(0), random.OneIn(4) ? "+" : "-");
    case 2:
      return put(random.Coin() ? std::span(whole.data(), token.data())
                               : whole.subspan(token.data() - whole.data()),
                 "");
    case 3:
      return put(token, "");
    case 4:
      return put(token, random.Coin() ? " " : ",");
    case 5:
    case 6:
      return put(whole, SampleWord(words, random));
    case 7:
    case 8:
      return put(whole.last(0), SampleWord(words, random));
    case 9:
    case 10:
    case 11:
      return put(random.Coin() ? token.first(0) : token.last(0), SampleWord(words, random));
    default:
      return put(token, SampleWord(words, random));
  }
}

}  // namespace setbve::inline values
