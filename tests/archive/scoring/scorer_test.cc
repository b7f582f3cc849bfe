#include "archive/scoring/scorer.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <set>

#include "tests/support/pairs.h"

namespace setbve {
namespace {

double JaccardBySets(const std::string& a, const std::string& b) {
  const size_t n = std::min(a.size(), b.size()) < 2 ? 1 : 2;
  std::array<std::set<std::string>, 2> grams;
  for (size_t i = 0; i + n <= a.size(); ++i) grams[0].insert(a.substr(i, n));
  for (size_t i = 0; i + n <= b.size(); ++i) grams[1].insert(b.substr(i, n));
  grams[0].merge(grams[1]);  // Leaves the common grams behind.
  return a == b ? 0
                : static_cast<double>(grams[0].size() - grams[1].size()) /
                      static_cast<double>(grams[0].size());
}

RC_GTEST_PROP(Jaccard, AgreesWithSets, ()) {
  static Jaccard jaccard;  // Shared, so that its stamps wrap around.
  const auto text =
      rc::gen::container<std::string>(rc::gen::element('a', 'b', 'c', '1', '\0', '\xff'));
  for (int i = 0; i < 5; ++i) {
    const std::string a = *text;
    const std::string b = *text;
    RC_ASSERT(jaccard(a, b) == JaccardBySets(a, b));
  }
}

TEST(Scorer, DividesOutputDistanceByInputDistance) {
  const Signature signature = ParseSignature("i128,i128");
  const OwnedPair pair = MakePair({0, 0, 3, 4}, "Negative", "Positive");
  EXPECT_DOUBLE_EQ(Scorer({signature}).Pd(pair.View()), 8.0 / 11 / 5);
  EXPECT_EQ(Scorer({signature}).Pd(MakePair({1, 2, 1, 2}).View()), 0);
  EXPECT_EQ(
      Scorer({signature, {}, Distance::kLength}).Pd(MakePair({0, 0, 0, 2}, "a", "abcd").View()),
      1.5);
}

TEST(Descriptors, FollowTheStudy) {
  const Signature signature = ParseSignature("i128,i128");
  const OwnedPair pair = MakePair({-100, 5, 12345, 0}, "Boom(1)", "ok");
  EXPECT_EQ(Describe(Descriptor::kValidityGroup, signature, pair.View()), 1);
  EXPECT_EQ(Describe(Descriptor::kInLengthTotal, signature, pair.View()), 11);
  EXPECT_EQ(Describe(Descriptor::kInLengthVar, signature, pair.View()), 4);  // 4.25
  EXPECT_EQ(Describe(Descriptor::kOutLengthDiff, signature, pair.View()), 5);
  EXPECT_EQ(Describe(Descriptor::kOan, signature, pair.View()),
            Describe(Descriptor::kOan, signature, MakePair({0, 0, 0, 0}, "ok", "Boom(2)").View()));
}

TEST(Scorer, OnlyTheChosenDescriptorsMakeTheCell) {
  const Scorer scorer({ParseSignature("i128"), ParseDescriptors("in_length_total")});
  EXPECT_EQ(scorer.CellOf(MakePair({1, 100}, "a", "E()").View()),
            scorer.CellOf(MakePair({10, 10}).View()));
  EXPECT_NE(scorer.CellOf(MakePair({1, 10}).View()), scorer.CellOf(MakePair({10, 10}).View()));
}

}  // namespace
}  // namespace setbve
