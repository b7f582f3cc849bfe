#include "engine/scan/team.h"

#include <nlohmann/json.hpp>
#include <thread>

#include "suts/base/console.h"

namespace setbve::scan {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Plan, project, seconds_spent)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Activity, work, running, slices, resident_bytes, at_memory_cap,
                                   failure)

namespace {

enum Tag { kPlan, kNews, kLastNews, kHalt, kDismissal };

constexpr Seconds kPause{0.02};
constexpr Seconds kReportEvery{0.5};
constexpr Seconds kWaitForOthers{120};

}  // namespace

void Team::TellAll(int tag, const std::string& bytes) {
  for (int rank = 1; rank < link_.size(); ++rank) link_.Send({rank, tag, bytes});
}

void Team::Announce(const Plan& plan) { TellAll(kPlan, Encode(plan)); }

Plan Team::AwaitPlan(bool (*should_stop)()) {
  std::optional<Message> message;
  while (!(message = link_.Receive())) {
    if (should_stop()) throw std::runtime_error("rank 0 did not start the scan");
    std::this_thread::sleep_for(kPause);
  }
  return nlohmann::json::parse(message->bytes);
}

void Team::Report(const Scanner& scanner, std::span<const size_t> changed, int tag) {
  scanner.Inspect([&](const Survey& survey, const Activity& activity) {
    std::map<size_t, Standing> standings;
    for (const size_t i : changed) standings[i] = survey.functions[i].standing;
    link_.Send({0, tag, Encode({{"activity", activity}, {"standings", standings}})});
  });
  next_report_ = After(kReportEvery);
}

void Team::Exchange(Scanner& scanner, std::span<const size_t> changed) {
  while (const std::optional<Message> message = link_.Receive()) {
    was_told_to_stop_ |= message->tag == kHalt;
    is_dismissed_ |= message->tag == kDismissal;
    done_ += message->tag == kLastNews;
    if (link_.rank() != 0) continue;
    const auto news = nlohmann::json::parse(message->bytes);
    scanner.Hear(message->peer, news["activity"], news["standings"]);
  }
  const bool is_due = link_.Backlog() == 0 && Clock::now() >= next_report_;
  if (link_.rank() != 0 && (is_due || !changed.empty())) Report(scanner, changed, kNews);
}

void Team::Disband(Scanner& scanner, absl::FunctionRef<bool()> should_stop) {
  if (link_.rank() != 0) {
    Report(scanner, {}, kLastNews);
    next_report_ = Clock::time_point::max();
    for (; !is_dismissed_; std::this_thread::sleep_for(kPause)) Exchange(scanner, {});
    return link_.Finish();
  }
  Deadline patience;
  for (; done_ < link_.size() - 1; std::this_thread::sleep_for(kPause)) {
    if (patience.Passed()) return Warn("some ranks did not hand in their last results");
    if (!was_told_to_stop_ && (should_stop() || scanner.TimeLeft() < Seconds(0))) {
      was_told_to_stop_ = true;
      TellAll(kHalt);
      patience = {After(kWaitForOthers)};
    }
    Exchange(scanner, {});
  }
  TellAll(kDismissal);
  link_.Finish();
}

}  // namespace setbve::scan
