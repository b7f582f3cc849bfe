// The plug-in setbve-mpi.so, and the one place that knows MPI. An MPI error ends the job.
#include <mpi.h>

#include <list>

#include "engine/cluster/link.h"

namespace setbve::inline cluster {
namespace {

class MpiLink final : public Link {
 public:
  MpiLink() {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }

  // A rank that exits without finalising makes the launcher end the others.
  ~MpiLink() override {
    if (!finished_) return;
    for (Sending& sending : sending_) MPI_Wait(&sending.request, MPI_STATUS_IGNORE);
    MPI_Finalize();
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }

  // Synchronous mode, so that the backlog tells what the peer has really taken.
  void Send(Message message) override {
    Sending& sending = sending_.emplace_back(Sending{std::move(message.bytes)});
    MPI_Issend(sending.bytes.data(), static_cast<int>(sending.bytes.size()), MPI_BYTE, message.peer,
               message.tag, MPI_COMM_WORLD, &sending.request);
  }

  std::optional<Message> Receive() override {
    int arrived = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
    if (arrived == 0) return std::nullopt;
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Message message = {status.MPI_SOURCE, status.MPI_TAG, std::string(size, '\0')};
    MPI_Recv(message.bytes.data(), size, MPI_BYTE, message.peer, message.tag, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return message;
  }

  size_t Backlog() override {
    sending_.remove_if([](Sending& sending) {
      int done = 0;
      MPI_Test(&sending.request, &done, MPI_STATUS_IGNORE);
      return done != 0;
    });
    return sending_.size();
  }

  void Finish() override { finished_ = true; }

 private:
  struct Sending {
    std::string bytes;  // Must stay put until the request is done.
    MPI_Request request = MPI_REQUEST_NULL;
  };

  int rank_ = 0;
  int size_ = 0;
  bool finished_ = false;
  std::list<Sending> sending_;
};

}  // namespace
}  // namespace setbve::inline cluster

extern "C" [[gnu::visibility("default")]] setbve::Link* SetbveJoinJob() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  return provided >= MPI_THREAD_SERIALIZED ? new setbve::MpiLink : nullptr;
}
