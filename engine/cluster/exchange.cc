#include "engine/cluster/exchange.h"

#include <ranges>
#include <thread>

#include "archive/store/block.h"

namespace setbve::inline cluster {
namespace {

constexpr Seconds kShortestPause{0.5};
constexpr Seconds kLongestPause{10};
// A record that improves ten times in a pause travels once, so a busy archive is sent less often.
constexpr int kPauseOverSending = 100;
constexpr size_t kBacklogPerPeer = 16;

}  // namespace

void Exchange::Tick(const Deadline& deadline) {
  TakeIn();
  const Clock::time_point start = Clock::now();
  if (start < due_) return;
  SendChanges(deadline);
  due_ = After(std::clamp<Seconds>(kPauseOverSending * (Clock::now() - start), kShortestPause,
                                   kLongestPause));
}

void Exchange::SendChanges(const Deadline& deadline) {
  const Epoch next = archive_.NextEpoch();
  const size_t most = kBacklogPerPeer * (link_.rank() == 0 ? link_.size() - 1 : 1);
  bool whole = true;
  for (const Source source : kSources | std::views::reverse) {  // The cells are many, and go last.
    PackChanges(archive_[source], sent_, [&](const Block& block) {
      whole = whole && Await([&] { return link_.Backlog() < most; }, deadline);
      if (whole) Tell(static_cast<int>(source), std::string(block.bytes));
    });
  }
  if (whole) sent_ = next;
}

void Exchange::Tell(int tag, const std::string& bytes) {
  if (link_.rank() != 0) return link_.Send({0, tag, bytes});
  for (int peer = 1; peer < link_.size(); ++peer) link_.Send({peer, tag, bytes});
}

bool Exchange::Await(absl::FunctionRef<bool()> done, const Deadline& deadline) {
  // MPI's own waits spin, and would take a core from the search.
  for (TakeIn(); !done(); TakeIn()) {
    if (deadline.Passed()) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return true;
}

void Exchange::TakeIn() {
  link_.Backlog();  // Lets MPI make progress, and frees what was sent.
  while (const std::optional<Message> message = link_.Receive()) {
    if (message->tag >= kStart) {
      handle_(*message);
      continue;
    }
    Grid& grid = archive_[static_cast<Source>(message->tag)];
    // What comes from rank 0 is no news to send back.
    const Stamp stamp = link_.rank() == 0 ? Stamp::kNow : Stamp::kNever;
    Unpack(message->bytes, signature_, [&](const Record& record) {
      // At the memory cap, another rank's new cell has no more claim than our own.
      const bool is_new = grid.ScoreAt(record.key) == kVacant;
      if (!is_new || !archive_.ledger().Refuses(NeedOf(signature_, record.pair))) {
        grid.Merge(record, stamp);
      }
    });
  }
}

}  // namespace setbve::inline cluster
