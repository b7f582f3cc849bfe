#include "suts/isolation/own_worker.h"

#include <fcntl.h>
#include <sys/mman.h>

#include <cassert>

#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/base/units.h"
#include "suts/isolation/wire.h"
#include "suts/process/footprint.h"
#include "suts/process/piped_child.h"
#include "suts/values/items.h"
#include "suts/values/json.h"

namespace setbve::inline isolation {
namespace {

constexpr size_t kMaxGreetingBytes = 1 << 20;
constexpr size_t kContentsPerRequest = 1 << 20;

Seconds load_limit = kStartLimit;

struct Unmap {
  void operator()(char* memory) const { munmap(memory, wire::kSharedBytes); }
};

std::unique_ptr<char, Unmap> MapShared(const FileDescriptor& file) {
  // A subject that truncated the file would kill this process too.
  void* const memory =
      ftruncate(file.get(), wire::kSharedBytes) != 0 ||
              fcntl(file.get(), F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW) != 0
          ? MAP_FAILED
          : mmap(nullptr, wire::kSharedBytes, PROT_READ | PROT_WRITE, MAP_SHARED, file.get(), 0);
  if (memory == MAP_FAILED) {
    throw std::system_error(errno, std::generic_category(), "cannot start a worker");
  }
  return std::unique_ptr<char, Unmap>(static_cast<char*>(memory));
}

class OwnWorker final : public Worker {
 public:
  OwnWorker(const Launch& launch, std::vector<Signature> signatures, std::map<int, int> files = {})
      : signatures_(std::move(signatures)) {
    const FileDescriptor file = MemoryFile();
    shared_ = MapShared(file);
    files[wire::kSharedFile] = file.get();
    process_.emplace(launch, wire::kRequestFile, wire::kReplyFile, std::move(files));
  }

  // Nothing if the deadline passes first.
  std::optional<Greeting> AwaitGreeting(const Deadline& deadline, Seconds patience = kStartLimit) {
    std::string text;
    for (const auto limit = After(patience); !text.ends_with('\0');) {
      if (deadline.Passed()) return std::nullopt;
      if (Clock::now() > limit || text.size() > kMaxGreetingBytes) {
        return Greeting{{"error", "it did not load within " + PrintDuration(patience) +
                                      "; keep slow work out of its start-up" +
                                      (patience < kStartLimit ? ", or give more --time" : "")}};
      }
      const std::optional<std::string_view> said = process_->Read(Seconds(0.02));
      if (!said) {
        return Greeting{{"error", "it ended while loading, with " +
                                      child().Ending(Seconds(1)).value_or("no status")}};
      }
      text += *said;
    }
    text.pop_back();
    Greeting greeting = ParseGreeting(text);
    if (greeting["wire"] != wire::kVersion && !greeting.contains("error")) {
      return Greeting{{"error", "its worker is of another release; install setbve again"},
                      {"unfit", "1"}};
    }
    can_hold_ = greeting.contains("can_hold");
    has_text_slots_ = greeting.contains("text_slots");
    return greeting;
  }

  void Choose(size_t function, bool wants_values) override {
    assert(function < signatures_.size());
    function_ = function;
    wants_values_ = wants_values;
  }

  bool LetHoldAnswers(bool may) override { return holds_ = may && can_hold_ && !wants_values_; }

  size_t Send(std::span<const Value> inputs) override {
    char* const answers = shared_.get() + wire::kAnswersOffset;
    if (unread_.data() != nullptr) std::memset(answers, 0, unread_.data() - answers);
    unread_ = {answers, wire::kContentsOffset - wire::kAnswersOffset};
    if (wants_values_) inputs = inputs.first(signature().size());
    json_.clear();
    awaited_ = UsesSlots() ? WriteSlots(inputs) : WriteJson(inputs);
    wire::Request request = {
        static_cast<uint32_t>(awaited_),     static_cast<uint16_t>(signature().size()),
        static_cast<uint16_t>(holds_),       {},
        static_cast<uint32_t>(json_.size()), static_cast<uint16_t>(function_),
        static_cast<uint16_t>(wants_values_)};
    std::ranges::transform(signature(), request.types.begin(), &Argument::type);
    process_->Write(
        {reinterpret_cast<const char*>(&request), sizeof request});  // Collect sees a death.
    return awaited_;
  }

