#include "suts/isolation/piped_child.h"

#include <fcntl.h>
#include <poll.h>

#include "suts/base/text.h"

namespace setbve {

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
  pollfd request = {.fd = from_.get(), .events = POLLIN, .revents = 0};
  const auto milliseconds = std::chrono::ceil<std::chrono::milliseconds>(wait).count();
  if (poll(&request, 1, static_cast<int>(milliseconds)) <= 0) return "";
  const ssize_t count = read(from_.get(), chunk_.data(), chunk_.size());
  if (count <= 0) return std::nullopt;
  return std::string_view(chunk_.data(), count);
}

std::string LastWords(const FileDescriptor& file) {
  return std::string(Split(Trim(ContentOf(file)), '\n').back());
}

}  // namespace setbve
