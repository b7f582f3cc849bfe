#include "suts/languages/native/watch/rewrite.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/substitute.h"
#include "suts/base/file.h"
#include "suts/languages/native/build/places.h"
#include "suts/languages/native/watch/spots.h"

namespace setbve::native {
namespace {

// Code to put around an expression, which keeps its value. $0 is the site, and $1 is an operand's
// side or else the site's description.
struct Wrapping {
  absl::string_view before;
  absl::string_view after;
};

struct Phrasebook {
  absl::string_view prelude;
  Wrapping operand, comparison, test, argument, choice, tested;
};

constexpr Wrapping kCOperand = {
    "({ __auto_type setbve_value = ((void)0, ",
    "); setbve_operand($0U, $1, __builtin_choose_expr(__builtin_classify_type(setbve_value) < 5 || "
    "__builtin_classify_type(setbve_value) == 8, setbve_value, __builtin_nanl(\"\"))); "
    "setbve_value; })"};

constexpr Phrasebook kCPhrases = {
    .prelude = R"(void setbve_operand(unsigned, int, long double);
int setbve_passed(unsigned, const char*, int);
void setbve_word(const char*, unsigned long);
void setbve_site(const char*);
)",
    .operand = kCOperand,
    .comparison = {" setbve_passed($0U, \"$1\", ", ")"},
    .test = {"({ __auto_type setbve_value = ((void)0, ",
             "); if (_Generic(setbve_value, _Bool: 0, default: "
             "__builtin_classify_type(setbve_value) != 5)) { "
             "setbve_operand($0U, 0, __builtin_choose_expr(__builtin_classify_type(setbve_value) "
             "== 5, 0, setbve_value)); "
             "setbve_passed($0U, \"$1\", setbve_value != 0); } setbve_value; })"},
    .argument = kCOperand,
    .choice = {"({ __auto_type setbve_value = ",
               "; setbve_passed($0U, \"$1\", 3); setbve_value; })"},
    .tested = {"({ __auto_type setbve_tested = +(", "); $1 0; setbve_tested; })"}};

constexpr Phrasebook kCppPhrases = {
    .prelude = R"(extern "C" void setbve_operand(unsigned, int, long double) noexcept;
extern "C" int setbve_passed(unsigned, const char*, int) noexcept;
extern "C" void setbve_text(unsigned, int, const char*, unsigned long) noexcept;
extern "C" void setbve_word(const char*, unsigned long) noexcept;
extern "C" void setbve_site(const char*) noexcept;
namespace setbve_watch {
template <class T> struct Bare { using Type = T; };
template <class T> struct Bare<T&> : Bare<T> {};
template <class T> struct Bare<const T> : Bare<T> {};
template <class T> struct Bare<volatile T> : Bare<T> {};
template <class T> struct Bare<const volatile T> : Bare<T> {};
template <class T, class... U> constexpr bool kAmong = (__is_same(typename Bare<T>::Type, U) || ...);
template <class T> constexpr bool kNumber = __is_enum(typename Bare<T>::Type) || kAmong<T, bool, char,
    signed char, unsigned char, wchar_t, char16_t, char32_t, short, unsigned short, int, unsigned, long,
    unsigned long, long long, unsigned long long, __int128, unsigned __int128, float, double, long double>;
template <bool> struct Only {};
template <> struct Only<true> { using If = int; };
template <class T> constexpr const T& Argument(unsigned site, int side, const T& value) noexcept {
  if constexpr (kNumber<T>) {
    if (!__builtin_is_constant_evaluated()) setbve_operand(site, side, (long double)value);
  }
  return value;
}
template <class T, typename Only<kNumber<T>>::If = 0>
constexpr T Operand(unsigned site, int side, T value) noexcept {
  return ::setbve_watch::Argument(site, side, value);
}
template <class T, typename Only<kAmong<typename T::traits_type::char_type, char>>::If = 0>
auto Text(unsigned site, int side, const T& text, int) -> decltype(void(text.data() + text.size())) {
  setbve_text(site, side, text.data(), text.size());
}
template <unsigned long kSize> void Text(unsigned site, int side, const char (&text)[kSize], int) {
  setbve_text(site, side, text, kSize - 1);
}
template <class T> void Text(unsigned, int, const T&, long) {}
template <class T, typename Only<!kNumber<T>>::If = 0>
constexpr T&& Operand(unsigned site, int side, T&& value) noexcept {
  if (!__builtin_is_constant_evaluated()) ::setbve_watch::Text(site, side, value, 0);
  return static_cast<T&&>(value);
}
template <class T> constexpr T Compared(unsigned site, const char* place, T&& result) {
  if constexpr (kAmong<T, bool>) {
    if (!__builtin_is_constant_evaluated()) setbve_passed(site, place, result);
  }
  return static_cast<T&&>(result);
}
template <class T, typename Only<kNumber<T>>::If = 0>
constexpr T Tested(unsigned site, const char* place, T value) noexcept {
  if (!kAmong<T, bool>) Compared(site, place, (bool)::setbve_watch::Argument(site, 0, value));
  return value;
}
template <class T, typename Only<!kNumber<T>>::If = 0>
constexpr T&& Tested(unsigned, const char*, T&& value) noexcept { return static_cast<T&&>(value); }
template <class T> constexpr T Chosen(unsigned site, const char* place, T&& result) {
  if (!__builtin_is_constant_evaluated()) setbve_passed(site, place, 3);
  return static_cast<T&&>(result);
}
}
)",
    .operand = {" ::setbve_watch::Operand($0U, $1, ", ")"},
    .comparison = {" ::setbve_watch::Compared($0U, \"$1\", ", ")"},
    .test = {" ::setbve_watch::Tested($0U, \"$1\", ", ")"},
    .argument = {" ::setbve_watch::Argument($0U, $1, ", ")"},
    .choice = {" ::setbve_watch::Chosen($0U, \"$1\", ", ")"},
    .tested = {"({ auto setbve_tested = (", "); $1 0; setbve_tested; })"}};

