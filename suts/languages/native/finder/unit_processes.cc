#include "suts/languages/native/finder/unit_processes.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <list>
#include <nlohmann/json.hpp>
#include <thread>

#include "suts/base/file.h"
#include "suts/base/units.h"
#include "suts/subject/sut.h"

namespace setbve::native::finder {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Entity, identity, name, line, is_function, reason, opt_in,
                                   fingerprint, uses)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Unit, problem, entities, calls)

namespace {

constexpr unsigned kLeastProcesses = 2;  // So that the others pass one that stalls.
constexpr unsigned kMostProcesses = 8;   // Each may hold hundreds of megabytes.
constexpr rlim_t kMostUnitBytes = rlim_t{4} << 30;
constexpr Seconds kMostForOneUnit{30};
constexpr Seconds kBetweenAnnouncements{0.1};

class UnitProcess {
 public:
  UnitProcess(size_t index, const Request& request)
      : index_(index), result_(memfd_create("unit", 0)), pid_(result_ ? fork() : -1) {
    if (pid_ < 0) throw std::system_error(errno, std::generic_category(), "cannot fork");
    if (pid_ == 0) _exit(WriteUnit(request) ? 0 : 1);
  }
  UnitProcess(const UnitProcess&) = delete;
  UnitProcess& operator=(const UnitProcess&) = delete;

  ~UnitProcess() {
    if (is_reaped_) return;
    kill(pid_, SIGKILL);
    waitpid(pid_, nullptr, 0);
  }

  size_t index() const { return index_; }

  UnitReading Poll(Seconds patience) {
    int status = 0;
    is_reaped_ = waitpid(pid_, &status, WNOHANG) == pid_;
    if (!is_reaped_) {
      if (Clock::now() - start_ < patience) return {};
      return {true, "it was not read within " + PrintDuration(patience) +
                        (patience < kMostForOneUnit ? "; give more --time" : "")};
    }
    std::string bytes(lseek(result_.get(), 0, SEEK_END), '\0');
    if (status != 0 || pread(result_.get(), bytes.data(), bytes.size(), 0) != std::ssize(bytes)) {
      const std::string how = WIFSIGNALED(status) ? sigdescr_np(WTERMSIG(status)) : "it failed";
      return {true, "libclang could not read it: " + how};
    }
    return {true, "", nlohmann::json::from_cbor(bytes)};
  }

 private:
  // As CBOR, since a path or a message need not be UTF-8. Nothing may unwind into the parent's
  // code.
  bool WriteUnit(const Request& request) const noexcept {
    const rlimit memory = {kMostUnitBytes, kMostUnitBytes};
    setrlimit(RLIMIT_DATA, &memory);
    try {
      const std::vector<uint8_t> bytes = nlohmann::json::to_cbor(ReadUnit(request));
      return write(result_.get(), bytes.data(), bytes.size()) == std::ssize(bytes);
    } catch (const std::exception&) {
      return false;
    }
  }

  size_t index_;
  FileDescriptor result_;
  pid_t pid_;
  Clock::time_point start_ = Clock::now();
  bool is_reaped_ = false;
};

}  // namespace

std::vector<UnitReading> ReadUnits(const std::vector<Request>& requests, double seconds,
                                   const std::function<void(const std::string&)>& announce) {
  const size_t room =
      std::clamp(std::thread::hardware_concurrency(), kLeastProcesses, kMostProcesses);
  const Clock::time_point end = After(Seconds(seconds));
  std::vector<UnitReading> readings(requests.size());
  std::list<UnitProcess> running;
  Clock::time_point due;
  for (size_t next = 0; Clock::now() < end;) {
    for (; next < requests.size() && running.size() < room; ++next) {
      announce(requests[next].path);
      running.emplace_back(next, requests[next]);
    }
    if (running.empty()) break;
    if (Clock::now() >= due) {
      announce(requests[running.front().index()].path);
      due = After(kBetweenAnnouncements);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    // A slow file gives way sooner while others are waiting.
    const Seconds patience =
        next < requests.size() ? std::min(Seconds(seconds / 3), kMostForOneUnit) : kMostForOneUnit;
    std::erase_if(running, [&](UnitProcess& process) {
      return (readings[process.index()] = process.Poll(patience)).has_ended;
    });
  }
  return readings;
}

}  // namespace setbve::native::finder
