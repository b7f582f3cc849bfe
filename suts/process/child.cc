#include "suts/process/child.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <thread>

#include "suts/base/error.h"
#include "suts/base/resident.h"
#include "suts/base/text.h"
#include "suts/process/syscall_monitor.h"

namespace setbve::inline process {
namespace {

constexpr int kLifelineFile = 9;
constexpr off_t kMostOutputBytes = 1 << 30;
constexpr Seconds kLongestTrial{30};

std::vector<char*> Pointers(const std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  pointers.reserve(strings.size() + 1);
  for (const std::string& string : strings) pointers.push_back(const_cast<char*>(string.c_str()));
  pointers.push_back(nullptr);
  return pointers;
}

// How a launcher tells a process which rank of which job it is. A child that called MPI_Init with
// these would claim this process's place. The user's own settings for MPI are not among them.
bool DescribesRank(std::string_view entry) {
  static const std::vector<std::string_view> prefixes = Words(
      "OMPI_COMM OMPI_APP_CTX_ OMPI_NUM_APP_CTX OMPI_ARGV OMPI_FIRST_RANKS OMPI_UNIVERSE_SIZE "
      "OMPI_FILE_LOCATION OMPI_MCA_ess OMPI_MCA_orte_ OMPI_MCA_pmix OMPI_MCA_initial_wdir "
      "PMIX_ PMI_ HYDI_ MPI_LOCAL SLURM_STEP");
  return std::ranges::any_of(prefixes,
                             [&](std::string_view prefix) { return entry.starts_with(prefix); });
}

std::vector<std::string> EnvironmentOf(const Launch& launch, const SyscallMonitor* monitor) {
  std::vector<std::string> environment;
  for (char** entry = environ; *entry != nullptr; ++entry) environment.emplace_back(*entry);
  if (std::getenv("PMIX_RANK") != nullptr || std::getenv("PMI_RANK") != nullptr) {
    std::erase_if(environment, DescribesRank);
  }
  for (const std::string& entry : launch.environment) {
    if (std::getenv(entry.substr(0, entry.find('=')).c_str()) == nullptr) {
      environment.push_back(entry);
    }
  }
  if (monitor != nullptr) {
    std::erase_if(environment, [](std::string_view entry) { return entry.starts_with("TMPDIR="); });
    environment.push_back("TMPDIR=" + monitor->scratch().native());
  }
  return environment;
}

void PrepareForChildren() {
  // If our parent left it ignored, the kernel would discard each child's exit status.
  std::ignore = std::signal(SIGCHLD, SIG_DFL);
  // Children inherit these. A server's hundreds of workers need more than the usual 1,024 files.
  rlimit limit{};
  getrlimit(RLIMIT_CORE, &limit);
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_max, 1);  // Unlike 0, 1 also stops piped dumps.
  setrlimit(RLIMIT_CORE, &limit);
  getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = std::max(limit.rlim_cur, std::min<rlim_t>(limit.rlim_max, 1 << 15));
  setrlimit(RLIMIT_NOFILE, &limit);
}

uint64_t ResidentBytesOfFamily(pid_t process) {
  uint64_t bytes = ResidentBytes(process);
  std::error_code gone;
  for (std::filesystem::directory_iterator thread(absl::StrFormat("/proc/%d/task", process), gone);
       thread != std::filesystem::directory_iterator(); thread.increment(gone)) {
    std::ifstream children(thread->path() / "children");
    for (pid_t child = 0; children >> child;) bytes += ResidentBytesOfFamily(child);
  }
  return bytes;
}

[[noreturn]] void ThrowCannotStart(const Launch& launch, int error) {
  const std::string failure = absl::StrFormat("cannot start %s: %s", Quoted(launch.command.front()),
                                              std::generic_category().message(error));
  if (!launch.folder.empty() && access(launch.folder.c_str(), F_OK) != 0 && errno == ENOENT) {
    throw std::runtime_error(failure + "; its folder " + Quoted(launch.folder) + " is gone");
  }
  switch (error) {
    case ENOENT:
    case ENOTDIR:
    case ELOOP:
    case ENAMETOOLONG:
      throw NotLoaded("%s; install it, or check its path", failure);
    case EACCES:
    case EISDIR:
      throw NotLoaded("%s; name a program, and let this user execute it", failure);
    case ENOEXEC:
      throw NotLoaded("%s; build it for this machine, or begin a script with #!", failure);
    case E2BIG:
      throw NotLoaded("%s; shorten its options or the environment", failure);
    case EPERM:
      throw NotLoaded("%s; check this machine's security policy", failure);
    case EAGAIN:
    case ENOMEM:
    case EMFILE:
    case ENFILE:
      throw std::runtime_error(
          failure + "; lower --threads, or raise the limits on processes, files and memory");
    default:
      throw std::runtime_error(failure);
  }
}

}  // namespace

FileDescriptor Owned(int number) {
  const FileDescriptor original(number);
  FileDescriptor moved(number < 0 ? -1 : fcntl(number, F_DUPFD_CLOEXEC, kLifelineFile + 1));
  if (!moved) throw std::system_error(errno, std::generic_category(), "cannot start a worker");
  return moved;
}

std::string WorkingFolder() {
  std::error_code gone;
  return std::filesystem::current_path(gone);
}