// Some source, and its conditions by their file, line and sign.
struct Listing {
  using Key = std::tuple<std::string_view, uint32_t, std::string_view>;

  Listing(std::string_view text, std::string_view file, bool is_cpp)
      : tokens(Tokenise(text, file, is_cpp)) {
    for (const Spot& spot : FindSpots(tokens)) {
      const Token& sign = tokens[spot.sign];
      spots[{sign.file, sign.line, sign.text}].push_back(spot);
    }
  }

  std::vector<Token> tokens;
  std::map<Key, std::vector<Spot>> spots;
};

// A file as its author wrote it, with the names of its macros.
class Original {
 public:
  Original(std::string_view file, bool is_cpp)
      : text_(std::filesystem::is_regular_file(file) ? ReadFile(std::string(file), 1 << 30) : ""),
        listing_(text_, file, is_cpp) {}

  // The text of a condition in the preprocessed source, which is the `index`th with its key.
  std::string Text(const Listing& expanded, const Listing::Key& key, size_t index) const {
    const std::vector<Spot>& theirs = expanded.spots.at(key);
    const Spot& spot = theirs[index];
    if (const auto mine = listing_.spots.find(key); mine != listing_.spots.end()) {
      if (mine->second.size() == theirs.size()) return Show(mine->second[index].whole);
      for (const Spot& each : mine->second) {
        if (Show(each.left) == TextOf(expanded.tokens, spot.left)) return Show(each.whole);
      }
    }
    const std::vector<Phrase> macros = MacroCalls(expanded.tokens, spot.sign);
    return macros.size() == 1 ? Show(macros[0]) : TextOf(expanded.tokens, spot.whole);
  }

 private:
  std::string Show(Phrase phrase) const { return TextOf(listing_.tokens, phrase); }

