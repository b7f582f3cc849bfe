#pragma once

#include "suts/study/writer.h"

namespace setbve::study {

// A signed 64-bit integer that wraps around, as Julia's does.
struct Wrapping {
  Wrapping(int64_t number) : value(number) {}  // NOLINT(google-explicit-constructor): as a number.

  friend Wrapping operator+(Wrapping a, Wrapping b) { return Cut(Value{a.value} + b.value); }
  friend Wrapping operator-(Wrapping a, Wrapping b) { return Cut(Value{a.value} - b.value); }
  friend Wrapping operator*(Wrapping a, Wrapping b) { return Cut(Value{a.value} * b.value); }
  static Wrapping Cut(Value exact) { return static_cast<int64_t>(exact); }

  Wrapping Truncated(int64_t divisor) const { return value / divisor; }
  Wrapping Floored(int64_t divisor) const {
    return value / divisor - static_cast<int64_t>(value % divisor < 0);
  }

  int64_t value;
};

struct CivilDate {
  Wrapping year, month, day;
};

inline int64_t DaysInMonth(int64_t year, int64_t month) {
  constexpr std::array<int64_t, 12> kDays = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  return kDays[month - 1] + static_cast<int64_t>(leap && month == 2);
}

inline Wrapping DayNumber(const CivilDate& date) {
  constexpr std::array<int64_t, 12> kDaysSinceMarch = {306, 337, 0,   31,  61,  92,
                                                       122, 153, 184, 214, 245, 275};
  const Wrapping y = date.year - static_cast<int64_t>(date.month.value < 3);
  return date.day + kDaysSinceMarch[date.month.value - 1] + 365 * y + y.Floored(4) -
         y.Floored(100) + y.Floored(400);
}

inline CivilDate DateOf(Wrapping z) {
  const Wrapping h = 100 * z - 25;
  const Wrapping a = h.Floored(3652425);
  const Wrapping b = a - a.Floored(4);
  const Wrapping y = (100 * b + h).Floored(36525);
  const Wrapping c = b + z - 365 * y - y.Floored(4);
  const Wrapping m = (5 * c + 456).Truncated(153);
  const Wrapping d = c - (153 * m - 457).Truncated(5);
  return m.value > 12 ? CivilDate{y + 1, m - 12, d} : CivilDate{y, m, d};
}

inline void PutPadded(Writer& text, Value number, int width) {
  for (int length = DecimalLength(number); length < width; ++length) text.Put('0');
  text.Put(number);
}

inline Outcome Date(const Value* arguments, Writer& text) {
  if (!(Fits64(arguments[0]) && Fits64(arguments[1]) && Fits64(arguments[2]))) {
    size_t culprit = 2;
    while (Fits64(arguments[culprit])) --culprit;
    return text.Finish(Sort::kError, "InexactError(:Int64, Int64, ", arguments[culprit], ')');
  }
  const auto day = static_cast<int64_t>(arguments[0]);
  const auto month = static_cast<int64_t>(arguments[1]);
  const auto year = static_cast<int64_t>(arguments[2]);
  if (month < 1 || month > 12) {
    return text.Finish(Sort::kError, "ArgumentError(\"Month: ", Value{month},
                       " out of range (1:12)\")");
  }
  if (const int64_t last = DaysInMonth(year, month); day < 1 || day > last) {
    return text.Finish(Sort::kError, "ArgumentError(\"Day: ", Value{day},
                       " out of range (1:", Value{last}, ")\")");
  }
  const CivilDate date = DateOf(DayNumber({year, month, day}));
  if (date.year.value < 0) text.Put('-');
  PutPadded(text, static_cast<Value>(Magnitude(date.year.value)), 4);
  PutPadded(text.Put('-'), date.month.value, 2);
  PutPadded(text.Put('-'), date.day.value, 2);
  return text.Finish(Sort::kString);
}

}  // namespace setbve::study
