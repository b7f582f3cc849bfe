#include "suts/versions/rendered.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <ranges>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "suts/base/text.h"

namespace setbve::inline versions {
namespace {

constexpr int kDeepestGroup = 64;

struct Term {
  enum class Form { kNumber, kText, kWord, kMark, kGroup };
  using Row = std::vector<Term>;

  Form form = Form::kMark;
  std::string text;  // For a group, its opening bracket.
  double number = 0;
  std::vector<Row> items;  // What the commas of a group separate.
};

class TermReader {
 public:
  TermReader(std::string_view text, bool across_languages)
      : rest_(text), across_languages_(across_languages) {}

  std::vector<Term::Row> Items(int depth = 0) {
    std::vector<Term::Row> items(1);
    while (!(rest_ = Trim(rest_)).empty()) {
      const char c = rest_.front();
      if (depth > 0 && absl::StrContains(")]}", c)) break;
      if (c == ',') {
        Take(1);
        items.emplace_back();
      } else if (depth < kDeepestGroup && absl::StrContains("([{", c)) {
        AddGroup(items.back(), depth);
      } else {
        Add(items.back(), c == '"' || c == '\'' || c == '`' ? Text() : Plain());
      }
    }
    if (items.back().empty()) items.pop_back();
    return items;
  }

 private:
  std::string_view Take(size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void AddGroup(Term::Row& row, int depth) {
    Term group = {Term::Form::kGroup, std::string(Take(1))};
    group.items = Items(depth + 1);
    Take(1);
    // The Point of Point(x=1), and all of the Set(2) of Set(2) { 1, 2 }.
    while (across_languages_ && !row.empty() &&
           (row.back().form == Term::Form::kWord || row.back().form == Term::Form::kGroup)) {
      row.pop_back();
    }
    row.push_back(std::move(group));
  }

  void Add(Term::Row& row, Term term) const {
    if (across_languages_ && term.form == Term::Form::kMark &&
        (term.text == "=" || term.text == "=>" || term.text == ":")) {
      term.text = ":";
      if (!row.empty() && row.back().form == Term::Form::kWord) row.back().form = Term::Form::kText;
    }
    row.push_back(std::move(term));
  }

  Term Text() {
    size_t end = 1;
    while (end < rest_.size() && rest_[end] != rest_.front()) end += rest_[end] == '\\' ? 2 : 1;
    const std::string inside(Take(end).substr(1));
    Take(1);
    Term term = {Term::Form::kText};
    if (!absl::CUnescape(inside, &term.text)) term.text = inside;
    return term;
  }

  Term Plain() {
    const auto continues = [&](size_t i) {
      const char c = rest_[i];
      const bool is_sign =
          (c == '-' || c == '+') && (i == 0 || (absl::ascii_tolower(rest_[i - 1]) == 'e' && i > 1 &&
                                                absl::ascii_isdigit(rest_[i - 2])));
      return absl::ascii_isalnum(c) || c == '_' || c == '.' || !absl::ascii_isascii(c) || is_sign;
    };
    size_t end = 0;
    while (end < rest_.size() && continues(end)) ++end;
    if (end == 0) return {Term::Form::kMark, std::string(Take(rest_.starts_with("=>") ? 2 : 1))};
    Term term = {Term::Form::kNumber, std::string(Take(end))};
    if (across_languages_) Respell(term.text);
    if (!absl::SimpleAtod(term.text, &term.number)) term.form = Term::Form::kWord;
    return term;
  }

  static void Respell(std::string& word) {
    if (word == "True" || word == "true") word = "1";
    if (word == "False" || word == "false") word = "0";
    if (word == "None" || word == "undefined" || word == "nullopt" || word == "nullptr") {
      word = "null";
    }
    if (word.size() > 1 && word.back() == 'n' && absl::ascii_isdigit(word[word.size() - 2])) {
      word.pop_back();
    }
  }

  std::string_view rest_;
  bool across_languages_;
};

bool IsWholeNumeral(const Term& term) {
  return term.text.find_first_not_of("-0123456789") == std::string::npos;
}

bool AreEqualNumbers(const Term& a, const Term& b, const Leniency& leniency) {
  if (std::isnan(a.number) || std::isnan(b.number)) {
    return std::isnan(a.number) && std::isnan(b.number);
  }
  if (a.number != b.number) {
    const double gap = std::abs(a.number - b.number);
    return std::isfinite(gap) &&
           gap <= leniency.tolerance * std::max(std::abs(a.number), std::abs(b.number));
  }
  if (a.text == b.text || a.number == 0 || leniency.tolerance > 0 || !IsWholeNumeral(a) ||
      !IsWholeNumeral(b)) {
    return true;
  }
  // Two large integers that one float stands for. A language without integers rounds its digits.
  const std::string exact = absl::StrFormat("%.0f", a.number);
  const auto is_rounding = [&](const Term& term, const Term& other) {
    return term.text.ends_with('0') && other.text == exact;
  };
  return leniency.across_languages && (is_rounding(a, b) || is_rounding(b, a));
}

bool AreEqualRows(const Term::Row& a, const Term::Row& b, const Leniency& leniency);

bool AreEqualItems(const std::vector<Term::Row>& a, const std::vector<Term::Row>& b, bool in_order,
                   const Leniency& leniency) {
  const auto are_equal = [&](const Term::Row& x, const Term::Row& y) {
    return AreEqualRows(x, y, leniency);
  };
  if (in_order || a.size() != b.size()) return std::ranges::equal(a, b, are_equal);
  // Unlike is_permutation, this compares no two items twice, which would double with each depth.
  std::vector<const Term::Row*> unmatched;
  for (const Term::Row& row : b | std::views::reverse) unmatched.push_back(&row);
  return std::ranges::all_of(a, [&](const Term::Row& row) {
    const auto match = std::find_if(unmatched.rbegin(), unmatched.rend(),
                                    [&](const Term::Row* other) { return are_equal(row, *other); });
    if (match == unmatched.rend()) return false;
    unmatched.erase(std::next(match).base());
    return true;
  });
}

bool AreEqualRows(const Term::Row& a, const Term::Row& b, const Leniency& leniency) {
  return std::ranges::equal(a, b, [&](const Term& x, const Term& y) {
    if (x.form != y.form) return false;
    if (x.form == Term::Form::kNumber) return AreEqualNumbers(x, y, leniency);
    if (x.form != Term::Form::kGroup) return x.text == y.text;
    return (x.text == y.text || leniency.across_languages) &&
           AreEqualItems(x.items, y.items, x.text != "{" && y.text != "{", leniency);
  });
}

}  // namespace

bool AreEqualValues(std::string_view a, std::string_view b, const Leniency& leniency) {
  return AreEqualItems(TermReader(a, leniency.across_languages).Items(),
                       TermReader(b, leniency.across_languages).Items(), true, leniency);
}

}  // namespace setbve::inline versions
