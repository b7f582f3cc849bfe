#include "engine/scan/slice.h"

#include <poll.h>
#include <sys/prctl.h>

#include <nlohmann/json.hpp>

#include "engine/campaign/campaign.h"
#include "engine/campaign/periodic.h"
#include "engine/scan/restart.h"
#include "engine/scan/triage.h"
#include "engine/scan/yield.h"
#include "suts/base/text.h"
#include "suts/isolation/own_worker.h"
#include "suts/isolation/supervisor.h"
#include "suts/process/footprint.h"
#include "suts/subject/call_log.h"
#include "suts/versions/load.h"

namespace setbve::scan {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Order, function, command, is_first, threads, seed, memory, pairs,
                                   seconds, load_limit, time_left)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Dispatch, is_loaded, is_open, is_restarted, at_memory_cap, work,
                                   refusal, setback, crashes, has_failed)

namespace {

constexpr int kOrderFile = 3;
constexpr Seconds kListenEvery{0.02};
constexpr int kListensPerDispatch = 25;
constexpr Seconds kShortestSearch{0.02};
constexpr Seconds kLeastForReview{0.6};

Launch LaunchOf(const std::vector<std::string>& arguments, const Target& target) {
  // By this name, the same program starts even after its file has been upgraded.
  Launch launch = {.command = {"/proc/self/exe", arguments.front(), "--slice"}, .delegates = true};
  // The user's own options come last, and so prevail.
  std::ranges::copy(target.options, std::back_inserter(launch.command));
  launch.command.insert(launch.command.end(), arguments.begin() + 1, arguments.end());
  return launch;
}

void Send(const Dispatch& dispatch) {
  nlohmann::json json = dispatch;
  if (dispatch.yield) json["yield"] = *dispatch.yield;
  const std::string line = Encode(json);
  std::ignore = std::fwrite(line.data(), 1, line.size(), stdout);
  std::ignore = std::fflush(stdout);
}

bool IsToldToStop() {
  pollfd input = {STDIN_FILENO, POLLIN, 0};
  return poll(&input, 1, 0) > 0;
}

void Observe(const Campaign& campaign, Dispatch& dispatch) {
  const Status status = campaign.CurrentStatus();
  dispatch.work = {status.counts_since_start, status.batches, status.batch_seconds,
                   status.checkpoints.failures, status.checkpoints.last};
  dispatch.at_memory_cap = status.at_memory_cap;
}

// What the trial calls have seen must be told, even of a function that is not worth a search.
bool PassesTriage(const Subject& subject, const Target& target, Dispatch& dispatch) {
  const std::optional<std::string> refusal = Triage(subject);
  const std::vector<CallLog::Call> seen =
      subject.log ? subject.log->All() : std::vector<CallLog::Call>();
  dispatch.is_open = !seen.empty();
  Send(dispatch);
  if (!refusal || (subject.versions && !seen.empty())) return true;
  dispatch.refusal = *refusal;
  dispatch.crashes = CrashesOf(target, subject);
  return false;
}

void Explore(Task& task, const Order& order, bool (*should_stop)(), Dispatch& dispatch) {
  const Clock::time_point end = After(Seconds(order.time_left));
  const Function& function = order.function;
  CampaignSettings& settings = task.settings;
  task.spec.name = function.target.subject;
  task.spec.known_calls = function.target.calls;
  if (task.spec.examples.empty()) task.spec.examples = function.target.examples;
  settings.command = order.command;
  settings.out = function.run;
  settings.search.threads = order.threads;
  settings.search.seed = order.seed;
  settings.until_quiet.reset();
  settings.max_memory = order.memory;
  LimitWorkerGrowth(order.memory / 4 / order.threads);
  LimitLoading(Seconds(order.load_limit));
  EconomiseOnWorkers();

  const Subject subject = task.load(task.spec, settings);
  dispatch.is_loaded = true;
  Send(dispatch);
  if (order.is_first && !PassesTriage(subject, function.target, dispatch)) return;
  if (!dispatch.is_open && IsToldToStop()) return;

  if (order.pairs > 0) {
    settings.search.budget = {Budget::Unit::kPairs, static_cast<double>(order.pairs)};
  } else {
    const Seconds search =
        std::max(std::min<Seconds>(Seconds(order.seconds), end - Clock::now()), kShortestSearch);
    settings.search.budget = {Budget::Unit::kSeconds, search.count()};
    settings.longest_review = std::clamp(search / 4, kLeastForReview, settings.longest_review);
  }
  OpenRun run = ResumeOrRestart(subject, function, settings);
  dispatch.is_restarted = run.info.legs.size() == 1;
  dispatch.is_open = true;
  Send(dispatch);
  Campaign campaign(subject, settings, std::move(run));
  {
    const std::jthread liaison = Every(kListenEvery, [&, listens = 0]() mutable {
      if (should_stop() || IsToldToStop()) campaign.Stop();
      if (++listens % kListensPerDispatch != 0) return;
      Observe(campaign, dispatch);
      Send(dispatch);
    });
    campaign.Run([] {});
  }
  Observe(campaign, dispatch);
  dispatch.refusal = TriageAfterSearch(campaign.CurrentInfo(), campaign.archive()).value_or("");
  if (!dispatch.refusal.empty()) return;
  dispatch.yield = task.conclude(function.target, campaign.CurrentInfo(), campaign.archive());
}

}  // namespace