  // The calls on the line of a preprocessed token whose names the preprocessor has taken away.
  std::vector<Phrase> MacroCalls(const std::vector<Token>& expanded, size_t at) const {
    const uint32_t line = expanded[at].line;
    std::set<std::string_view> left;
    while (expanded[at - 1].line == line) --at;
    for (; expanded[at].line == line; ++at) left.insert(expanded[at].text);
    const std::vector<Token>& tokens = listing_.tokens;
    std::vector<Phrase> calls;
    for (size_t i = 0; i + 1 < tokens.size() && tokens[i].line <= line; ++i) {
      if (tokens[i].line == line && tokens[i].IsWord() && tokens[i + 1].text == "(" &&
          !left.contains(tokens[i].text)) {
        calls.push_back({i, tokens[i + 1].partner + 1});
        i = tokens[i + 1].partner;
      }
    }
    return calls;
  }

  std::string text_;
  Listing listing_;
};

class Rewriter {
 public:
  Rewriter(const std::vector<Token>& tokens, const Phrasebook& phrases)
      : tokens_(tokens), phrases_(phrases) {}

  void Watch(const Spot& spot, std::string_view text) {
    const Token& sign = tokens_[spot.sign];
    const std::string place = DescribePlace(sign.file, sign.line, text);
    const std::string literal = absl::CEscape(place);
    // Where a macro repeats its argument, the copies are one site.
    const Site site =
        SiteOf(place + TextOf(tokens_, spot.left) + '\t' + TextOf(tokens_, spot.right));
    // The other forms report only numbers, so their silence would not mean that no call came.
    if (spot.form != Spot::Form::kTest && spot.form != Spot::Form::kChoice &&
        IsOwnFile(sign.file)) {
      absl::StrAppend(&own_sites_, "setbve_site(\"", site, "\\t", literal, "\\n\");\n");
    }
    if (spot.form == Spot::Form::kCase) {
      const std::string test = Wrapped(phrases_.operand, site, "0", "setbve_tested") + " == " +
                               Wrapped(phrases_.operand, site, "1", TextOf(tokens_, spot.right));
      cases_[{spot.left.begin, spot.left.end}] +=
          Wrapped(phrases_.comparison, site, literal, test) + " || ";
      return;
    }
    if (spot.form == Spot::Form::kTest) {
      return Wrap(spot.whole, Layer::kCondition, phrases_.test, site, literal);
    }
    if (spot.form == Spot::Form::kMatch) {
      return Wrap(spot.whole, Layer::kCondition, phrases_.comparison, site, literal);
    }
    const bool is_choice = spot.form == Spot::Form::kChoice;
    Wrap(spot.whole, Layer::kCondition, is_choice ? phrases_.choice : phrases_.comparison, site,
         literal);
    for (const auto& [operand, side] : {std::pair(spot.left, "0"), std::pair(spot.right, "1")}) {
      // Only as a literal is zero also a null pointer. The watcher takes it as read.
      if (!is_choice && operand.size() == 1 && tokens_[operand.begin].IsAny("0 __null")) continue;
      Wrap(operand, Layer::kOperand, is_choice ? phrases_.argument : phrases_.operand, site, side);
    }
  }

  std::string Apply(std::string_view source) && {
    for (const auto& [tested, tests] : cases_) {
      Wrap({tested.first, tested.second}, Layer::kOperand, phrases_.tested, 0, tests);
    }
    std::ranges::sort(insertions_);
    std::string text = absl::StrCat("# 1 \"setbve-headers\"\n", phrases_.prelude);
    const char* done = source.begin();
    for (const Insertion& insertion : insertions_) {
      text.append(done, insertion.at).append(insertion.code);
      done = insertion.at;
    }
    text.append(done, source.end());
    absl::StrAppend(&text, "\n# 1 \"setbve-headers\"\n",
                    "__attribute__((constructor)) static void setbve_own_sites(void) {\n",
                    own_sites_, "}\n");
    return text;
  }

