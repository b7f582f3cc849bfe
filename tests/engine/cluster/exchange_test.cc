#include "engine/cluster/exchange.h"

#include <gtest/gtest.h>

#include <deque>

#include "archive/edges/notes.h"
#include "archive/edges/profile.h"
#include "tests/support/pairs.h"

namespace setbve {
namespace {

using Mailboxes = std::array<std::deque<Message>, 3>;

// Counts its traffic. test_cluster.py has the real MPI.
class LocalLink final : public Link {
 public:
  LocalLink(Mailboxes& mailboxes, int rank) : mailboxes_(mailboxes), rank_(rank) {}

  int rank() const override { return rank_; }
  int size() const override { return static_cast<int>(mailboxes_.size()); }
  size_t Backlog() override { return 0; }
  void Finish() override {}

  void Send(Message message) override {
    bytes_sent += message.bytes.size();
    mailboxes_[message.peer].push_back({rank_, message.tag, std::move(message.bytes)});
  }

  std::optional<Message> Receive() override {
    std::deque<Message>& mailbox = mailboxes_[rank_];
    if (mailbox.empty()) return std::nullopt;
    Message message = std::move(mailbox.front());
    mailbox.pop_front();
    return message;
  }

  size_t bytes_sent = 0;

 private:
  Mailboxes& mailboxes_;
  int rank_;
};

struct Rank {
  Rank(Mailboxes& mailboxes, int number) : link(mailboxes, number) {}

  const Signature signature = ParseSignature("i128");
  Archive archive{1};
  LocalLink link;
  Exchange exchange{link, archive, signature, [](const Message&) {}};
};

class Ranks : public testing::Test {
 protected:
  // To rank 0, and from there to all. Returns the bytes that this took.
  size_t Settle() {
    size_t bytes = 0;
    for (const int number : {1, 2, 0, 1, 2}) {
      Rank& rank = ranks[number];
      rank.exchange.Await([] { return true; }, {});
      rank.exchange.SendChanges({});
      bytes += std::exchange(rank.link.bytes_sent, 0);
    }
    return bytes;
  }

  Mailboxes mailboxes;
  std::array<Rank, 3> ranks = {Rank(mailboxes, 0), Rank(mailboxes, 1), Rank(mailboxes, 2)};
};

TEST_F(Ranks, AgreeWithAMergeAndThenSendOnlyWhatChanges) {
  Archive merged(1);
  for (size_t i = 0; i < ranks.size(); ++i) {
    for (const OwnedRecord& record : RandomRecords(5000, 8000, i)) {
      ranks[i].archive.cells().Merge(record.View());
      merged.cells().Merge(record.View());
    }
  }
  EXPECT_GT(Settle(), 100'000);
  for (const Rank& rank : ranks) {
    EXPECT_TRUE(Contents(rank.archive.cells()) == Contents(merged.cells()));
  }
  EXPECT_EQ(Settle(), 0);

  ranks[1].archive[Source::kKind].Merge({7, 1, MakePair({1, 2}).View()});
  EXPECT_LT(Settle(), 300);
  EXPECT_EQ(ranks[2].archive[Source::kKind].ScoreAt(7), 1);
}

TEST_F(Ranks, KeepTheNoteOfTheEdgeThatWinsAndItsGuards) {
  const Signature signature = ParseSignature("i64");
  const std::array pairs = {MakePair({1, 2}), MakePair({5, 6})};
  const std::vector<ProfilePoint> guards = {{9, OwnedOutcome({"9", Sort::kNumber})}};
  for (const uint32_t i : {0, 1}) {
    const Record edge = {7, 1.0 + i, pairs[i].View()};
    Archive& archive = ranks[1 + i].archive;
    archive[Source::kKind].Merge(edge);
    KeepNote(archive, edge, {.watched = true, .condition = Condition{3, "f.py", 10 + i, "n < 6"}});
    KeepGuards(archive, edge.pair, *ProfileLine::Through(signature, edge.pair), guards);
  }
  Settle();
  for (const Rank& rank : ranks) {
    const Notes notes(rank.archive);
    const Note* const note = notes.Of({7, 2, pairs[1].View()});
    ASSERT_NE(note, nullptr);
    EXPECT_TRUE(note->condition == Condition({3, "f.py", 11, "n < 6"}));
    EXPECT_TRUE(Guards(rank.archive).Of(signature, pairs[1].View()) == guards);
  }
}

}  // namespace
}  // namespace setbve
