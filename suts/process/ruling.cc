#include "suts/process/ruling.h"

#include <fcntl.h>
#include <linux/sockios.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <sys/un.h>

#include <climits>
#include <cstring>
#include <fstream>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "suts/process/sandbox.h"

namespace setbve::inline process {
namespace {

namespace fs = std::filesystem;

constexpr Ruling kUsesNetwork = {Ruling::kBlocked, "uses the network"};
constexpr Ruling kChangesSystem = {Ruling::kBlocked, "changes the system"};
constexpr Ruling kSignalsProcess = {Ruling::kBlocked, "signals a process"};
constexpr Ruling kChangesProcess = {Ruling::kBlocked, "changes another process"};

constexpr auto kSocketQuestions = std::to_array<uint32_t>(
    {FIOGETOWN,      SIOCGPGRP,      SIOCATMARK,     SIOCGSTAMP_OLD, SIOCGSTAMPNS_OLD,
     SIOCOUTQNSD,    SIOCGIFNAME,    SIOCGIFCONF,    SIOCGIFFLAGS,   SIOCGIFADDR,
     SIOCGIFDSTADDR, SIOCGIFBRDADDR, SIOCGIFNETMASK, SIOCGIFMETRIC,  SIOCGIFMTU,
     SIOCGIFHWADDR,  SIOCGIFINDEX,   SIOCGIFTXQLEN,  SIOCGIFMAP,     SIOCGARP});

// Up to `size` bytes of the caller's memory.
std::string Peek(const seccomp_notif& call, uint64_t address, size_t size) {
  std::string bytes(size, '\0');
  const iovec ours = {bytes.data(), size};
  const iovec theirs = {std::bit_cast<void*>(address), size};
  ssize_t count = process_vm_readv(call.pid, &ours, 1, &theirs, 1, 0);
  if (count < 0 && errno != EFAULT) {  // Some kernels lack that call, and some containers deny it.
    const FileDescriptor memory(
        open(absl::StrCat("/proc/", call.pid, "/mem").c_str(), O_RDONLY | O_CLOEXEC));
    count = pread(memory.get(), bytes.data(), size, static_cast<off_t>(address));
  }
  bytes.resize(std::max<ssize_t>(count, 0));
  return bytes;
}

bool IsBelow(const fs::path& path, const fs::path& folder) {
  return !folder.empty() && path.native().starts_with(folder.native() + '/');
}

// Some paths mean another file to each process.
std::string AsSeenBy(const std::string& process, const std::string& path) {
  for (const auto& [alias, meaning] : {std::pair<std::string_view, const char*>("/proc/self/", "/"),
                                       {"/proc/thread-self/", "/"},
                                       {"/dev/fd/", "/fd/"},
                                       {"/dev/stdout", "/fd/1"},
                                       {"/dev/stderr", "/fd/2"}}) {
    if (path.starts_with(alias)) return process + meaning + path.substr(alias.size());
  }
  return path;
}

// Where a path leads, as far as it exists.
fs::path Canonical(fs::path path, bool follows_last_link) {
  std::error_code error;
  if (!path.has_filename()) path = path.parent_path();
  if (!follows_last_link && path.filename() != "." && path.filename() != "..") {
    return Canonical(path.parent_path(), true) / path.filename();
  }
  const fs::path found = fs::weakly_canonical(path, error);
  if (error) return Canonical(path.parent_path(), true) / path.filename();
  return found.has_filename() ? found : found.parent_path();
}

const char* NameOfChange(Act act) {
  switch (act) {
    case Act::kCreate:
      return "creates a file";
    case Act::kRemove:
      return "removes a file";
    case Act::kRename:
      return "renames a file";
    case Act::kSetAttributes:
      return "changes file attributes";
    default:
      return "writes a file";
  }
}

Ruling RuleOnPlace(const fs::path& path, Act act, const Territory& territory) {
  const bool opens = act == Act::kWrite;
  // O_TMPFILE opens the folder, and `mkdir -p` tries each one on its way.
  if (IsBelow(path, territory.scratch) || (opens && path == territory.scratch)) {
    return {Ruling::kInScratch};
  }
  if (act == Act::kCreate && IsBelow(territory.scratch / "", path)) {
    return {Ruling::kIncidental, nullptr, EEXIST};
  }
  if (IsBelow(path, territory.cache) || (opens && path == "/dev/null")) return {};
  // Python caches its bytecode, and a shell looks for a terminal.
  const bool is_bytecode = act == Act::kCreate ? path.filename() == "__pycache__"
                                               : path.parent_path().filename() == "__pycache__";
  if (((opens || act == Act::kCreate) && is_bytecode) || (opens && path == "/dev/tty")) {
    return {Ruling::kIncidental};
  }
  return {Ruling::kBlocked, NameOfChange(act)};
}

Ruling RuleOnFile(const seccomp_notif& call, Act act, FileOperand operand,
                  const Territory& territory) {
  const std::string process = absl::StrCat("/proc/", call.pid);
  const int descriptor =
      operand.descriptor < 0 ? AT_FDCWD : static_cast<int>(call.data.args[operand.descriptor]);
  std::string name;
  if (operand.path >= 0 && call.data.args[operand.path] != 0) {
    name = Peek(call, call.data.args[operand.path], PATH_MAX);
    const size_t end = name.find('\0');
    if (end == std::string::npos) return {Ruling::kBlocked, NameOfChange(act)};
    name = AsSeenBy(process, name.substr(0, end));
  }
  if (name.empty() && descriptor == AT_FDCWD) return {Ruling::kIncidental, nullptr, ENOENT};
  const fs::path base =
      descriptor == AT_FDCWD ? process + "/cwd" : absl::StrCat(process, "/fd/", descriptor);
  const fs::path path = name.empty() ? base : base / name;
  const bool follows = act == Act::kWrite || act == Act::kTruncate || act == Act::kSetAttributes;
  if (follows && path.parent_path() == process + "/fd") {
    // An open file may have lost its name, or be a pipe or a file in memory, which have none.
    std::error_code closed;
    const fs::path target = fs::read_symlink(path, closed);
    if (target.is_relative() || target.native().starts_with("/memfd:")) return {};
    return RuleOnPlace(target, act, territory);
  }
  // This is how a thread is given a name.
  if (IsBelow(path, process) && path.filename() == "comm" && name.starts_with('/')) {
    return {Ruling::kIncidental};
  }
  return RuleOnPlace(Canonical(path, follows), act, territory);
}

pid_t ParentOf(pid_t process) {
  std::ifstream status(absl::StrCat("/proc/", process, "/status"));
  pid_t parent = 0;
  for (std::string line; parent == 0 && std::getline(status, line);) {
    if (line.starts_with("PPid:")) parent = std::atoi(line.c_str() + 5);
  }
  return parent;
}

// Whether a thread, a process or a group is the worker's. 0 stands for the caller or its group.
bool IsOwn(pid_t target, pid_t leader) {
  if (target == 0) return true;
  for (auto process = static_cast<pid_t>(std::abs(int64_t{target})); process > 1;
       process = ParentOf(process)) {
    if (getpgid(process) == leader) return true;
  }
  return false;
}

Ruling RuleOnSignal(const seccomp_notif& call, int signal, pid_t leader) {
  const auto target = static_cast<pid_t>(call.data.args[0]);
  if (signal == 0) {
    return {target == static_cast<pid_t>(call.pid) ? Ruling::kSignalToSelf : Ruling::kHarmless};
  }
  return IsOwn(target, leader) ? Ruling() : kSignalsProcess;
}

Ruling RuleOnOwner(const seccomp_notif& call, pid_t leader) {
  f_owner_ex owner = {.type = F_OWNER_PID, .pid = static_cast<pid_t>(call.data.args[2])};
  if (static_cast<int>(call.data.args[1]) == F_SETOWN_EX) {
    const std::string bytes = Peek(call, call.data.args[2], sizeof owner);
    if (bytes.size() != sizeof owner) return kSignalsProcess;
    std::memcpy(&owner, bytes.data(), sizeof owner);
  }
  return IsOwn(owner.pid, leader) ? Ruling() : kSignalsProcess;
}

// A runtime may place its own threads, and lower its own priority or limits.
Ruling RuleOnTuning(const seccomp_notif& call, const HeldCall& held, pid_t leader) {
  const auto first = static_cast<int>(call.data.args[0]);
  if (held.act == Act::kRankGroup) {
    const bool is_whole_user = first != held.detail && first != held.detail + 1;
    const auto target = static_cast<pid_t>(call.data.args[1]);
    return !is_whole_user && IsOwn(target, leader) ? Ruling() : kChangesProcess;
  }
  const bool only_reads = held.detail >= 0 && call.data.args[held.detail] == 0;
  return only_reads || IsOwn(first, leader) ? Ruling() : kChangesProcess;
}

Ruling RuleOnControl(const seccomp_notif& call, FileOperand file, const Territory& territory) {
  const auto request = static_cast<uint32_t>(call.data.args[1]);
  if ((request & kControlFamilyMask) != kSocketControls) {
    return RuleOnFile(call, Act::kSetAttributes, file, territory);
  }
  // This one both asks and sets. Libraries ask it for a link's speed, and can do without.
  if (request == SIOCETHTOOL) return {Ruling::kIncidental, nullptr, EOPNOTSUPP};
  return std::ranges::count(kSocketQuestions, request) > 0 ? Ruling() : kChangesSystem;
}

// The C library asks these services about users and hosts, before it reads the files in /etc.
Ruling RuleOnAddress(const seccomp_notif& call) {
  const std::string address =
      Peek(call, call.data.args[1], std::min<size_t>(call.data.args[2], sizeof(sockaddr_un)));
  for (const char* service : {"/run/nscd/", "/run/systemd/userdb/", "/var/lib/sss/pipes/nss"}) {
    if (absl::StrContains(address, service)) return {Ruling::kIncidental, nullptr, ENOENT};
  }
  return kUsesNetwork;
}

}  // namespace

Ruling RuleOn(const seccomp_notif& call, const Territory& territory) {
  const HeldCall& held = *FindHeldCall(call.data.nr);
  switch (held.act) {
    case Act::kStart:
      return {Ruling::kStartsProgram, "starts a program"};
    case Act::kSignal:
      return RuleOnSignal(call, static_cast<int>(call.data.args[held.detail]), territory.leader);
    case Act::kSetOwner:
      return RuleOnOwner(call, territory.leader);
    case Act::kTuneProcess:
    case Act::kRankGroup:
      return RuleOnTuning(call, held, territory.leader);
    case Act::kControl:
      return RuleOnControl(call, held.file, territory);
    case Act::kMakeSocket: {
      // A socket of the usual families does nothing until it is given an address.
      const auto family = static_cast<int>(call.data.args[0]);
      if (family == AF_NETLINK) return {Ruling::kIncidental};
      return family == AF_UNIX || family == AF_INET || family == AF_INET6 ? Ruling() : kUsesNetwork;
    }
    case Act::kAddress:
      return RuleOnAddress(call);
    case Act::kSendMessage:  // A msghdr begins with a pointer to its address.
      return Peek(call, call.data.args[1], sizeof(void*)) == std::string(sizeof(void*), '\0')
                 ? Ruling()
                 : kUsesNetwork;
    case Act::kNetwork:
      return kUsesNetwork;
    case Act::kAdminister:
      return kChangesSystem;
    default: {
      const Ruling first = RuleOnFile(call, held.act, held.file, territory);
      if (held.other_file.path < 0) return first;
      const Ruling second = RuleOnFile(call, held.act, held.other_file, territory);
      return second.kind > first.kind ? second : first;
    }
  }
}

}  // namespace setbve::inline process
