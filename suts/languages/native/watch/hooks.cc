// What a watched copy calls: the hooks that rewrite.cc puts in, and stand-ins for the handlers of
// UBSan, whose own would report each place only once.
#include <elfutils/libdwfl.h>
#include <execinfo.h>
#include <unistd.h>

#include <array>
#include <map>

#include "suts/base/value.h"
#include "suts/languages/native/build/places.h"
#include "suts/languages/native/watch/recorder.h"

namespace setbve::native {
namespace {

// The data of every check starts like this. Only some go on to a type.
struct Check {
  const char* file;
  uint32_t line;
  uint32_t column;
  const std::array<uint16_t, 2>* type;  // Its kind, and twice the logarithm of its width.
};

Dwfl* OwnDebugInfo() {
  static const Dwfl_Callbacks callbacks = {
      .find_elf = dwfl_linux_proc_find_elf,
      // The copy holds its own. The usual search might ask a server for that of other libraries.
      .find_debuginfo = [](auto...) { return -1; }};
  Dwfl* const session = dwfl_begin(&callbacks);
  dwfl_linux_proc_report(session, getpid());
  dwfl_report_end(session, nullptr, nullptr);
  return session;
}

// The nearest call in the watched copy that is outside the standard library.
Check NearestCaller() {
  static Dwfl* const session = OwnDebugInfo();
  static Dwfl_Module* const watcher =
      dwfl_addrmodule(session, reinterpret_cast<Dwarf_Addr>(&NearestCaller));
  std::array<void*, 32> frames{};
  const size_t count = backtrace(frames.data(), frames.size());
  for (void* const frame : std::span(frames).first(count)) {
    const Dwarf_Addr call = reinterpret_cast<Dwarf_Addr>(frame) - 1;
    Dwfl_Module* const module = dwfl_addrmodule(session, call);
    if (module == watcher) continue;
    // Each unit is tried, since Clang writes no usable index of their addresses.
    Dwarf_Addr bias = 0;
    for (Dwarf_Die* unit = nullptr; (unit = dwfl_module_nextcu(module, unit, &bias)) != nullptr;) {
      Dwarf_Line* const row = dwarf_getsrc_die(unit, call - bias);
      const char* const file = dwarf_linesrc(row, nullptr, nullptr);
      if (int line = 0; file != nullptr && !IsPlumbing(file) && dwarf_lineno(row, &line) == 0) {
        return {file, static_cast<uint32_t>(line)};
      }
    }
  }
  return {};
}

void Report(const Check& check, const char* reason) {
  if (!recorder::IsRecording()) return;
  const Check place = check.file != nullptr && !IsPlumbing(check.file) ? check : NearestCaller();
  if (place.file == nullptr) return;
  static std::map<std::tuple<const char*, uint32_t, const char*>, std::string> descriptions;
  std::string& description = descriptions[{place.file, place.line, reason}];
  if (description.empty()) description = DescribePlace(place.file, place.line, reason);
  recorder::NoteUndefined(description);
}

// For what would go on to crash, or to spoil the memory of later calls.
[[noreturn]] void ReportLast(const Check& check, const char* reason) {
  Report(check, reason);
  recorder::Abandon();
}

// A value comes as itself if it fits a pointer, and otherwise by its address.
bool IsZero(const Check& check, const Value* value) {
  return (1U << ((*check.type)[1] >> 1)) <= 8 * sizeof(void*) ? value == nullptr : *value == 0;
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, cert-dcl*, readability-identifier-naming)
#pragma GCC visibility push(default)
extern "C" {

void setbve_operand(Site site, int side, long double value) {
  if (recorder::IsRecording()) recorder::NoteOperand(site, side, value);
}

void setbve_text(Site site, int side, const char* data, size_t size) {
  if (recorder::IsRecording()) recorder::NoteText(site, side, {data, size});
}

void setbve_word(const char* data, size_t size) { recorder::NoteWord({data, size}); }

void setbve_site(const char* line) { recorder::DescribeInAdvance(line); }

int setbve_passed(Site site, const char* description, int way) {
  if (recorder::IsRecording()) recorder::NoteCondition(site, description, static_cast<Way>(way));
  return way;
}

void __ubsan_handle_add_overflow(const Check& check) { Report(check, "signed overflow"); }
void __ubsan_handle_sub_overflow(const Check& check) { Report(check, "signed overflow"); }
void __ubsan_handle_mul_overflow(const Check& check) { Report(check, "signed overflow"); }
void __ubsan_handle_negate_overflow(const Check& check) { Report(check, "signed overflow"); }
void __ubsan_handle_shift_out_of_bounds(const Check& check) { Report(check, "shift out of range"); }
void __ubsan_handle_float_cast_overflow(const Check& check) {
  Report(check, "float-to-integer overflow");
}
void __ubsan_handle_load_invalid_value(const Check& check) {
  Report(check, "invalid bool or enum");
}
void __ubsan_handle_invalid_builtin(const Check& check) {
  Report(check, "zero passed to clz or ctz");
}
void __ubsan_handle_divrem_overflow(const Check& check, const Value* /*left*/, const Value* right) {
  Report(check, IsZero(check, right) ? "division by zero" : "signed overflow");
}
void __ubsan_handle_type_mismatch_v1(const Check& check, const void* pointer) {
  Report(check, pointer == nullptr ? "null pointer" : "misaligned pointer");
}
void __ubsan_handle_out_of_bounds(const Check& check) { ReportLast(check, "index out of bounds"); }
void __ubsan_handle_vla_bound_not_positive(const Check& check) {
  ReportLast(check, "array size not positive");
}
void __ubsan_handle_missing_return(const Check& check) { ReportLast(check, "missing return"); }
void __ubsan_handle_builtin_unreachable(const Check& check) {
  ReportLast(check, "unreachable code reached");
}

// std::__glibcxx_assert_fail, which _GLIBCXX_ASSERTIONS makes the standard library call.
void _ZSt21__glibcxx_assert_failPKciS0_S0_(const char* /*file*/, int /*line*/, const char* function,
                                           const char* /*condition*/) {
  const bool indexes =
      function != nullptr && std::string_view(function).find("operator[]") != std::string::npos;
  ReportLast({}, indexes ? "index out of bounds" : "broken precondition of the standard library");
}

}  // extern "C"
#pragma GCC visibility pop
// NOLINTEND(bugprone-reserved-identifier, cert-dcl*, readability-identifier-naming)

}  // namespace setbve::native