Child::Child(const Launch& launch, const std::map<int, int>& files) : delegates_(launch.delegates) {
  static std::once_flag prepared;
  std::call_once(prepared, PrepareForChildren);
  auto [theirs, ours] = Pipe();
  if (launch.confinement && !launch.confinement->is_lifted()) {
    monitor_ = std::make_unique<SyscallMonitor>(launch);
  }

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const auto* some : {&files, &launch.files}) {
    for (const auto& [target, source] : *some) {
      posix_spawn_file_actions_adddup2(&actions, source, target);
    }
  }
  if (launch.folder != WorkingFolder() && !WorkingFolder().empty()) {
    posix_spawn_file_actions_addchdir_np(&actions, launch.folder.c_str());
  }
  posix_spawn_file_actions_adddup2(&actions, theirs.get(), kLifelineFile);
  posix_spawn_file_actions_addclosefrom_np(&actions, kLifelineFile + 1);
  // Last, since a SyscallMonitor holds an open, and for ever if we die while the child has its
  // file.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (!files.contains(stream) && !launch.files.contains(stream)) {
      posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
    }
  }
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  // cpp-httplib ignores SIGPIPE for the whole process, and a subject would inherit that.
  sigset_t broken_pipe;
  sigemptyset(&broken_pipe);
  sigaddset(&broken_pipe, SIGPIPE);
  posix_spawnattr_setsigdefault(&attributes, &broken_pipe);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
  int error = 0;
  const auto spawn = [&] {
    error = posix_spawnp(&pid_, launch.command.front().c_str(), &actions, &attributes,
                         Pointers(launch.command).data(),
                         Pointers(EnvironmentOf(launch, monitor())).data());
    return pid_;
  };
  if (monitor_) {
    monitor_->Start(spawn);
  } else {
    spawn();
  }
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) ThrowCannotStart(launch, error);

  // When our end closes, even by `kill -9`, the kernel signals the owner of theirs: SIGKILL, to
  // the whole group. PR_SET_PDEATHSIG would miss grandchildren, and fire when a thread ends.
  fcntl(theirs.get(), F_SETOWN, -pid_);
  fcntl(theirs.get(), F_SETSIG, SIGKILL);
  fcntl(theirs.get(), F_SETFL, O_ASYNC);
  lifeline_ = std::move(ours);
}

Child::~Child() {
  kill(-pid_, SIGKILL);  // Not yet reaped, so the number is still this child's.
  kill(pid_, SIGKILL);
  while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

std::optional<std::string> Child::Ending(Seconds wait) const {
  siginfo_t info{};
  for (const auto limit = After(wait);
       waitid(P_PID, pid_, &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid == 0;) {
    if (Clock::now() >= limit) return std::nullopt;
    std::this_thread::sleep_for(std::chrono::microseconds(100));
  }
  if (info.si_code == CLD_EXITED) return absl::StrFormat("Exit(%d)", info.si_status);
  const char* const name = sigabbrev_np(info.si_status);
  return absl::StrFormat("Crash(SIG%s)", name != nullptr ? name : std::to_string(info.si_status));
}

bool Child::WasStopped() const {
  siginfo_t info{};
  return waitid(P_PID, pid_, &info, WSTOPPED | WCONTINUED | WNOHANG) == 0 && info.si_pid != 0;
}

uint64_t Child::ResidentBytes() const {
  return delegates_ ? ResidentBytesOfFamily(pid_) : setbve::ResidentBytes(pid_);
}

std::pair<FileDescriptor, FileDescriptor> Pipe() {
  std::array<int, 2> ends = {-1, -1};
  std::ignore = pipe2(ends.data(), O_CLOEXEC);  // Owned reports a failure.
  return {Owned(ends[0]), Owned(ends[1])};
}

FileDescriptor MemoryFile(std::string_view content) {
  FileDescriptor file = Owned(memfd_create("setbve", MFD_CLOEXEC | MFD_ALLOW_SEALING));
  if (pwrite(file.get(), content.data(), content.size(), 0) != std::ssize(content)) {
    throw std::system_error(errno, std::generic_category(), "cannot start a worker");
  }
  return file;
}

std::string ContentOf(const FileDescriptor& file, off_t most) {
  std::string content(std::clamp<off_t>(lseek(file.get(), 0, SEEK_END), 0, most), '\0');
  content.resize(std::max<ssize_t>(pread(file.get(), content.data(), content.size(), 0), 0));
  return content;
}

void RequireProgram(const std::vector<std::string>& command, const std::string& other_mend) {
  Finished trial;
  try {
    trial = RunToEnd({command}, {After(kLongestTrial)});
  } catch (const UsageError& error) {
    throw UsageError("%s%s", error.what(), other_mend);
  }
  if (trial.succeeded) return;
  const std::string_view said = Split(Trim(trial.errors), '\n').front();
  throw UsageError("%s does not work: %s; install it again%s", Quoted(command.front()),
                   said.empty() ? "it fails on an empty input" : Printable(said, 200), other_mend);
}

Finished RunToEnd(const Launch& launch, const Deadline& deadline) {
  const FileDescriptor output = MemoryFile();
  const FileDescriptor errors = MemoryFile();
  const Child child(launch, {{STDOUT_FILENO, output.get()}, {STDERR_FILENO, errors.get()}});
  while (!child.Ending() && !deadline.Passed()) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return {child.Ending() == "Exit(0)", ContentOf(output, kMostOutputBytes), ContentOf(errors)};
}

}  // namespace setbve::inline process
