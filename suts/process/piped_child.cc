#include "suts/process/piped_child.h"

#include <fcntl.h>
#include <poll.h>

#include "suts/base/text.h"
#include "suts/process/syscall_monitor.h"

namespace setbve::inline process {

PipedChild::PipedChild(const Launch& launch, int in, int out, std::map<int, int> files)
    : to_(Pipe()) {
  auto [ours, theirs] = Pipe();
  from_ = std::move(ours);
  fcntl(to_.second.get(), F_SETFL, O_NONBLOCK);
  files[in] = to_.first.get();
  files[out] = theirs.get();
  child_.emplace(launch, files);
}

size_t PipedChild::Write(std::string_view bytes) const {
  return std::max<ssize_t>(write(to_.second.get(), bytes.data(), bytes.size()), 0);
}

std::optional<std::string_view> PipedChild::Read(Seconds wait) {
  SyscallMonitor* const monitor = child_->monitor();
  if (is_held_) monitor->Attend();
  // In this order, so that whatever a held child wrote before is seen with it.
  std::array<pollfd, 2> files = {
      {{monitor != nullptr ? monitor->file() : -1, POLLIN, 0}, {from_.get(), POLLIN, 0}}};
  const auto milliseconds = std::chrono::ceil<std::chrono::milliseconds>(wait).count();
  poll(files.data(), files.size(), static_cast<int>(milliseconds));
  is_held_ = (files[0].revents & POLLIN) != 0;
  if (files[1].revents == 0) return "";
  const ssize_t count = read(from_.get(), chunk_.data(), chunk_.size());
  if (count <= 0) return std::nullopt;
  return std::string_view(chunk_.data(), count);
}

std::string LastWords(const FileDescriptor& file) {
  return std::string(Split(Trim(ContentOf(file)), '\n').back());
}

}  // namespace setbve::inline process
