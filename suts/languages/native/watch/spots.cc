#include "suts/languages/native/watch/spots.h"

#include <algorithm>
#include <set>

namespace setbve::native {
namespace {

// What binds less tightly than any comparison, apart from `&`.
constexpr std::string_view kLoose =
    "; , ? : = += -= *= /= %= &= |= ^= <<= >>= && || | ^ and or xor bitand bitor "
    "return co_return co_yield throw case else do";
constexpr std::string_view kTypeWords = "char short int long signed unsigned float double const";
constexpr std::string_view kComparers = "strcmp strncmp strcasecmp strncasecmp memcmp compare";
constexpr std::string_view kMatchers = "starts_with ends_with contains empty";
constexpr size_t kMostChoices = 4;

class SpotFinder {
 public:
  explicit SpotFinder(const std::vector<Token>& tokens) : tokens_(tokens) {}

  std::vector<Spot> Find() && {
    for (size_t i = 1; i + 1 < tokens_.size(); ++i) {
      const Token& token = tokens_[i];
      if (token.partner > i && (token.text == "<" || IsUnevaluated(i))) {
        i = token.partner;
      } else if (!token.may_run) {
        continue;
      } else if (token.IsAny("typedef using")) {
        while (!tokens_[i].IsAny("; ) ] }")) i = tokens_[i].partner + 1;
      } else if (Tightness(i) > 0) {
        AddComparison(i);
      } else if (token.IsAny("min max clamp fmin fmax fminf fmaxf fminl fmaxl")) {
        AddChoices(i);
      } else if (token.text == "switch" && tokens_[i + 1].text == "(") {
        AddCases(i);
      } else if (token.text == "(" && tokens_[i - 1].IsAny("if while")) {
        AddTests({i + 1, token.partner});
      } else if (token.text == "?") {
        AddTests({StartOfOperand(i, 0), i});
      }
    }
    return std::move(spots_);
  }

 private:
  bool IsUnevaluated(size_t i) const {
    if (tokens_[i].text == "{") {
      return tokens_[i - 1].text == "enum" || tokens_[i - 2].text == "enum";
    }
    return tokens_[i].text == "(" && tokens_[i - 1].IsAny(kUnevaluated);
  }

  // 2 for an ordering, 1 for an equality, and 0 for any other token.
  int Tightness(size_t i) const {
    if (tokens_[i].partner != i || tokens_[i - 1].text == "operator") return 0;
    if (tokens_[i].IsAny("< > <= >=")) return 2;
    return tokens_[i].IsAny("== != not_eq") ? 1 : 0;
  }

  // Whether the token, or the group that it opens, is outside an operand of that tightness. That of
  // the conditional operator is 0.
  bool EndsOperand(size_t i, int tightness) const {
    const Token& token = tokens_[i];
    if (token.IsAny("& | ^ && || and or") && tightness == 0) return false;
    if (token.IsAny(kLoose) || (token.partner == i && token.IsAny("( [ { ) ] }"))) return true;
    const Token& before = tokens_[i - 1];
    if (token.text == "&") return !before.IsAny(kLoose) && !before.IsAny("( [ { == != < <= > >=");
    if (token.text == "(") return before.IsAny("if while for switch constexpr");
    if (token.text == "{") {
      return before.IsAny(kLoose) || !(before.IsWord() || before.IsAny("> >>"));
    }
    return Tightness(i) > 0 && Tightness(i) < tightness;
  }

  bool Holds(Phrase phrase, std::string_view words) const {
    for (size_t i = phrase.begin; i < phrase.end; i = tokens_[i].partner + 1) {
      if (tokens_[i].IsAny(words)) return true;
    }
    return false;
  }

  bool MayVary(Phrase phrase) const {
    for (size_t i = phrase.begin; i < phrase.end; ++i) {
      if (IsUnevaluated(i)) i = tokens_[i].partner;
      if (tokens_[i].IsWord() && !tokens_[i].IsAny(kUnevaluated) && !tokens_[i].IsAny(kTypeWords)) {
        return true;
      }
    }
    return false;
  }

  void Add(const Spot& spot) {
    if (spot.left.size() > 0 && spot.right.size() > 0 && !Holds(spot.left, "...") &&
        !Holds(spot.right, "...") && (MayVary(spot.left) || MayVary(spot.right))) {
      spots_.push_back(spot);
    }
  }

  size_t StartOfOperand(size_t end, int tightness) const {
    while (tokens_[end - 1].partner < end && !EndsOperand(tokens_[end - 1].partner, tightness)) {
      end = tokens_[end - 1].partner;
    }
    return end;
  }

