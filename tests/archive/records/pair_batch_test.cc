#include "archive/records/pair_batch.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "archive/edges/shape_table.h"
#include "archive/scoring/scorer.h"
#include "suts/base/decimal.h"
#include "suts/values/sampling.h"

namespace setbve {
namespace {

// Answers each input with its first value.
size_t AnswerWithFirstValue(PairBatch& batch) {
  return batch.Evaluate([&](std::span<const Value> inputs, Outcomes& outcomes) {
    for (size_t i = 0; i < outcomes.size(); ++i) {
      const Value value = inputs[i * batch.arity()];
      outcomes.Set(i, {Decimal(value), value < 0 ? Sort::kError : Sort::kNumber});
    }
    return outcomes.size();
  });
}

TEST(PairBatch, OnlyPointsWithUnknownOutcomesCostCalls) {
  PairBatch batch(1);
  batch.Resize(3);
  batch.Clear();
  const PairBatch::Point one = batch.AddPoint(std::array<Value, 1>{1});
  const PairBatch::Point two = batch.AddPoint(std::array<Value, 1>{2});
  const PairBatch::Point known = batch.AddKnownPoint(std::array<Value, 1>{3}, {"x", Sort::kString});
  batch.Join(one, two);
  batch.Join(known, one);
  batch.Join(known, two);
  EXPECT_TRUE(batch.IsFull());
  EXPECT_EQ(AnswerWithFirstValue(batch), 2);
  const std::array pairs = {batch[0], batch[1], batch[2]};
  EXPECT_THAT(pairs[0].values, testing::ElementsAre(1, 2));
  EXPECT_THAT(pairs[1].values, testing::ElementsAre(3, 1));
  EXPECT_THAT(pairs[2].values, testing::ElementsAre(3, 2));
  EXPECT_EQ(pairs[2].outcomes[0].text, "x");
  EXPECT_EQ(pairs[2].outcomes[1].text, "2");

  batch.Resize(3);
  EXPECT_EQ(AnswerWithFirstValue(batch), 6);
}

TEST(PairBatch, AJoinedPairIsPlacedByItsOwnDescriptors) {
  for (const char* types : {"i128", "i8,f64", "i64,i64,i32,bool", "str,i8"}) {
    const Signature signature = ParseSignature(types);
    const Descriptors descriptors = DefaultDescriptors(signature.size() == 2, signature);
    Scorer scorer({signature, descriptors});
    Random random(1);
    PairBatch batch(signature.size());
    batch.Resize(200);
    batch.Clear();
    std::vector<Value> input(signature.size());
    for (int i = 0; i < 30; ++i) {
      SampleInputs(signature, Sampling::kCompatible, random, input);
      batch.AddPoint(input);
    }
    while (!batch.IsFull()) batch.Join(random.Below(15), 15 + random.Below(15));
    AnswerWithFirstValue(batch);
    std::vector<Placement> placements(batch.size());
    scorer.Place(batch, placements);
    for (size_t i = 0; i < batch.size(); ++i) {
      const auto describe = [&](Descriptor each) { return Describe(each, signature, batch[i]); };
      ASSERT_EQ(placements[i].cell, KeyOfCell(descriptors, describe)) << types;
      ASSERT_EQ(placements[i].input_distance,
                InputDistance(signature, batch[i].input(0), batch[i].input(1)));
    }
  }
}

TEST(ShapeTable, TellsApartWhatShapesDependOn) {
  const Signature signature = ParseSignature("str");
  ShapeTable table(signature);
  const std::array cat = {signature[0].Parse("cat")};
  const std::array dog = {signature[0].Parse("dog")};
  for (int round = 0; round < 2; ++round) {
    for (const Input input : {Input(cat), Input(dog)}) {
      for (const Sort sort : {Sort::kString, Sort::kError}) {
        const Outcome outcome = {"a cat", sort};
        EXPECT_EQ(table.Of(input, outcome).fine, ShapeOf(signature, input, outcome).fine);
      }
    }
  }
}

}  // namespace
}  // namespace setbve
