#include "suts/process/sandbox.h"

#include <fcntl.h>
#include <linux/filter.h>
#include <linux/fs.h>
#include <linux/landlock.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include "suts/process/child.h"

namespace setbve::inline process {
namespace {

constexpr FileOperand kPath = {.path = 0};
constexpr FileOperand kSecondPath = {.path = 1};
constexpr FileOperand kOpenFile = {.descriptor = 0};
constexpr FileOperand kPathInFolder = {0, 1};
constexpr int kIoPriorityOfProcess = 1;  // IOPRIO_WHO_PROCESS, which the C library lacks.

constexpr auto kHeldCalls = std::to_array<HeldCall>({
    {"open", Act::kWrite, kPath, {}, 1},
    {"openat", Act::kWrite, kPathInFolder, {}, 2},
    {"creat", Act::kWrite, kPath},
    {"mkdir", Act::kCreate, kPath},
    {"mkdirat", Act::kCreate, kPathInFolder},
    {"mknod", Act::kCreate, kPath},
    {"mknodat", Act::kCreate, kPathInFolder},
    {"symlink", Act::kCreate, kSecondPath},
    {"symlinkat", Act::kCreate, {1, 2}},
    {"link", Act::kCreate, kPath, kSecondPath},
    {"linkat", Act::kCreate, kPathInFolder, {2, 3}},
    {"unlink", Act::kRemove, kPath},
    {"unlinkat", Act::kRemove, kPathInFolder},
    {"rmdir", Act::kRemove, kPath},
    {"rename", Act::kRename, kPath, kSecondPath},
    {"renameat", Act::kRename, kPathInFolder, {2, 3}},
    {"renameat2", Act::kRename, kPathInFolder, {2, 3}},
    {"truncate", Act::kTruncate, kPath},
    {"chmod", Act::kSetAttributes, kPath},
    {"fchmod", Act::kSetAttributes, kOpenFile},
    {"fchmodat", Act::kSetAttributes, kPathInFolder},
    {"chown", Act::kSetAttributes, kPath},
    {"lchown", Act::kSetAttributes, kPath},
    {"fchown", Act::kSetAttributes, kOpenFile},
    {"fchownat", Act::kSetAttributes, kPathInFolder},
    {"utime", Act::kSetAttributes, kPath},
    {"utimes", Act::kSetAttributes, kPath},
    {"futimesat", Act::kSetAttributes, kPathInFolder},
    {"utimensat", Act::kSetAttributes, kPathInFolder},
    {"setxattr", Act::kSetAttributes, kPath},
    {"lsetxattr", Act::kSetAttributes, kPath},
    {"fsetxattr", Act::kSetAttributes, kOpenFile},
    {"removexattr", Act::kSetAttributes, kPath},
    {"lremovexattr", Act::kSetAttributes, kPath},
    {"fremovexattr", Act::kSetAttributes, kOpenFile},
    {"ioctl", Act::kControl, kOpenFile},
    {"fork", Act::kStart},
    {"vfork", Act::kStart},
    {"clone", Act::kStart},
    {"execve", Act::kStart},
    {"execveat", Act::kStart},
    {"kill", Act::kSignal, {}, {}, 1},
    {"tkill", Act::kSignal, {}, {}, 1},
    {"tgkill", Act::kSignal, {}, {}, 2},
    {"rt_sigqueueinfo", Act::kSignal, {}, {}, 1},
    {"rt_tgsigqueueinfo", Act::kSignal, {}, {}, 2},
    {"fcntl", Act::kSetOwner},
    {"setpriority", Act::kRankGroup, {}, {}, PRIO_PROCESS},
    {"ioprio_set", Act::kRankGroup, {}, {}, kIoPriorityOfProcess},
    {"sched_setaffinity", Act::kTuneProcess},
    {"sched_setattr", Act::kTuneProcess},
    {"sched_setparam", Act::kTuneProcess},
    {"sched_setscheduler", Act::kTuneProcess},
    {"migrate_pages", Act::kTuneProcess},
    {"move_pages", Act::kTuneProcess},
    {"prlimit64", Act::kTuneProcess, {}, {}, 2},
    {"socket", Act::kMakeSocket},
    {"connect", Act::kAddress},
    {"sendmsg", Act::kSendMessage},
    {"bind", Act::kNetwork},
    {"listen", Act::kNetwork},
    {"sendto", Act::kNetwork},
    {"sendmmsg", Act::kNetwork},
    // Other processes.
    {"ptrace", Act::kAdminister},
    {"process_vm_writev", Act::kAdminister},
    {"process_madvise", Act::kAdminister},
    {"process_mrelease", Act::kAdminister},
    {"pidfd_getfd", Act::kAdminister},
    // File systems.
    {"mount", Act::kAdminister},
    {"umount2", Act::kAdminister},
    {"fsopen", Act::kAdminister},
    {"fsconfig", Act::kAdminister},
    {"fsmount", Act::kAdminister},
    {"fspick", Act::kAdminister},
    {"move_mount", Act::kAdminister},
    {"open_tree", Act::kAdminister},
    {"mount_setattr", Act::kAdminister},
    {"pivot_root", Act::kAdminister},
    {"chroot", Act::kAdminister},
    {"setns", Act::kAdminister},
    {"swapon", Act::kAdminister},
    {"swapoff", Act::kAdminister},
    {"quotactl", Act::kAdminister},
    {"quotactl_fd", Act::kAdminister},
    {"fanotify_init", Act::kAdminister},
    {"open_by_handle_at", Act::kAdminister},
    // The clock.
    {"settimeofday", Act::kAdminister},
    {"clock_settime", Act::kAdminister},
    {"adjtimex", Act::kAdminister},
    {"clock_adjtime", Act::kAdminister},
    // The kernel and the hardware.
    {"reboot", Act::kAdminister},
    {"kexec_load", Act::kAdminister},
    {"kexec_file_load", Act::kAdminister},
    {"init_module", Act::kAdminister},
    {"finit_module", Act::kAdminister},
    {"delete_module", Act::kAdminister},
    {"bpf", Act::kAdminister},
    {"sethostname", Act::kAdminister},
    {"setdomainname", Act::kAdminister},
    {"_sysctl", Act::kAdminister},
    {"syslog", Act::kAdminister},
    {"acct", Act::kAdminister},
    {"vhangup", Act::kAdminister},
    {"iopl", Act::kAdminister},
    {"ioperm", Act::kAdminister},
    // Objects that outlive a process, and that any process can name.
    {"mq_open", Act::kAdminister},
    {"mq_unlink", Act::kAdminister},
    {"mq_timedsend", Act::kAdminister},
    {"mq_timedreceive", Act::kAdminister},
    {"msgget", Act::kAdminister},
    {"msgctl", Act::kAdminister},
    {"msgsnd", Act::kAdminister},
    {"msgrcv", Act::kAdminister},
    {"semget", Act::kAdminister},
    {"semctl", Act::kAdminister},
    {"semop", Act::kAdminister},
    {"semtimedop", Act::kAdminister},
    {"shmget", Act::kAdminister},
    {"shmctl", Act::kAdminister},
    {"shmat", Act::kAdminister},
    {"add_key", Act::kAdminister},
    {"request_key", Act::kAdminister},
    {"keyctl", Act::kAdminister},
});

// Newer ways to do the same. Told that the kernel lacks them, libraries use the older ones. The
// numbers are fchmodat2, setxattrat, removexattrat and open_tree_attr, which libseccomp 2.5 lacks.
constexpr std::array kWithheldCalls = {SCMP_SYS(clone3),
                                       SCMP_SYS(openat2),
                                       SCMP_SYS(io_uring_setup),
                                       SCMP_SYS(pidfd_send_signal),
                                       452,
                                       463,
                                       466,
                                       467};
// So is file_setattr, and every call that a later kernel may add.
constexpr int kFirstUnknownCall = 469;
constexpr int kLastUnknownCall = 511;

long Checked(long result, const char* facility) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), facility);
  return result;
}

