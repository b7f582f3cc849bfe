#include "suts/isolation/confinement/sandbox.h"

#include <fcntl.h>
#include <linux/filter.h>
#include <linux/fs.h>
#include <linux/landlock.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include "suts/isolation/child.h"

namespace setbve {
namespace {

constexpr FileOperand kPath = {.path = 0};
constexpr FileOperand kSecondPath = {.path = 1};
constexpr FileOperand kOpenFile = {.descriptor = 0};
constexpr FileOperand kPathInFolder = {0, 1};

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
    {"ioctl", Act::kSetAttributes, kOpenFile},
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
    {"socket", Act::kMakeSocket},
    {"connect", Act::kAddress},
    {"sendmsg", Act::kSendMessage},
    {"bind", Act::kNetwork},
    {"listen", Act::kNetwork},
    {"sendto", Act::kNetwork},
    {"sendmmsg", Act::kNetwork},
    {"ptrace", Act::kAdminister},
    {"process_vm_writev", Act::kAdminister},
    {"mount", Act::kAdminister},
    {"umount2", Act::kAdminister},
    {"swapon", Act::kAdminister},
    {"swapoff", Act::kAdminister},
    {"reboot", Act::kAdminister},
    {"sethostname", Act::kAdminister},
    {"setdomainname", Act::kAdminister},
    {"settimeofday", Act::kAdminister},
    {"clock_settime", Act::kAdminister},
    {"init_module", Act::kAdminister},
    {"finit_module", Act::kAdminister},
    {"delete_module", Act::kAdminister},
    {"mq_open", Act::kAdminister},
    {"mq_unlink", Act::kAdminister},
    {"msgget", Act::kAdminister},
    {"semget", Act::kAdminister},
    {"shmget", Act::kAdminister},
});

// Newer ways to do the same. Told that the kernel lacks them, libraries use the older ones. The
// numbers are fchmodat2, setxattrat, removexattrat and file_setattr, which libseccomp 2.5 lacks.
constexpr std::array kWithheldCalls = {SCMP_SYS(clone3),
                                       SCMP_SYS(openat2),
                                       SCMP_SYS(io_uring_setup),
                                       SCMP_SYS(pidfd_send_signal),
                                       452,
                                       463,
                                       466,
                                       469};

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
    return {masked(1, UINT32_MAX, FS_IOC_SETFLAGS), masked(1, UINT32_MAX, FS_IOC_FSSETXATTR)};
  }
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

}  // namespace setbve
