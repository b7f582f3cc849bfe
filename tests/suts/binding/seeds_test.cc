#include "suts/binding/seeds.h"

#include <gmock/gmock.h>

#include "suts/base/error.h"

namespace setbve {
namespace {

// The inputs, with a bar after each.
std::string SeedsIn(const std::string& file, std::string_view arguments) {
  const Signature signature = ParseSignature(arguments);
  const std::vector<Value> values = ParseSeeds(file, signature).values;
  std::string text;
  for (size_t i = 0; i < values.size(); i += signature.size()) {
    text += PrintInput(signature, std::span(values).subspan(i, signature.size()), " ") + "|";
  }
  return text;
}

TEST(Seeds, ReadJsonLines) {
  EXPECT_EQ(SeedsIn("[\"a\\n\", [1]]\r\n\n[3]\n{\"n\": [], \"s\": \"\"}\n", "s:str,n:list[u8]"),
            R"("a\n" [1]|"" []|)");
  EXPECT_EQ(SeedsIn("[1, 2.5]\n", "i8,f32"), "1 2.5|");
  EXPECT_EQ(SeedsIn("[\n  [1, 2],\n  [3, 4]\n]\n", "i8,i8"), "1 2|3 4|");
}

TEST(Seeds, KeepTextAsItStands) {
  EXPECT_EQ(
      SeedsIn("N,Note\n\"4,217\",\"Two\nlines, \"\"quoted\"\"\"\n2,a|b;c\n3,\n", "note:str,n:i32"),
      R"("Two\nlines, \"quoted\"" 4217|"a|b;c" 2|"" 3|)");
  EXPECT_EQ(SeedsIn("t\n# Title\n1, 2\n007\n", "text:str"), R"("t"|"# Title"|"1, 2"|"007"|)");
  EXPECT_EQ(
      SeedsIn("kg;2024-02-29;1,5\nlb;2024-03-01\n", "choice[kg,lb],date,optional[decimal[2]]"),
      R"(kg 2024-02-29 "1.50"|lb 2024-03-01 null|)");
}

TEST(Seeds, ReadIntegersAsSpreadsheetsWriteThem) {
  for (const std::string cell : {"4,217", "4 217", "4\u00a0217", "4'217", "4_217", "4.217e+03",
                                 "4,217E+03", "4,217.00", "4.217,00", "+4217.0", "42170e-1"}) {
    EXPECT_EQ(SeedsIn('"' + cell + "\",1\n", "i32,i32"), "4217 1|") << cell;
    EXPECT_EQ(SeedsIn(cell + ";1\n", "i32,i32"), "4217 1|") << cell;
  }
  EXPECT_EQ(SeedsIn("n\n1.8e+02\n4,217\n(1 234 567)\n12,34,567\n0e0", "n:i32"),
            "180|4217|-1234567|1234567|0|");
  EXPECT_EQ(SeedsIn("n\n4,217\n", "n:i32"), "4217|");
  EXPECT_EQ(SeedsIn("9.007199254740993e15", "i64"), "9007199254740993|");
}

TEST(Seeds, ReadFloatsWithEitherDecimalMark) {
  EXPECT_EQ(SeedsIn("1,234;1.234,5\n1 234,5;1,234.5\n0,125;1.5", "f64,f64"),
            "1.234 1234.5|1234.5 1234.5|0.125 1.5|");
}

TEST(Seeds, SkipABadRowAndNameIt) {
  for (const std::string row :
       {"n/a,n/a", "1.5,2", "4.217,2", "4,217,2", "3", "1e99,2", "\"4,21\",2", ",2"}) {
    const Seeds seeds = ParseSeeds("a,b\n" + row + "\n5,6\n", ParseSignature("a:i32,b:i32"));
    EXPECT_TRUE((seeds.values == std::vector<Value>{5, 6})) << row;
    EXPECT_THAT(seeds.skipped, testing::ElementsAre(testing::StartsWith("row 2"))) << row;
  }
  EXPECT_THAT(ParseSeeds("n/a\n1\n", ParseSignature("i8")).skipped, testing::SizeIs(1));
  EXPECT_EQ(SeedsIn("1\nn/a\n2\n", "n:i8"), "1|2|");
  EXPECT_THROW(SeedsIn("1,200\n2,300\n", "i32"), UsageError);
}

TEST(Seeds, FollowTheHeader) {
  for (const std::string header : {"Weight (kg),Height (cm)", "w,h", "weight,cm"}) {
    EXPECT_EQ(SeedsIn(header + "\n70,180\n", "height:i32,weight:i32"), "180 70|") << header;
  }
  EXPECT_EQ(SeedsIn("qty\n7\n", "price:i32=999,qty:i32"), "999 7|");
}

}  // namespace
}  // namespace setbve
