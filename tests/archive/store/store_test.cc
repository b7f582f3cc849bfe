#include <gtest/gtest.h>

#include <filesystem>

#include "archive/store/block.h"
#include "archive/store/run_writer.h"
#include "tests/support/pairs.h"

namespace setbve {
namespace {

class RunFile : public testing::Test {
 protected:
  RunFile() {
    CreateRunFile(path, info, archive, true);
    writer.emplace(path, WriteLock(path), archive);
  }
  ~RunFile() override {
    writer->Close(info);
    std::filesystem::remove(path);
  }

  void Raise(size_t keys, double score) {
    for (OwnedRecord& record : RandomRecords(10 * keys, keys, 1)) {
      record.score = score;
      archive.cells().Offer(record.View(), Need::kNewCell);
    }
  }

  size_t StoredRecords() const {
    size_t count = 0;
    RunReader(path).ForEach(Source::kArchive, [&](const Record& /*record*/) { ++count; });
    return count;
  }

  std::string path = testing::TempDir() + "store-test-" + std::to_string(getpid()) + ".setbve";
  RunInfo info = {.identity = {"f", ParseSignature("i128"), DefaultDescriptors(false)},
                  .legs = {Leg()}};
  Archive archive{1};
  std::optional<RunWriter> writer;
};

TEST_F(RunFile, ACheckpointAddsOnlyTheChanges) {
  Raise(3000, 1);
  writer->Save(info, true);
  writer->Save(info, true);
  EXPECT_EQ(StoredRecords(), archive.cells().size());
  Raise(5, 2);
  writer->Save(info, true);
  EXPECT_EQ(StoredRecords(), archive.cells().size() + 5);
  EXPECT_TRUE(Contents(LoadRun(path).archive->cells()) == Contents(archive.cells()));
}

TEST_F(RunFile, DoesNotGrowWithTimeAlone) {
  for (int round = 1; round <= 20; ++round) {
    Raise(100, round);
    writer->Save(info, true);
    ASSERT_LE(StoredRecords(), 250);
  }
  EXPECT_TRUE(Contents(LoadRun(path).archive->cells()) == Contents(archive.cells()));
}

TEST_F(RunFile, ManyThreadsSaveEachRecordOnce) {
  Raise(30000, 1);
  writer->Save(info, false, 4);
  EXPECT_EQ(StoredRecords(), archive.cells().size());
  EXPECT_TRUE(Contents(LoadRun(path).archive->cells()) == Contents(archive.cells()));
}

// SQLite may end a transaction that fails, and a later block would then be stored outside it.
TEST_F(RunFile, NoBlockFollowsAFailedOne) {
  Raise(30000, 1);
  int blocks = 0;
  const auto fail = [&](const Block& /*block*/) {
    ++blocks;
    throw std::runtime_error("the disk is full");
  };
  EXPECT_THROW(PackChanges(archive.cells(), 0, fail, 4), std::runtime_error);
  EXPECT_EQ(blocks, 1);
}

TEST_F(RunFile, RefusesASecondWriter) { EXPECT_THROW(WriteLock{path}, UsageError); }

TEST_F(RunFile, NoticesAFlippedBit) {
  Raise(50, 1);
  PackChanges(archive.cells(), 0, [&](const Block& block) {
    std::string damaged(block.bytes);
    damaged[damaged.size() / 2] ^= 1;
    EXPECT_THROW(Unpack(damaged, info.identity.signature, [](const Record& /*record*/) {}),
                 DamagedData);
  });
}

}  // namespace
}  // namespace setbve
