// The text and the value of a C++ call's outcome.
#include <gtest/gtest.h>

#include <map>
#include <memory>
#include <stdexcept>
#include <unordered_set>

#include "setbve/detail/call.h"

namespace setbve::detail {
namespace {

struct ChainNode {
  int id;
  ChainNode* next;
};

class Cents {
 public:
  explicit Cents(int count) : count_(count) {}
  const int& count() const { return count_; }
  friend std::ostream& operator<<(std::ostream& out, Cents c) { return out << c.count_ / 100; }

 private:
  int count_;
};

}  // namespace

template <>
struct Exposed<Cents> {
  static auto Tie(const Cents& cents) { return std::tie(cents.count()); }
};

namespace {

using TextAndValue = std::pair<std::string, std::string>;

template <typename Function>
TextAndValue OutcomeFor(Slot argument, Function function, std::string_view names = "") {
  auto callee = Hinted<0, 0>(function);
  using Calling = Caller<decltype(callee)>;
  Calling::Learn(names);
  TextAndValue both;
  Calling::Call(callee, {.slots = &argument, .count = 1}, both.first);
  Calling::Call(callee, {.slots = &argument, .count = 1, .wants_value = true}, both.second);
  return both;
}

template <typename T>
TextAndValue Written(const T& value, Block block = {}) {
  TextAndValue both;
  Writer text(both.first, false, &block, 1);
  Writer json(both.second, true, &block, 1);
  Render<Style::kFull>(value, text, true);
  Render<Style::kFull>(value, json, true);
  return both;
}

TEST(NativeOutcome, EachKindOfResultHasATextAndAValue) {
  const std::vector<std::pair<TextAndValue, TextAndValue>> cases = {
      {Written(-12), {"-12", R"({"int":"-12"})"}},
      {Written(-0.0), {"-0", R"({"float":"-0"})"}},
      {Written(-__builtin_nan("")), {"nan", R"({"float":"nan"})"}},
      {Written(std::tuple(true, 'c', std::optional<int>())),
       {"(true, c, nullopt)", R"([true, "c", null])"}},
      {Written(std::string("é\"\n")), {"\"é\\\"\n\"", R"("é\"\u000a")"}},
      {Written(std::string("\xed\xa0\x80")), {"\"\xed\xa0\x80\"", R"({"bytes":"eda080"})"}},
      {Written(std::vector<unsigned char>{1, 255}), {"[1, 255]", R"({"bytes":"01ff"})"}},
      {Written(std::unordered_set<bool>{false, true}),
       {"[false, true]", R"({"set":[false, true]})"}},
      {Written(std::map<bool, std::string>{{true, "a"}}),
       {R"([(true, "a")])", R"({"map":[[true, "a"]]})"}},
      {Written(std::shared_ptr<void>(std::make_shared<int>())), {"0x…", R"({"opaque":"pointer"})"}},
  };
  for (const auto& [got, wanted] : cases) EXPECT_EQ(got, wanted);
}

TEST(NativeOutcome, AValueHasTheFieldsThatATextHides) {
  EXPECT_EQ(
      OutcomeFor(
          199, [](int n) { return Cents(n); }, "\tn\nCents\tcount_\n"),
      TextAndValue("1", R"({"result":{"class":"Cents","fields":[["count_",{"int":"199"}]]}})"));
}

TEST(NativeOutcome, ErrorsAndOutputs) {
  EXPECT_EQ(OutcomeFor(0, [](int) -> int { throw std::range_error("f(\xff)"); }),
            TextAndValue("std::range_error(f(\xff))",
                         R"j({"error":{"type":"std::range_error","message":"f(\\xff)"}})j"));
  EXPECT_EQ(OutcomeFor(1, [](int n, bool* odd) { *odd = n % 2 != 0; }),
            TextAndValue("void; x2 becomes true", R"({"result":null,"changed":[["x2",true]]})"));
}

TEST(NativeOutcome, ASharedObjectIsRepeatedAndACycleIsNot) {
  ChainNode last = {2, nullptr};
  EXPECT_EQ(Written(std::pair(&last, &last)).first, "({2, nullptr}, {2, nullptr})");
  ChainNode first = {1, &last};
  last.next = &first;
  EXPECT_EQ(Written(&first).first, "{1, {2, <object 1>}}");
}

TEST(NativeOutcome, AVeryLongChainIsCut) {
  std::vector<ChainNode> chain(100'000);
  for (size_t i = 1; i < chain.size(); ++i) chain[i - 1].next = &chain[i];
  const auto [text, value] = Written(chain.data());
  EXPECT_EQ(std::count(text.begin(), text.end(), '{'), 2000);
  EXPECT_LT(value.size(), 5000);
}

TEST(NativeOutcome, APointerIntoAnArgumentIsNeverReadBeyondIt) {
  const char* const text = "ab\0cd";
  EXPECT_EQ(Written(text + 1, {text, 5, "text"}).first, "\"b\"");
  EXPECT_EQ(Written(text + 3, {text, 5, "text"}).first, "text + 3");
  EXPECT_EQ(Written<const void*>(text + 1, {text, 5, "text"}).first, "text + 1");
  const std::array<int, 2> numbers = {7, 8};
  const Block row = {reinterpret_cast<const char*>(numbers.data()), sizeof numbers, "row"};
  EXPECT_EQ(Written(numbers.data() + 1, row).first, "8");
  EXPECT_EQ(Written(numbers.data() + 2, row).first, "row + 2");
}

}  // namespace
}  // namespace setbve::detail
