#include "suts/isolation/watcher.h"

#include <fcntl.h>

#include <charconv>
#include <mutex>
#include <nlohmann/json.hpp>
#include <set>

#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/isolation/supervisor.h"

namespace setbve::inline isolation {
namespace {

// What all the watchers of one subject have said of its sites. Any thread may ask it.
class SiteBook {
 public:
  SiteBook() { fcntl(file_.get(), F_SETFL, O_APPEND); }

  int file() const { return file_.get(); }

  std::optional<Condition> Find(Site site) {
    const std::lock_guard lock(mutex_);
    if (!conditions_.contains(site)) CatchUp();
    const auto found = conditions_.find(site);
    return found == conditions_.end() ? std::nullopt : std::optional(found->second);
  }

  std::vector<Condition> All() {
    const std::lock_guard lock(mutex_);
    CatchUp();
    std::vector<Condition> all;
    all.reserve(conditions_.size());
    for (const auto& [site, condition] : conditions_) all.push_back(condition);
    return all;
  }

  std::vector<std::string> Words(size_t skipped) {
    const std::lock_guard lock(mutex_);
    CatchUp();
    return {words_.begin() + std::min<ptrdiff_t>(skipped, std::ssize(words_)), words_.end()};
  }

 private:
  static constexpr size_t kMostWords = 4096;

  void CatchUp() {
    std::string lines(1 << 16, '\0');
    while (true) {
      const ssize_t count = pread(file_.get(), lines.data(), lines.size(), read_);
      const size_t end = std::string_view(lines.data(), std::max<ssize_t>(count, 0)).rfind('\n');
      if (end == std::string_view::npos) return;
      for (const std::string_view line : Split({lines.data(), end}, '\n')) Add(line);
      read_ += static_cast<off_t>(end + 1);
    }
  }

  void Add(std::string_view line) {
    const std::vector<std::string_view> fields = Split(line, '\t');
    if (fields.size() == 2 && fields[0] == "word") AddWord(fields[1]);
    if (fields.size() < 5) return;
    Condition condition = {.file = ValidUtf8(fields[3].substr(0, 1000)),
                           .text = Printable(fields[4], 200),
                           .is_own = fields[1] == "1"};
    std::from_chars(fields[0].begin(), fields[0].end(), condition.site);
    std::from_chars(fields[2].begin(), fields[2].end(), condition.line);
    conditions_.emplace(condition.site, condition);
  }

  // Each watcher, and each restart of one, tells its words anew.
  void AddWord(std::string_view json) {
    const auto word = nlohmann::json::parse(json, nullptr, false);
    if (word.is_string() && words_.size() < kMostWords && known_words_.insert(word).second) {
      words_.push_back(word);
    }
  }

  FileDescriptor file_ = MemoryFile();
  std::mutex mutex_;
  off_t read_ = 0;
  std::map<Site, Condition> conditions_;
  std::vector<std::string> words_;
  std::set<std::string> known_words_;
};

}  // namespace

void Watch(Subject& subject, absl::FunctionRef<Launch()> prepare, Seconds timeout) {
  try {
    const auto book = std::make_shared<SiteBook>();
    Launch launch = prepare();
    launch.files[kSiteFile] = book->file();
    launch.is_watcher = true;
    Subject copy = {.signature = subject.signature};
    try {
      Isolate(copy, OwnWorkers(launch, subject.signature), timeout, FirstWorker::kNow);
    } catch (const std::runtime_error& error) {
      Greet(launch);  // That listens for its last words, and so tells better what is wrong.
      throw UsageError("%s", error.what());
    }
    subject.watched = {copy.instantiate, [book](Site site) { return book->Find(site); },
                       [book] { return book->All(); }};
    subject.watched->words = [book](size_t skipped) { return book->Words(skipped); };
  } catch (const UsageError& error) {
    subject.why_unwatched = error.what();
  }
}

}  // namespace setbve::inline isolation