  void AddComparison(size_t sign) {
    const int tightness = Tightness(sign);
    Phrase whole = {StartOfOperand(sign, tightness), sign + 1};
    while (tokens_[whole.end].partner >= whole.end && !EndsOperand(whole.end, tightness + 1)) {
      whole.end = tokens_[whole.end].partner + 1;
    }
    Add({Spot::Form::kComparison, sign, whole, {whole.begin, sign}, {sign + 1, whole.end}});
  }

  std::vector<Phrase> Parts(Phrase phrase, std::string_view separators) const {
    std::vector<Phrase> parts = {{phrase.begin, phrase.begin}};
    for (size_t i = phrase.begin; i < phrase.end; i = tokens_[i].partner + 1) {
      if (tokens_[i].IsAny(separators)) {
        parts.push_back({i + 1, i + 1});
      } else {
        parts.back().end = tokens_[i].partner + 1;
      }
    }
    return parts;
  }

  std::vector<Phrase> Arguments(size_t open) const {
    return Parts({open + 1, tokens_[open].partner}, ",");
  }

  // Numbers that stand for truth values, as in `if (year % 4 || !days)`.
  void AddTests(Phrase condition) {
    if (Holds(condition, "; , ? = += -= *= /= %= &= |= ^= <<= >>= {")) return;
    for (Phrase part : Parts(condition, "&& || and or")) {
      if (part.size() == 0 || Holds(part, "< > <= >= == != not_eq ...")) continue;
      const size_t first = part.begin + static_cast<size_t>(tokens_[part.begin].IsAny("! not"));
      const size_t last = tokens_[part.end - 1].partner;
      const bool is_call = tokens_[last].text == "(" && tokens_[last - 1].IsWord();
      if (last == first && tokens_[last].text == "(") {
        AddTests({first + 1, part.end - 1});
      } else if (is_call && tokens_[last - 1].IsAny(kMatchers)) {
        Add({Spot::Form::kMatch, first, {first, part.end}, {first, part.end}, {first, part.end}});
      } else if ((!is_call || tokens_[last - 1].IsAny(kComparers)) &&
                 (first == part.begin || !Holds(part, "+ - * / % & | ^ << >>"))) {
        Add({Spot::Form::kTest, first, {first, part.end}, {first, part.end}, {first, part.end}});
      }
    }
  }

  void AddChoices(size_t name) {
    const size_t open = tokens_[name + 1].text == "<" ? tokens_[name + 1].partner + 1 : name + 1;
    if (tokens_[open].text != "(") return;
    Phrase whole = {name, tokens_[open].partner + 1};
    while (tokens_[whole.begin - 1].IsAny(":: std ranges")) --whole.begin;
    const Token& before = tokens_[whole.begin - 1];
    const bool is_bare = whole.begin == name;
    const bool is_declared = (before.IsWord() && !before.IsAny(kLoose)) ||
                             tokens_[open + 1].text == "const" || tokens_[whole.end].text == "{";
    if (is_bare && is_declared && tokens_[open + 1].IsWord()) redefined_.insert(tokens_[name].text);
    if (is_declared || before.IsAny(". ->") ||
        (is_bare && redefined_.contains(tokens_[name].text))) {
      return;
    }
    std::vector<Phrase> arguments = Arguments(open);
    const bool is_list = arguments.size() == 1 && tokens_[open + 1].text == "{";
    if (is_list) arguments = Arguments(open + 1);
    const bool is_clamp = tokens_[name].text == "clamp";
    if (is_list ? arguments.size() > kMostChoices : arguments.size() != (is_clamp ? 3 : 2)) return;
    for (size_t left = 0; left < (is_clamp ? 1 : arguments.size()); ++left) {
      for (size_t right = left + 1; right < arguments.size(); ++right) {
        Add({Spot::Form::kChoice, name, whole, arguments[left], arguments[right]});
      }
    }
  }

  void AddCases(size_t keyword) {
    const Phrase tested = {keyword + 2, tokens_[keyword + 1].partner};
    if (Holds(tested, "; =")) return;
    for (size_t i = tested.end + 1; i < tokens_[tested.end + 1].partner; ++i) {
      if (tokens_[i].text == "switch") i = tokens_[tokens_[i + 1].partner + 1].partner;
      if (tokens_[i].text != "case") continue;
      size_t end = i;
      while (!tokens_[end].IsAny(": ; ) ] }")) end = tokens_[end].partner + 1;
      Add({Spot::Form::kCase, i, {i, end}, tested, {i + 1, end}});
    }
  }

  const std::vector<Token>& tokens_;
  std::set<std::string_view> redefined_;  // The code has its own, whose conditions are watched.
  std::vector<Spot> spots_;
};

}  // namespace

std::vector<Spot> FindSpots(const std::vector<Token>& tokens) { return SpotFinder(tokens).Find(); }

}  // namespace setbve::native