 private:
  // Where a condition is all of another's operand, it is the inner one.
  enum class Layer : uint8_t { kCondition, kOperand };

  struct Insertion {
    friend auto operator<=>(const Insertion&, const Insertion&) = default;

    const char* at;
    bool opens;
    std::array<ptrdiff_t, 3> order;
    std::string code;
  };

  static std::string Wrapped(const Wrapping& wrapping, Site site, const std::string& detail,
                             const std::string& code) {
    return absl::Substitute(wrapping.before, site, detail) + code +
           absl::Substitute(wrapping.after, site, detail);
  }

  void Wrap(Phrase phrase, Layer layer, const Wrapping& wrapping, Site site,
            const std::string& detail) {
    const auto size = static_cast<ptrdiff_t>(phrase.size());
    const auto height = static_cast<ptrdiff_t>(layer);
    const ptrdiff_t age = std::ssize(insertions_);
    insertions_.push_back({tokens_[phrase.begin].text.begin(),
                           true,
                           {-size, -height, -age},
                           absl::Substitute(wrapping.before, site, detail)});
    insertions_.push_back({tokens_[phrase.end - 1].text.end(),
                           false,
                           {size, height, age},
                           absl::Substitute(wrapping.after, site, detail)});
  }

  const std::vector<Token>& tokens_;
  const Phrasebook& phrases_;
  std::vector<Insertion> insertions_;
  std::string own_sites_;  // Calls that describe the user's own sites as the copy loads.
  std::map<std::pair<size_t, size_t>, std::string> cases_;  // The tests that each switch makes.
};

// A function that tells the watcher of the literals as the copy loads, the user's own first.
std::string WordTeller(const std::vector<Token>& tokens) {
  constexpr size_t kMostLiterals = 1000;
  std::vector<const Token*> literals;
  std::set<std::string_view> seen;
  bool is_message = false;
  for (const Token& token : tokens) {
    if (token.IsAny("; { }")) is_message = false;
    is_message |= token.IsAny(
        "throw extern static_assert _Static_assert __assert_fail __asm__ __attribute__");
    if ((token.text[0] == '"' || token.text[0] == '\'') && !is_message &&
        seen.insert(token.text).second) {
      literals.push_back(&token);
    }
  }
  std::ranges::stable_partition(literals,
                                [](const Token* token) { return IsOwnFile(token->file); });
  literals.resize(std::min(literals.size(), kMostLiterals));
  std::string code =
      "\n# 1 \"setbve-headers\"\n__attribute__((constructor)) static void setbve_words(void) {\n";
  for (const Token* literal : literals) {
    code +=
        absl::Substitute(literal->text[0] == '"' ? "setbve_word($0, sizeof($0) - 1);\n"
                                                 : "{ char c = (char)$0; setbve_word(&c, 1); }\n",
                         std::string(literal->text));
  }
  return code + "}\n";
}

}  // namespace

std::string Rewrite(std::string_view preprocessed, bool is_cpp,
                    absl::FunctionRef<bool(std::string_view file, uint32_t line)> is_wanted) {
  const Listing listing(preprocessed, "", is_cpp);
  Rewriter rewriter(listing.tokens, is_cpp ? kCppPhrases : kCPhrases);
  std::map<std::string_view, Original> originals;
  for (const auto& [key, spots] : listing.spots) {
    const auto& [file, line, sign] = key;
    if (line == 0 || !is_wanted(file, line)) continue;
    const Original& original = originals.try_emplace(file, file, is_cpp).first->second;
    for (size_t i = 0; i < spots.size(); ++i) {
      rewriter.Watch(spots[i], original.Text(listing, key, i));
    }
  }
  return std::move(rewriter).Apply(preprocessed) + WordTeller(listing.tokens);
}

}  // namespace setbve::native
