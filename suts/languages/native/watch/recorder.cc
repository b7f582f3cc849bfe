#include "suts/languages/native/watch/recorder.h"

#include <unistd.h>

#include <cmath>
#include <csetjmp>
#include <csignal>
#include <set>

#include "absl/container/flat_hash_map.h"
#include "suts/base/text.h"
#include "suts/isolation/watcher.h"
#include "suts/languages/native/build/places.h"
#include "suts/languages/native/watch/text_gap.h"
#include "suts/values/json.h"

namespace setbve::native::recorder {
namespace {

constexpr size_t kMostPassages = kMaxTextBytes / sizeof(Path::Packed);
constexpr size_t kMostOperands = 1024;
constexpr size_t kMostWords = 2000;
constexpr size_t kLongestWord = 64;
// A loop whose counter has overflowed may never end.
constexpr uint64_t kMostStepsAfterUndefined = 100'000;

struct Operand {
  Site site;
  int side;
  long double value;                // For a text, its length.
  std::optional<std::string> text;  // Only its start.
};

struct Visits {
  uint64_t call = 0;  // The last one to come here.
  uint32_t turns = 0;
};

struct State {
  absl::flat_hash_map<Site, Visits> visits;
  uint64_t call = 0;
  std::vector<Operand> operands;
  std::vector<Path::Packed> passages;
  uint64_t steps_after_undefined = 0;
  sigjmp_buf way_out{};
};

State state;
const bool kIsFirstWatcher = lseek(kSiteFile, 0, SEEK_END) == 0;
thread_local bool is_recording = false;

// The rewriter leaves a literal zero alone, so that is what a missing number is.
double TakeGap(Site site) {
  std::array<std::optional<Operand>, 2> sides;
  for (size_t i = state.operands.size(); i-- > 0 && !(sides[0] && sides[1]);) {
    Operand& operand = state.operands[i];
    if (operand.site != site) continue;
    if (sides[operand.side]) break;
    sides[operand.side] = std::move(operand);
    state.operands.erase(state.operands.begin() + static_cast<ptrdiff_t>(i));
  }
  if (!sides[0] && !sides[1]) return NAN;
  const Operand left = std::move(sides[0]).value_or(Operand());
  const Operand right = std::move(sides[1]).value_or(Operand());
  const auto difference = static_cast<double>(left.value - right.value);
  if (left.text && right.text) return TextGap(*left.text, *right.text, difference);
  return left.text || right.text ? NAN : difference;
}

// Returns how often the call had been here before.
uint32_t Visit(Site site, const char* description) {
  const auto [found, is_new] = state.visits.try_emplace(site);
  if (is_new) {
    const std::string line = std::to_string(site) + '\t' + description + '\n';
    std::ignore = write(kSiteFile, line.data(), line.size());
  }
  Visits& visits = found->second;
  if (visits.call != state.call) visits = {state.call};
  return visits.turns++;
}

void CatchCrashes() {
  static std::array<char, 1 << 16> spare_stack;
  const stack_t stack = {.ss_sp = spare_stack.data(), .ss_size = spare_stack.size()};
  sigaltstack(&stack, nullptr);
  struct sigaction action = {};
  action.sa_handler = [](int) { Abandon(); };
  action.sa_flags = SA_NODEFER | SA_ONSTACK;
  for (const int signal : {SIGFPE, SIGSEGV, SIGBUS, SIGILL, SIGTRAP, SIGABRT}) {
    sigaction(signal, &action, nullptr);
  }
}

}  // namespace

void Record(absl::FunctionRef<void()> call, std::string& answer) {
  if (state.call++ == 0) CatchCrashes();
  state.operands.clear();
  state.passages.clear();
  state.steps_after_undefined = 0;
  if (sigsetjmp(state.way_out, 0) == 0) {
    is_recording = true;
    call();
  }
  is_recording = false;
  answer.assign(reinterpret_cast<const char*>(state.passages.data()),
                state.passages.size() * sizeof(Path::Packed));
}

bool IsRecording() { return is_recording; }

void NoteOperand(Site site, int side, long double value) {
  // Exceptions leave some behind.
  if (state.operands.size() == kMostOperands) state.operands.clear();
  state.operands.push_back({site, side, value});
}

void NoteText(Site site, int side, std::string_view text) {
  NoteOperand(site, side, static_cast<long double>(text.size()));
  state.operands.back().text = text.substr(0, kLongestWord);
}

void DescribeInAdvance(std::string_view line) {
  if (kIsFirstWatcher) std::ignore = write(kSiteFile, line.data(), line.size());
}

void NoteWord(std::string_view word) {
  static std::set<std::string> told;
  if (word.empty() || word.size() > kLongestWord || told.size() == kMostWords ||
      ValidUtf8(word) != word || !told.emplace(word).second) {
    return;
  }
  std::string line = "word\t";
  AppendJsonString(word, line);
  line += '\n';
  std::ignore = write(kSiteFile, line.data(), line.size());
}

void NoteCondition(Site site, const char* description, Way way) {
  if (state.steps_after_undefined > 0 && ++state.steps_after_undefined > kMostStepsAfterUndefined) {
    Abandon();
  }
  const double gap = TakeGap(site);
  // The last place is kept for undefined behaviour.
  if (state.passages.size() + 1 >= kMostPassages || (way == Way::kEqual && std::isnan(gap))) return;
  if (Visit(site, description) < Path::kMostTurns) {
    state.passages.push_back({site, static_cast<uint32_t>(way), gap});
  }
}

void NoteUndefined(const std::string& description) {
  state.steps_after_undefined += 1;
  const Site site = SiteOf(description);
  if (state.passages.size() < kMostPassages && Visit(site, description.c_str()) == 0) {
    state.passages.push_back({site, static_cast<uint32_t>(Way::kUndefined), NAN});
  }
}

void Abandon() {
  if (!is_recording) _exit(EXIT_FAILURE);
  siglongjmp(state.way_out, 1);
}

}  // namespace setbve::native::recorder
