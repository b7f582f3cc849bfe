// Messages between the ranks of one job. One thread uses a link at a time.
#pragma once

#include <memory>
#include <optional>
#include <string>

namespace setbve::inline cluster {

struct Message {
  int peer = 0;
  int tag = 0;
  std::string bytes;
};

class Link {
 public:
  // Leaves the job: with the others after Finish, and otherwise by ending it for all.
  virtual ~Link() = default;

  virtual int rank() const = 0;
  virtual int size() const = 0;

  // Neither waits. Messages from one rank to another arrive in order.
  virtual void Send(Message message) = 0;
  virtual std::optional<Message> Receive() = 0;

  // How many of our messages have not been received yet.
  virtual size_t Backlog() = 0;

  virtual void Finish() = 0;
};

// How many ranks a launcher has started on this machine, and 1 without a launcher.
size_t RanksOnThisMachine();

// Null unless a launcher started several ranks. Only then is MPI loaded, so a plain run neither
// needs it nor pays for it. Throws UsageError.
std::unique_ptr<Link> JoinJob();

}  // namespace setbve::inline cluster
