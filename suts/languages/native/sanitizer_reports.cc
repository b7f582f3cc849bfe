#include "suts/languages/native/sanitizer_reports.h"

#include <fcntl.h>

#include <mutex>
#include <set>

#include "suts/base/console.h"
#include "suts/base/text.h"
#include "suts/isolation/own_worker.h"
#include "suts/isolation/supervisor.h"

namespace setbve::native {
namespace {

constexpr size_t kMostReports = 20;

// The standard error of all the workers of one subject. Any thread may call Relay.
class Reports {
 public:
  Reports() { fcntl(file_.get(), F_SETFL, O_APPEND); }

  int file() const { return file_.get(); }

  void Relay() {
    const std::lock_guard lock(mutex_);
    const off_t end = lseek(file_.get(), 0, SEEK_END);
    std::string text(std::clamp<off_t>(end - read_, 0, 16 << 20), '\0');
    if (text.empty() || pread(file_.get(), text.data(), text.size(), read_) <= 0) return;
    // Another worker may be in the middle of a line.
    if (const size_t last = text.rfind('\n'); last != std::string::npos) text.resize(last + 1);
    for (const std::string_view line : Split(text, '\n')) RelayIfNew(line);
    read_ += std::ssize(text);
    fallocate(file_.get(), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0, read_);
  }

 private:
  // A report repeats another if only its values, addresses and process differ.
  void RelayIfNew(std::string_view line) {
    size_t key_end = line.find(": runtime error: ");
    if (key_end == std::string_view::npos) {
      const size_t start = std::min(line.find("ERROR: "), line.find("WARNING: "));
      if (line.find("Sanitizer: ", start) == std::string_view::npos) return;
      line.remove_prefix(start);
      key_end = std::min({line.find(" on "), line.find(" ("), line.find("0x")});
    }
    if (seen_.size() < kMostReports && seen_.emplace(line.substr(0, key_end)).second) {
      Log(Printable(line, 400));
    }
  }

  FileDescriptor file_ = MemoryFile();
  std::mutex mutex_;
  off_t read_ = 0;
  std::set<std::string> seen_;
};

class Relaying final : public Sut {
 public:
  Relaying(std::unique_ptr<Sut> sut, std::shared_ptr<Reports> reports)
      : sut_(std::move(sut)), reports_(std::move(reports)) {}

  size_t Evaluate(std::span<const Value> inputs, Outcomes& outcomes, const Terms& terms) override {
    const size_t calls = sut_->Evaluate(inputs, outcomes, terms);
    reports_->Relay();
    return calls;
  }

  FaultCounts faults() const override { return sut_->faults(); }

 private:
  std::unique_ptr<Sut> sut_;
  std::shared_ptr<Reports> reports_;
};

}  // namespace

void IsolateAndRelayReports(Subject& subject, Launch launch, Seconds timeout) {
  const auto reports = std::make_shared<Reports>();
  launch.files[STDERR_FILENO] = reports->file();
  Isolate(subject, OwnWorkers(std::move(launch), subject.signature), timeout);
  subject.instantiate = [reports, instantiate = subject.instantiate](Purpose purpose) {
    return std::make_unique<Relaying>(instantiate(purpose), reports);
  };
}

}  // namespace setbve::native