  bool Collect(Seconds wait, AnswerSink sink) override {
    const std::optional<std::string_view> bell = process_->Read(wait);
    const bool rung = !bell || !bell->empty();
    // The last answer waits for the bell, so that no bell is left to ring during the next batch.
    awaited_ -= wire::TakeAnswers(unread_, rung ? awaited_ : awaited_ - 1, sink, wants_values_);
    return bell.has_value();
  }

  const Child& child() const override { return process_->child(); }

 private:
  const Signature& signature() const { return signatures_[function_]; }

  bool UsesSlots() const {
    return std::ranges::all_of(signature(), [&](const Argument& argument) {
      return IsNumber(argument.type) || (IsText(argument.type) && has_text_slots_);
    });
  }

  // These return how many inputs they have written, since bulky ones go a few at a time.
  size_t WriteSlots(std::span<const Value> inputs) {
    auto* const slots = reinterpret_cast<Value*>(shared_.get());
    wire::ToSlots(signature(), inputs, slots);
    if (HasOnlyNumbers(signature())) return inputs.size() / signature().size();
    char* end = shared_.get() + wire::kContentsOffset;
    const char* const limit = end + kContentsPerRequest;
    size_t count = 0;
    for (size_t at = 0; at < inputs.size() && end < limit; ++count) {
      for (const Argument& argument : signature()) {
        if (IsText(argument.type)) {
          char* const start = end;
          end = std::ranges::copy(TextOf(argument, inputs[at]), start).out;
          slots[at] = wire::TextSlot(&slots[at], {start, end});
        }
        ++at;
      }
    }
    return count;
  }

  size_t WriteJson(std::span<const Value> inputs) {
    size_t count = 0;
    for (; !inputs.empty() && json_.size() < kContentsPerRequest; ++count) {
      json_ += json_.empty() ? "[" : ",\n";  // A native worker finds each input by its line.
      AppendJson(signature(), inputs.first(signature().size()), Numerals::kBare, json_);
      inputs = inputs.subspan(signature().size());
    }
    json_ += ']';
    if (json_.size() > wire::kSharedBytes - wire::kContentsOffset) {
      throw UsageError("one input takes %d MB as JSON; bound its lengths with --args",
                       json_.size() >> 20);
    }
    std::ranges::copy(json_, shared_.get() + wire::kContentsOffset);
    return count;
  }

  std::vector<Signature> signatures_;
  size_t function_ = 0;
  bool wants_values_ = false;
  std::string json_;
  std::unique_ptr<char, Unmap> shared_;
  std::optional<PipedChild> process_;
  std::string_view unread_;
  size_t awaited_ = 0;
  bool has_text_slots_ = false;
  bool can_hold_ = false;
  bool holds_ = false;
};

}  // namespace

Greeting ParseGreeting(std::string_view text) {
  Greeting greeting;
  for (const std::string_view line : Split(text, '\n')) {
    const size_t space = line.find(' ');
    if (space != std::string_view::npos) {
      greeting.emplace(line.substr(0, space), line.substr(space + 1));
    }
  }
  return greeting;
}

void LimitLoading(Seconds limit) { load_limit = std::min(limit, kStartLimit); }

Seconds LoadLimit() { return load_limit; }

Greeting Greet(const Launch& launch) {
  const FileDescriptor errors = MemoryFile();
  OwnWorker worker(launch, {}, {{STDERR_FILENO, errors.get()}});
  Greeting greeting = *worker.AwaitGreeting({}, load_limit);
  WeighWorker(worker.child());
  if (!greeting.contains("error")) return greeting;
  const std::string last_words = LastWords(errors);
  const std::string message = Printable(greeting["error"], 1000) +
                              (last_words.empty() ? "" : "; its last words: " + Quoted(last_words));
  if (greeting.contains("unfit")) throw UsageError("%s", message);
  throw LoadFailure("%s", message);
}

WorkerFactory OwnWorkers(Launch launch, Signature signature) {
  return OwnWorkersOfAll(std::move(launch), {std::move(signature)});
}

WorkerFactory OwnWorkersOfAll(Launch launch, std::vector<Signature> signatures) {
  return
      [launch = std::move(launch), signatures = std::move(signatures)](const Deadline& deadline) {
        auto worker = std::make_unique<OwnWorker>(launch, signatures);
        std::optional<Greeting> greeting = worker->AwaitGreeting(deadline);
        if (greeting && greeting->contains("error")) {
          throw std::runtime_error("the subject no longer loads: " +
                                   Printable((*greeting)["error"], 1000));
        }
        return greeting ? std::move(worker) : nullptr;
      };
}

}  // namespace setbve::inline isolation