void CheckFilter(int result) {
  if (result < 0) throw std::system_error(-result, std::generic_category(), "libseccomp");
}

// The call is held if any of these is true, or always if there are none.
std::vector<scmp_arg_cmp> ReasonsToHold(const HeldCall& call) {
  const auto masked = [](int position, uint64_t mask, uint64_t value) {
    return scmp_arg_cmp{static_cast<unsigned>(position), SCMP_CMP_MASKED_EQ, mask, value};
  };
  const std::string_view name = call.name;
  if (name == "clone") return {masked(0, CLONE_THREAD, 0)};
  if (name == "sendto") return {{4, SCMP_CMP_NE, 0, 0}};  // It has an address.
  if (name == "ioctl") {
    // A request that only passes data in sets something, even through a descriptor for reading.
    return {masked(1, uint32_t{_IOC_DIRMASK} << _IOC_DIRSHIFT, _IOC_WRITE << _IOC_DIRSHIFT),
            masked(1, kControlFamilyMask, kSocketControls),
            masked(1, UINT32_MAX, TIOCSTI),
            masked(1, UINT32_MAX, FIFREEZE),
            masked(1, UINT32_MAX, FITHAW),
            masked(1, UINT32_MAX, FITRIM)};
  }
  if (call.act == Act::kSetOwner) {
    return {masked(1, UINT32_MAX, F_SETOWN), masked(1, UINT32_MAX, F_SETOWN_EX)};
  }
  if (call.act == Act::kTuneProcess) return {{0, SCMP_CMP_NE, 0, 0}};  // 0 is the caller.
  std::vector<scmp_arg_cmp> reasons;
  if (call.act == Act::kWrite && call.detail >= 0) {
    for (const int flag : {O_WRONLY, O_RDWR, O_CREAT, O_TRUNC}) {
      reasons.push_back(masked(call.detail, flag, flag));
    }
  }
  return reasons;
}