Slice::Slice(const std::vector<std::string>& arguments, const Order& order)
    : order_(MemoryFile(Encode(order))),
      process_(LaunchOf(arguments, order.function.target), STDIN_FILENO, STDOUT_FILENO,
               {{STDERR_FILENO, errors_.get()}, {kOrderFile, order_.get()}}) {}

bool Slice::Poll() {
  std::optional<std::string_view> said;
  while ((said = process_.Read({})) && !said->empty()) unread_ += *said;
  for (size_t end = 0; (end = unread_.find('\n')) != std::string::npos; unread_.erase(0, end + 1)) {
    const auto json = nlohmann::json::parse(unread_.substr(0, end), nullptr, false);
    if (!json.contains("work")) continue;  // A subject that runs in process has printed it.
    dispatch_ = json;
    if (json.contains("yield")) dispatch_.yield = json["yield"];
  }
  if (said) return true;
  const std::string ending = process_.child().Ending(Seconds(1)).value_or("no status");
  if (ending != "Exit(0)" && !dispatch_.yield && dispatch_.refusal.empty()) {
    const std::string words = LastWords(errors_);
    dispatch_.setback = Setback::kFailed;
    dispatch_.refusal = "its exploration ended with " + ending +
                        (words.empty() ? "" : ": " + Printable(words, 300));
  }
  return false;
}

void ServeSlice(Task task, bool (*should_stop)()) {
  prctl(PR_SET_NAME, "setbve");
  const Order order = nlohmann::json::parse(ContentOf(FileDescriptor(kOrderFile)));
  Dispatch dispatch;
  try {
    Explore(task, order, should_stop, dispatch);
  } catch (const UsageError& error) {
    const std::string name = Printable(order.function.target.subject, 100) + ": ";
    const std::string_view message = error.what();
    dispatch.refusal = message.substr(message.starts_with(name) ? name.size() : 0);
    if (dynamic_cast<const NotLoaded*>(&error) != nullptr) dispatch.setback = Setback::kFailed;
    if (dynamic_cast<const NoLongerLoads*>(&error) != nullptr) {
      dispatch.setback = Setback::kNoLongerLoads;
    }
  } catch (const std::exception& error) {
    dispatch.refusal = error.what();
    dispatch.setback = Setback::kFailed;
    dispatch.has_failed = true;
  }
  Send(dispatch);
}

}  // namespace setbve::scan
