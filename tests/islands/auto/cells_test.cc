// What the emitters that fill cells propose, whatever the types.
#include <gtest/gtest.h>

#include <set>

#include "islands/auto/cells/refiner.h"
#include "islands/auto/cells/stepper.h"
#include "suts/values/json.h"
#include "suts/values/line.h"

namespace setbve {
namespace {

// An archive with a few pairs to start from.
struct SeededCells {
  explicit SeededCells(const char* types) : signature(ParseSignature(types)) {
    std::vector<Value> values(2 * signature.size());
    for (uint64_t i = 1; i <= 50; ++i) {
      SampleInputs(signature, Sampling::kCompatible, random, values);
      archive.cells().Offer({HashOf(i), 1, {values}}, Need::kNewCell);
    }
  }

  template <typename CellEmitter>
  PairBatch& Ask(size_t pairs) {
    batch.Resize(pairs);
    CellEmitter({signature, archive, random, shapes, 0, 1}).Ask(batch);
    batch.Evaluate([](std::span<const Value>, Outcomes& outcomes) { return outcomes.size(); });
    return batch;
  }

  Signature signature;
  Archive archive{signature.size()};
  Random random{1};
  ShapeTable shapes{signature};
  PairBatch batch{signature.size()};
};

template <typename CellEmitter>
void ExpectFullBatchesWithinRanges() {
  for (const char* types : {"i128", "bool,u8=3..9,i32=7", "f32,f64=0..1", "date,choice[a,b,c]",
                            "str=2..5,bytes", "list[i8],u64", "optional[i16],tuple[bool,str]"}) {
    SeededCells cells(types);
    for (const size_t pairs : {1, 2, 7, 300}) {
      PairBatch& batch = cells.Ask<CellEmitter>(pairs);
      ASSERT_EQ(batch.size(), pairs) << types;
      for (size_t i = 0; i < batch.values().size(); ++i) {
        const Argument& argument = cells.signature[i % batch.arity()];
        const Value value = batch.values()[i];
        std::string json;
        AppendJson(argument, value, Numerals::kQuoted, json);
        ASSERT_EQ(ReadJsonValue(argument, json), value) << types;  // It throws outside the range.
      }
    }
  }
}

TEST(Refiner, FillsItsBatchWithinTheRanges) { ExpectFullBatchesWithinRanges<Refiner>(); }
TEST(Stepper, FillsItsBatchWithinTheRanges) { ExpectFullBatchesWithinRanges<Stepper>(); }

TEST(Refiner, MakesMorePairsThanCalls) {
  SeededCells cells("i64,i64");
  const PairBatch& batch = cells.Ask<Refiner>(1000);
  EXPECT_LT(batch.points(), batch.size());
}

TEST(Stepper, MakesAdjacentTextsForAboutOneCallEach) {
  for (const char* types : {"str", "str=2..3", "bytes=1..6"}) {
    SeededCells cells(types);
    const PairBatch& batch = cells.Ask<Stepper>(1600);
    EXPECT_EQ(batch.points(), 1700);
    for (size_t i = 0; i < batch.size(); ++i) {
      ASSERT_EQ(batch[i].AdjacentIn(cells.signature), 0) << types;
    }
  }
}

TEST(Stepper, SeldomRepeatsANumber) {
  SeededCells cells("i32");
  const std::span<const Value> values = cells.Ask<Stepper>(1600).values();
  EXPECT_GT(std::set(values.begin(), values.end()).size(), 1500);
}

TEST(PackText, GivesTheHandleThatItsItemsGive) {
  for (const char* type : {"str", "str=3..4", "bytes"}) {
    const Argument argument = ParseArgument(type);
    for (const std::string_view text : {"", "a", "A1 -\t\x7f", "caf\u00e9", "\U0001f600!"}) {
      EXPECT_EQ(PackText(argument, text), Pack(argument, ItemsOfText(argument, text))) << text;
    }
  }
}

TEST(Snap, KeepsTheLengthAndComesAllButAsNearAsItCan) {
  const Argument argument = ParseArgument("i128");
  Random random(1);
  const std::array<std::array<Value, 3>, 5> cases = {
      {{5432, 7, 1000}, {5432, 1'000'000'000, 9999}, {-54, 3, -10}, {-4, 80, -1}, {123, 456, 456}}};
  for (const auto& [value, target, nearest] : cases) {
    std::set<Value> results;
    for (int i = 0; i < 200; ++i) results.insert(Snap(argument, value, target, random));
    EXPECT_TRUE(results.contains(nearest));
    for (const Value result : results) {
      EXPECT_EQ(DecimalLength(result), DecimalLength(value));
      EXPECT_LE(Gap(result, nearest), Gap(nearest, target) / 512);
    }
  }
}

}  // namespace
}  // namespace setbve
