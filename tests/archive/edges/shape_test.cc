#include "archive/edges/shape.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "archive/edges/wording.h"
#include "tests/support/function_sut.h"

namespace setbve {
namespace {

TEST(Shapes, TwoOutcomesPartAtTheRightLevel) {
  struct Case {
    const char* first;
    const char* second;
    const char* level;  // The most abstract at which they differ.
  };
  for (const auto& [first, second, level] : std::initializer_list<Case>{
           {"12.5 kB", "99.9 kB", "none"},
           {"99.9 kB", "100.0 kB", "fine"},
           {"1.5", "1.25", "fine"},
           {"0.00", "0.01", "fine"},
           {"3", "4", "fine"},
           {"13", "14", "none"},
           {"0.3000000004", "0.30000000000000004", "none"},
           {"999 kB", "999 MB", "coarse"},
           {"-12", "12", "coarse"},
           {"999 kB", "1 min 5 s", "outline"},
           {"12", "12 kB", "outline"},
           {"ValueError(7 is odd)", "ValueError(-1001 is odd)", "none"},
           {"ValueError(too low)", "ValueError(too high)", "coarse"},
           {"ValueError(no)", "KeyError(no)", "outline"},
       }) {
    const Shape a = ShapeOf(OutcomeOf(first).View());
    const Shape b = ShapeOf(OutcomeOf(second).View());
    std::string found = a.fine != b.fine ? "fine" : "none";
    if (a.coarse != b.coarse) found = "coarse";
    if (a.outline != b.outline) found = "outline";
    EXPECT_EQ(found, level) << first << " and " << second;
  }
}

TEST(Shapes, ANoteOfHiddenFieldsIsLeftOut) {
  const auto fine = [](std::string_view text) {
    return ShapeOf(ParseSignature("i32"), std::array<Value, 1>{}, {text, Sort::kOther}).fine;
  };
  EXPECT_EQ(fine("[$0 ‹with #cents=1›, $2]"), fine("[$0, $2]"));
  EXPECT_NE(fine("$0 ‹with #cents=1›"), fine("€0 ‹with #cents=1›"));
}

TEST(Shapes, WhatRepeatsTheInputIsLeftOut) {
  const Signature signature = ParseSignature("str");
  const auto wording = [&](std::string_view given, std::string_view text) {
    return ShapeOf(signature, std::array{signature[0].Parse(given)}, OutcomeOf(text).View())
        .wording;
  };
  EXPECT_EQ(wording("Ada", "Hello Ada"), wording("Grace", "Hello Grace"));
  EXPECT_NE(wording("Ada", "Hello Ada"), wording("Ada", "Goodbye Ada"));
}

TEST(Shapes, NumbersAreReadWithTheirSignsAndSeparators) {
  for (const auto& [text, expected] :
       std::initializer_list<std::pair<const char*, std::vector<double>>>{
           {"none", {}},
           {"-12.50 kB", {-12.5}},
           {"$1,234.5", {1234.5}},
           {"[3, -4]", {3, -4}},
           {"1e+21", {1e21}},
           {"2024-02-29", {2024, 2, 29}},
       }) {
    const Numbers numbers = NumbersIn(text);
    EXPECT_EQ(std::vector(numbers.values.begin(), numbers.values.begin() + numbers.count), expected)
        << text;
  }
}

}  // namespace
}  // namespace setbve
