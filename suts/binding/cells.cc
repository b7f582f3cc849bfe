#include "suts/binding/cells.h"

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/values/items.h"

namespace setbve::inline binding {
namespace {

constexpr std::string_view kCellDigits = "0123456789";
constexpr size_t kNowhere = std::string_view::npos;

bool AreDigits(std::string_view text) {
  return !text.empty() && text.find_first_not_of(kCellDigits) == kNowhere;
}

// As in 1,234,567, or India's 12,34,567.
bool IsGrouped(std::string_view number, char mark) {
  const std::vector<std::string_view> groups = Split(number, mark);
  const auto is_inner = [](std::string_view group) {
    return group.size() == 2 || group.size() == 3;
  };
  return groups.size() > 1 && std::ranges::all_of(groups, AreDigits) && groups[0].size() <= 3 &&
         groups[0][0] != '0' && groups.back().size() == 3 &&
         std::ranges::all_of(std::span(groups).subspan(1), is_inner);
}

// With no marks between thousands, and a point for the decimal mark.
std::string Ungrouped(std::string number, bool is_integer, char separator) {
  const char usual_decimal = separator == ';' ? ',' : '.';
  for (const char mark : {',', '.', ' ', '\'', '_'}) {
    const size_t end = number.find_first_not_of(std::string(kCellDigits) + mark);
    if (!IsGrouped(number.substr(0, end), mark)) continue;
    // 4.217 may be a fraction too.
    if ((mark == ',' || mark == '.') && std::ranges::count(number, mark) == 1 &&
        number.find_first_of(",.", end) == kNowhere) {
      if (end != kNowhere || (!is_integer && (mark == '.' || mark == usual_decimal))) break;
      if (!is_integer || (mark == '.' && mark == usual_decimal)) {
        throw UsageError("%s may be thousands or a fraction; write it without the '%c'",
                         Quoted(number), mark);
      }
    }
    std::erase(number, mark);
    break;
  }
  std::ranges::replace(number, ',', '.');
  return number;
}

// The digits of a whole number such as 1.8e+02. A double would lose those of a long one.
std::optional<std::string> WholeDigits(std::string_view number) {
  const size_t e = number.find('e');
  int exponent = 0;
  if (e != kNowhere && !absl::SimpleAtoi(std::string(number.substr(e + 1)), &exponent)) return {};
  std::string digits(number.substr(0, e));
  const size_t point = std::min(digits.find('.'), digits.size());
  digits.erase(point, 1);
  const int64_t length = static_cast<int64_t>(point) + exponent;
  if (!AreDigits(digits) || length < 0 || length > 100 ||
      digits.find_first_not_of('0', length) != kNowhere) {
    return {};
  }
  digits.resize(length, '0');
  return "0" + digits;
}

std::string TitleWords(std::string_view title) {
  std::string text = PlainCell(title);
  std::ranges::replace_if(
      text, [](char c) { return absl::ascii_ispunct(c); }, ' ');
  return std::string(Trim(text));
}

}  // namespace

std::string PlainCell(std::string_view cell) {
  std::string text(Trim(absl::StrReplaceAll(std::string(cell), {{"\u00a0", " "},
                                                                {"\u2009", " "},
                                                                {"\u202f", " "},
                                                                {"\u200b", ""},
                                                                {"\u2019", "'"},
                                                                {"\u2013", "-"},
                                                                {"\u2212", "-"}})));
  if (text.starts_with('\'')) text.erase(0, 1);
  if (text.starts_with("=\"") && text.ends_with('"')) text = text.substr(2, text.size() - 3);
  return absl::AsciiStrToLower(text);
}

Value ParseCell(std::string_view cell, const Argument& argument, char separator) {
  if (IsText(argument.type)) return argument.Parse(cell);
  if (argument.type == Type::kOptional) {
    const Argument& part = argument.parts.front();
    if (cell.empty() || cell == "null") return argument.Parse("null");
    return Pack(argument, Items{ParseCell(cell, part, separator)});
  }
  if (!IsNumber(argument.type) && argument.type != Type::kDecimal) return argument.Parse(cell);
  std::string text = PlainCell(cell);
  // Accountants write a negative number in brackets.
  if (text.starts_with('(') && text.ends_with(')')) text = "-" + text.substr(1, text.size() - 2);
  if (argument.type == Type::kBool && (text == "yes" || text == "no")) {
    return argument.Parse(text == "yes" ? "1" : "0");
  }
  const std::string sign = text.starts_with('-') || text.starts_with('+') ? text.substr(0, 1) : "";
  const bool is_integer = !IsFloat(argument.type) && argument.type != Type::kDecimal;
  const std::string number = Ungrouped(text.substr(sign.size()), is_integer, separator);
  if (!is_integer) return argument.Parse(sign + number);
  const std::optional<std::string> digits = WholeDigits(number);
  if (!digits) return argument.Parse(text);
  return argument.Parse(
      sign + digits->substr(std::min(digits->find_first_not_of('0'), digits->size() - 1)));
}

std::vector<std::optional<size_t>> TitledColumns(std::span<const std::string> titles,
                                                 const Signature& signature) {
  using Match = bool (*)(const std::string& title, const std::string& name);
  constexpr std::array<Match, 4> kBestFirst = {
      [](const auto& title, const auto& name) { return Trim(title) == name; },
      [](const auto& title, const auto& name) { return TitleWords(title) == TitleWords(name); },
      [](const auto& title, const auto& name) {
        return TitleWords(title).starts_with(TitleWords(name) + ' ');
      },
      [](const auto& title, const auto& name) {
        return !TitleWords(title).empty() && TitleWords(name).starts_with(TitleWords(title));
      }};
  std::vector<std::optional<size_t>> columns(signature.size());
  for (const Match matches : kBestFirst) {
    for (size_t i = 0; i < signature.size(); ++i) {
      for (size_t column = 0; column < titles.size() && !columns[i]; ++column) {
        if (std::ranges::count(columns, std::optional(column)) == 0 &&
            matches(titles[column], signature[i].name)) {
          columns[i] = column;
        }
      }
    }
  }
  return columns;
}

std::vector<size_t> AssignColumns(std::span<const std::string> titles, const Signature& signature) {
  const std::vector<std::optional<size_t>> titled = TitledColumns(titles, signature);
  std::vector<size_t> columns;
  size_t spare = 0;
  for (const std::optional<size_t> column : titled) {
    while (std::ranges::count(titled, std::optional(spare)) > 0) ++spare;
    columns.push_back(column ? *column : spare++);
  }
  return columns;
}

}  // namespace setbve::inline binding
