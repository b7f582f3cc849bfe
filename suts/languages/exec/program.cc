// exec:COMMAND
#include <filesystem>

#include "absl/strings/ascii.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/exec/program_test.h"
#include "suts/languages/exec/replies.h"
#include "suts/languages/exec/shell.h"
#include "suts/process/footprint.h"
#include "suts/process/piped_child.h"
#include "suts/values/json.h"

namespace setbve::exec {
namespace {

class ProgramWorker final : public Worker {
 public:
  ProgramWorker(const Launch& launch, Signature signature, std::map<int, int> files = {})
      : signature_(std::move(signature)),
        process_(launch, STDIN_FILENO, STDOUT_FILENO, std::move(files)) {}

  size_t Send(std::span<const Value> inputs) override {
    awaited_ = inputs.size() / signature_.size();
    for (size_t i = 0; i < awaited_; ++i) {
      const Input input = inputs.subspan(i * signature_.size(), signature_.size());
      if (HasOnlyNumbers(signature_)) {
        unsent_ += PrintInput(signature_, input, " ");
      } else {
        AppendJson(signature_, input, Numerals::kBare, unsent_);
      }
      unsent_ += '\n';
    }
    return awaited_;
  }

  bool Collect(Seconds wait, AnswerSink sink) override {
    // Writing and reading take turns, or each side could wait on the other's full pipe.
    if (!unsent_.empty()) unsent_.erase(0, process_.Write(unsent_));
    const std::optional<std::string_view> said = process_.Read(wait);
    if (!said) return false;
    parser_.Feed(*said, [&](const Outcome& outcome, size_t full_size) {
      if (awaited_ == 0) return;
      --awaited_;
      sink(outcome, full_size);
    });
    return true;
  }

  const Child& child() const override { return process_.child(); }

  // The protocol has no greeting, so an answer is the only sign that start-up is over.
  bool Answers(Input input, const Deadline& deadline) {
    Send(input);
    while (awaited_ > 0 && !deadline.Passed() &&
           Collect(Seconds(0.02), [](const Outcome&, size_t) {})) {
    }
    WeighWorker(child());
    return awaited_ == 0;
  }

  std::string_view chatter() const { return parser_.chatter(); }

 private:
  Signature signature_;
  PipedChild process_;
  std::string unsent_;
  size_t awaited_ = 0;
  ReplyParser parser_;
};

std::vector<Value> SmallInput(const Signature& signature, int number) {
  std::vector<Value> input;
  for (const Argument& argument : signature) {
    const Value value = IsFloat(argument.type) ? FromFloat(argument.type, number) : number;
    input.push_back(argument.Holds(value) ? value
                                          : argument.Step(argument.Clamp(value), std::abs(number),
                                                          value > argument.high));
  }
  return input;
}

// An input that the program answers. One that it does not may just be one of its bugs.
std::vector<Value> Handshake(const Launch& launch, const Signature& signature, Seconds timeout) {
  const Seconds patience = std::max(timeout, Seconds(6));
  const Deadline overall = {After(1.5 * patience)};
  std::string problem;
  for (const int number : {1, 0, 12, -1}) {
    const FileDescriptor errors = MemoryFile();
    ProgramWorker worker(launch, signature, {{STDERR_FILENO, errors.get()}});
    std::vector<Value> input = SmallInput(signature, number);
    if (worker.Answers(input, {std::min(After(patience), overall.time)})) return input;
    const std::string words =
        worker.chatter().empty() ? LastWords(errors) : std::string(worker.chatter());
    const std::optional<std::string> ending = worker.child().Ending(Seconds(0.2));
    problem = (ending ? "it ended with " + *ending : "it gave no answer") +
              (words.empty() ? "" : " after printing " + Quoted(words));
    if (overall.Passed() || (!ending && !worker.chatter().empty())) break;
  }
  throw UsageError(
      "%s; it must stay running, and answer each line with 'ok TEXT' or 'error TYPE DETAILS', "
      "flushed",
      problem);
}

// For `python3 tools/tax.py --fast`, tax.
std::string ShortName(const std::string& command) {
  std::string name = "program";
  for (const std::string_view word : Words(command)) {
    const std::string stem = std::filesystem::path(word).stem();
    const bool plain =
        !stem.empty() && absl::ascii_isalpha(stem[0]) && std::ranges::all_of(stem, [](char c) {
          return absl::ascii_isalnum(c) || c == '_' || c == '-';
        });
    if (plain && (name == "program" || word.find('.') != std::string_view::npos)) name = stem;
  }
  return name;
}

Subject LoadProgram(const SubjectSpec& spec, const Location& location) {
  const std::string& command = location.container;
  Subject subject = {.function = ShortName(command), .signature = ResolveSignature(spec, "")};
  Launch launch = ShellLaunch(command);
  launch.confinement = spec.confinement;
  const std::vector<Value> greeting = Handshake(launch, subject.signature, spec.timeout);
  Isolate(
      subject,
      [launch, greeting, signature = subject.signature](const Deadline& deadline) {
        auto worker = std::make_unique<ProgramWorker>(launch, signature);
        if (worker->Answers(greeting,
                            {std::min(deadline.time, After(kStartLimit)), deadline.stop})) {
          return worker;
        }
        if (!deadline.Passed()) throw std::runtime_error("the program no longer starts");
        return std::unique_ptr<ProgramWorker>();
      },
      spec.timeout);
  return subject;
}

Location LocateProgram(std::string_view command, bool has_prefix) {
  return {.container = std::string(command), .is_module = has_prefix};
}

}  // namespace

extern constinit const Language kProgram = {.prefix = "exec:",
                                            .locate = LocateProgram,
                                            .load = LoadProgram,
                                            .test_format = "pytest",
                                            .write_test = WriteProgramTest};

}  // namespace setbve::exec
