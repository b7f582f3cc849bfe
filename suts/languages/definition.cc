#include "suts/languages/definition.h"

#include <sys/stat.h>

#include <nlohmann/json.hpp>
#include <set>
#include <thread>

#include "suts/base/console.h"
#include "suts/base/text.h"
#include "suts/base/units.h"
#include "suts/languages/reading_progress.h"

namespace setbve::inline languages {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SourceFile, path, is_test)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Definition, file, name, line, is_function, reason,
                                                opt_in, fingerprint, uses, calls, options)

namespace {

// One file may hold a reader up for a quarter of the time left, within these limits.
constexpr Seconds kLeastForOneFile{1};
constexpr Seconds kMostForOneFile{15};
constexpr Seconds kMostBetweenFiles{120};

// What one start of a reader has printed.
class ReaderOutput {
 public:
  int descriptor() const { return file_.get(); }

  // Takes in the lines that have been completed since the last call. Whether there were any.
  bool CatchUp() {
    struct stat status {};  // A seek would move the place where the reader writes.
    fstat(file_.get(), &status);
    const size_t known = unparsed_.size();
    unparsed_.resize(known + std::max<off_t>(status.st_size - offset_, 0));
    const ssize_t count = std::max<ssize_t>(
        pread(file_.get(), unparsed_.data() + known, unparsed_.size() - known, offset_), 0);
    unparsed_.resize(known + count);
    offset_ += count;
    if (unparsed_.find('\n', known) == std::string::npos) return false;
    const size_t end = unparsed_.rfind('\n');
    for (const std::string_view line : Split(std::string_view(unparsed_).substr(0, end), '\n')) {
      Take(nlohmann::json::parse(line, nullptr, /*allow_exceptions=*/false));
    }
    unparsed_.erase(0, end + 1);
    return true;
  }

  std::string reading;
  std::set<std::string> begun;
  std::set<std::string> finished;
  std::set<std::string> warnings;
  std::vector<Definition> definitions;

 private:
  void Take(const nlohmann::json& line) {
    if (!line.is_object()) return;  // An interpreter's own start-up may print too.
    if (line.contains("reading")) begun.insert(reading = line["reading"]);
    if (line.contains("warning")) warnings.insert(line.value("warning", ""));
    if (line.contains("definitions")) {
      definitions.insert(definitions.end(), line["definitions"].begin(), line["definitions"].end());
    }
    finished.merge(line.value("finished", std::set<std::string>()));
  }

  FileDescriptor file_ = MemoryFile();
  off_t offset_ = 0;
  std::string unparsed_;
};

class ReaderSupervisor {
 public:
  ReaderSupervisor(Launch script, std::span<const SourceFile> files, const Deadline& deadline)
      : script_(std::move(script)), files_(files), deadline_(deadline) {}

  std::vector<Definition> Run() {
    ReaderOutput best;
    while (!deadline_.Passed()) {
      ReaderOutput output;
      const std::string mishap = Attempt(output);
      const std::string culprit = output.reading;
      if (output.finished.size() >= best.finished.size()) best = std::move(output);
      if (mishap.empty()) break;
      if (culprit.empty() || !skipped_.emplace(culprit, mishap).second) {
        reason_for_rest_ = mishap;
        break;
      }
    }
    for (const std::string& warning : best.warnings) Warn(Printable(warning));
    return Complete(std::move(best));
  }

 private:
  Seconds TimeLeft() const { return deadline_.time - Clock::now(); }

  std::string Request() const {
    nlohmann::json request = {{"files", nlohmann::json::array()},
                              {"skipped", nlohmann::json::array()},
                              {"seconds", TimeLeft().count()}};
    for (const SourceFile& file : files_) {
      if (!skipped_.contains(file.path)) request["files"].push_back(file);
    }
    for (const auto& [path, reason] : skipped_) request["skipped"].push_back(path);
    return request.dump();
  }

  // Why the reader has failed. Empty if it has ended well, or the time is over.
  std::string Attempt(ReaderOutput& output) const {
    const FileDescriptor input = MemoryFile(Request());
    const FileDescriptor errors = MemoryFile();
    const Child child(script_, {{STDIN_FILENO, input.get()},
                                {STDOUT_FILENO, output.descriptor()},
                                {STDERR_FILENO, errors.get()}});
    const Seconds patience = std::clamp(TimeLeft() / 4, kLeastForOneFile, kMostForOneFile);
    for (Clock::time_point heard = Clock::now();;) {
      const std::optional<std::string> ending = child.Ending();
      if (output.CatchUp()) heard = Clock::now();
      if (ending == "Exit(0)" || deadline_.Passed()) return "";
      if (ending) return DescribeDeath(*ending, ContentOf(errors));
      const Seconds limit = output.reading.empty() ? kMostBetweenFiles : patience;
      if (Clock::now() - heard > limit) {
        return "it was not read within " + PrintDuration(limit) +
               (limit < kMostForOneFile ? "; give more --time" : "");
      }
      ShowProgress(output);
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
  }

  std::string DescribeDeath(const std::string& ending, const std::string& errors) const {
    const bool has_last_words = ending.starts_with("Exit") && !Trim(errors).empty();
    return absl::StrFormat(
        "%s could not read the source: %s", Quoted(script_.command.front()),
        has_last_words ? Quoted(Split(Trim(errors), '\n').back()) : "it ended with " + ending);
  }

  void ShowProgress(const ReaderOutput& output) const {
    // Imports can lead a reader to more files than it was given.
    const size_t begun = std::min(output.begun.size() - output.begun.count(""), files_.size());
    progress_.Show(absl::StrFormat("%s of %s files%s", WithCommas(begun), WithCommas(files_.size()),
                                   output.reading.empty() ? "" : ", at " + output.reading));
  }

  // The reasons for the files that were not finished, and then the definitions.
  std::vector<Definition> Complete(ReaderOutput output) const {
    std::map<std::string, std::string> unread = skipped_;
    size_t unread_tests = 0;
    for (const SourceFile& file : files_) {
      if (output.finished.contains(file.path) || unread.contains(file.path)) continue;
      if (file.is_test) {
        ++unread_tests;
      } else {
        unread.emplace(file.path, reason_for_rest_);
      }
    }
    if (unread_tests > 0 && reason_for_rest_ == kUnreadInTime && !output.definitions.empty()) {
      Warn(absl::StrFormat("the examples in %s test file%s were not read; give more --time",
                           WithCommas(unread_tests), unread_tests == 1 ? "" : "s"));
    }
    std::vector<Definition> all;
    all.reserve(unread.size() + output.definitions.size());
    for (const auto& [path, reason] : unread) all.push_back({.file = path, .reason = reason});
    for (Definition& definition : output.definitions) {
      // Of an unread file, only what other files use is known.
      if (unread.contains(definition.file)) definition.is_function = false;
      all.push_back(std::move(definition));
    }
    return all;
  }

  Launch script_;
  std::span<const SourceFile> files_;
  Deadline deadline_;
  ReadingProgress progress_;
  std::map<std::string, std::string> skipped_;  // Each path with its reason.
  std::string reason_for_rest_ = kUnreadInTime;
};

}  // namespace

std::vector<Definition> DiscoverWith(Launch script, std::span<const SourceFile> files,
                                     const Deadline& deadline) {
  return ReaderSupervisor(std::move(script), files, deadline).Run();
}

}  // namespace setbve::inline languages
