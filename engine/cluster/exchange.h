// Keeps the ranks' archives in step. Each rank sends its changes to rank 0, which passes them on.
// Blocks are those of a run file, and are merged as `setbve merge` does.
//
// One thread uses an exchange at a time.
#pragma once

#include "archive/archive.h"
#include "engine/cluster/link.h"
#include "suts/subject/sut.h"

namespace setbve::inline cluster {

// Tags below these are a block's Source.
enum Tag { kStart = kSources.size(), kReport, kStop, kDone, kFarewell };

class Exchange {
 public:
  // `handle` gets the messages that are not blocks.
  Exchange(Link& link, Archive& archive, const Signature& signature,
           std::function<void(const Message&)> handle)
      : link_(link),
        archive_(archive),
        signature_(signature),
        handle_(std::move(handle)),
        sent_(link.rank() == 0 ? 0 : archive.NextEpoch()) {}

  // Takes in what has come, and sends our changes if that is due.
  void Tick(const Deadline& deadline);

  // Sends what has changed since the last time, unless the deadline passes first.
  void SendChanges(const Deadline& deadline);

  // To every other rank from rank 0, and from those to rank 0.
  void Tell(int tag, const std::string& bytes = "");

  // Takes in messages until `done`. False if the deadline passes first.
  bool Await(absl::FunctionRef<bool()> done, const Deadline& deadline);

 private:
  void TakeIn();

  Link& link_;
  Archive& archive_;
  const Signature& signature_;
  std::function<void(const Message&)> handle_;
  Epoch sent_;
  Clock::time_point due_;
};

}  // namespace setbve::inline cluster