// As BPF, since seccomp_load gives a process only one descriptor for held calls.
std::string CompileFilter(bool may_start_programs) {
  const std::unique_ptr<void, decltype(&seccomp_release)> filter(seccomp_init(SCMP_ACT_ALLOW),
                                                                 seccomp_release);
  CheckFilter(seccomp_attr_set(filter.get(), SCMP_FLTATR_ACT_BADARCH, SCMP_ACT_KILL_PROCESS));
  for (const HeldCall& call : kHeldCalls) {
    const int number = seccomp_syscall_resolve_name(call.name);
    if (number < 0 || (call.act == Act::kStart && may_start_programs)) continue;
    const std::vector<scmp_arg_cmp> reasons = ReasonsToHold(call);
    if (reasons.empty()) CheckFilter(seccomp_rule_add(filter.get(), SCMP_ACT_NOTIFY, number, 0));
    for (const scmp_arg_cmp& reason : reasons) {
      CheckFilter(seccomp_rule_add_array(filter.get(), SCMP_ACT_NOTIFY, number, 1, &reason));
    }
  }
  for (const int number : kWithheldCalls) {
    CheckFilter(seccomp_rule_add(filter.get(), SCMP_ACT_ERRNO(ENOSYS), number, 0));
  }
  for (int number = kFirstUnknownCall; number <= kLastUnknownCall; ++number) {
    CheckFilter(seccomp_rule_add(filter.get(), SCMP_ACT_ERRNO(ENOSYS), number, 0));
  }
  const FileDescriptor file = MemoryFile();
  CheckFilter(seccomp_export_bpf(filter.get(), file.get()));
  return ContentOf(file);
}

template <bool kMayStartPrograms>
sock_fprog Filter() {
  static std::string code = CompileFilter(kMayStartPrograms);
  return {static_cast<uint16_t>(code.size() / sizeof(sock_filter)),
          reinterpret_cast<sock_filter*>(code.data())};
}

void ForbidChangesOutside(std::span<const std::filesystem::path> folders) {
  const long version =
      Checked(syscall(SYS_landlock_create_ruleset, nullptr, 0, LANDLOCK_CREATE_RULESET_VERSION),
              "Landlock");
  const uint64_t changes = LANDLOCK_ACCESS_FS_WRITE_FILE | LANDLOCK_ACCESS_FS_REMOVE_DIR |
                           LANDLOCK_ACCESS_FS_REMOVE_FILE | LANDLOCK_ACCESS_FS_MAKE_DIR |
                           LANDLOCK_ACCESS_FS_MAKE_REG | LANDLOCK_ACCESS_FS_MAKE_SOCK |
                           LANDLOCK_ACCESS_FS_MAKE_FIFO | LANDLOCK_ACCESS_FS_MAKE_SYM |
                           (version >= 2 ? LANDLOCK_ACCESS_FS_REFER : 0);
  const landlock_ruleset_attr handled = {
      .handled_access_fs = changes | LANDLOCK_ACCESS_FS_MAKE_CHAR | LANDLOCK_ACCESS_FS_MAKE_BLOCK};
  const FileDescriptor rules(
      Checked(syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0), "Landlock"));
  const auto allow = [&](const std::filesystem::path& path, uint64_t access) {
    const FileDescriptor file(Checked(open(path.c_str(), O_PATH | O_CLOEXEC), path.c_str()));
    const landlock_path_beneath_attr rule = {.allowed_access = access, .parent_fd = file.get()};
    Checked(syscall(SYS_landlock_add_rule, rules.get(), LANDLOCK_RULE_PATH_BENEATH, &rule, 0),
            "Landlock");
  };
  allow("/dev/null", LANDLOCK_ACCESS_FS_WRITE_FILE);
  for (const std::filesystem::path& folder : folders) allow(folder, changes);
  Checked(syscall(SYS_landlock_restrict_self, rules.get(), 0), "Landlock");
}

}  // namespace

const HeldCall* FindHeldCall(int number) {
  static const std::map<int, const HeldCall*> by_number = [] {
    std::map<int, const HeldCall*> calls;
    for (const HeldCall& call : kHeldCalls) calls[seccomp_syscall_resolve_name(call.name)] = &call;
    return calls;
  }();
  const auto found = by_number.find(number);
  return found == by_number.end() ? nullptr : found->second;
}

FileDescriptor EnterSandbox(std::span<const std::filesystem::path> writable_folders,
                            bool may_start_programs) {
  Checked(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0), "prctl");
  ForbidChangesOutside(writable_folders);
  const sock_fprog filter = may_start_programs ? Filter<true>() : Filter<false>();
  // Without SPEC_ALLOW, older kernels would slow the subject by turning speculation off.
  return Owned(
      Checked(syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER,
                      SECCOMP_FILTER_FLAG_NEW_LISTENER | SECCOMP_FILTER_FLAG_SPEC_ALLOW, &filter),
              "seccomp"));
}

}  // namespace setbve::inline process
