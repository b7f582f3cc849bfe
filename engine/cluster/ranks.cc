#include "engine/cluster/ranks.h"

#include <cstring>

#include "archive/store/info_json.h"
#include "engine/campaign/periodic.h"
#include "suts/base/console.h"

namespace setbve::inline cluster {
namespace {

constexpr Seconds kTick{0.02};
constexpr Seconds kPatience{120};
constexpr Seconds kPatienceInAHurry{0.4};

// The counts, and then each island's pairs. Every rank runs the same program.
std::string EncodeReport(const Search& search) {
  const Counts counts = search.Progress().counts;
  std::string bytes(reinterpret_cast<const char*>(&counts), sizeof counts);
  for (size_t i = 0; i < search.settings().threads; ++i) {
    const uint64_t pairs = search.tally(i).Read().TotalPairs();
    bytes.append(reinterpret_cast<const char*>(&pairs), sizeof pairs);
  }
  return bytes;
}

RankReport DecodeReport(std::string_view bytes) {
  static_assert(std::is_trivially_copyable_v<Counts>);
  RankReport report;
  if (bytes.size() <= sizeof(Counts)) return report;
  std::memcpy(&report.counts, bytes.data(), sizeof(Counts));
  report.counts.seconds = {};  // The ranks' clocks run side by side.
  report.island_pairs.resize((bytes.size() - sizeof(Counts)) / sizeof(uint64_t));
  std::memcpy(report.island_pairs.data(), &bytes[sizeof(Counts)],
              report.island_pairs.size() * sizeof(uint64_t));
  return report;
}

// An error in the background ends the search, and rank 0 still saves.
std::jthread InBackground(std::function<void()> tick, std::function<void()> stop) {
  return Every(kTick, [tick = std::move(tick), stop = std::move(stop)] {
    try {
      tick();
    } catch (const std::exception& error) {
      Warn(std::string("the exchange between ranks failed: ") + error.what());
      stop();
    }
  });
}

RunInfo AwaitStart(Link& link, const Subject& subject, const std::function<bool()>& stop) {
  std::optional<Message> start;
  while (!(start = link.Receive())) {
    if (stop()) throw std::runtime_error("rank 0 did not start the campaign");
    std::this_thread::sleep_for(kTick);
  }
  RunInfo info = DecodeInfo(start->bytes);
  if (info.identity.subject != subject.name || info.identity.signature != subject.signature) {
    throw UsageError(
        "rank %d has another subject than rank 0; give every rank the same files and options",
        link.rank());
  }
  return info;
}

}  // namespace

Hub::Hub(Link& link, Campaign& campaign)
    : link_(link),
      campaign_(campaign),
      signature_(campaign.CurrentInfo().identity.signature),
      exchange_(link, campaign.archive(), signature_,
                [this](const Message& message) { Handle(message); }) {
  exchange_.Tell(kStart, EncodeInfo(campaign.CurrentInfo()));
  thread_ =
      InBackground([this] { exchange_.Tick({.stop = &gathering_}); }, [this] { campaign_.Stop(); });
}

void Hub::Handle(const Message& message) {
  if (message.tag == kReport) campaign_.Hear(message.peer, DecodeReport(message.bytes));
  if (message.tag == kDone) ++done_;
}

void Hub::Gather(absl::FunctionRef<bool()> hurry) {
  gathering_ = true;
  thread_ = {};
  const auto all_done = [&] { return done_ == link_.size() - 1; };
  // Each has its own share of a budget in pairs to finish.
  if (campaign_.settings().search.budget.InPairs()) {
    exchange_.Await([&] { return all_done() || campaign_.was_stopped(); }, {});
  }
  exchange_.Tell(kStop);
  exchange_.Await([&] { return all_done() || hurry(); }, {After(kPatience)});
  if (!exchange_.Await(all_done, {After(kPatienceInAHurry)})) {
    return Warn("some ranks did not hand in their last results");
  }
  exchange_.Tell(kFarewell);
  exchange_.Await([&] { return link_.Backlog() == 0; }, {After(kPatienceInAHurry)});
  link_.Finish();
}

void Follow(Link& link, const Subject& subject, const CampaignSettings& settings,
            const std::function<bool()>& stop) {
  const RunInfo info = AwaitStart(link, subject, stop);
  Archive archive(subject.signature.size(), settings.search.threads, settings.search.selection,
                  DivideMemory(subject, settings), HomeNodes(settings.search.threads));
  Search search(subject, info.identity.ToScoring(), PortionOf(settings, info, link.rank()),
                archive);
  bool dismissed = false;
  Exchange exchange(link, archive, subject.signature, [&](const Message& message) {
    if (message.tag == kStop) search.Stop();
    dismissed |= message.tag == kFarewell;
  });
  {
    const std::jthread background = InBackground(
        [&, report_due = Clock::now()]() mutable {
          if (stop()) search.Stop();
          exchange.Tick({After(kPatience)});
          if (Clock::now() < report_due) return;
          exchange.Tell(kReport, EncodeReport(search));
          report_due = After(Seconds(0.25));
        },
        [&] { search.Stop(); });
    search.Run();
  }
  exchange.SendChanges({After(kPatience)});
  exchange.Tell(kReport, EncodeReport(search));
  exchange.Tell(kDone);
  exchange.Await([&] { return dismissed; }, {});
  link.Finish();
}

}  // namespace setbve::inline cluster
