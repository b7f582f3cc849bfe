#include "suts/versions/versions.h"

#include <mutex>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "suts/base/hash.h"
#include "suts/subject/call_log.h"

namespace setbve::inline versions {
namespace {

// In the order of Departure.
constexpr std::array<std::string_view, 4> kDisagreements = {"NowFails", "OtherResult", "OtherError",
                                                            "NowWorks"};
constexpr size_t kLongestQuote = 200;

using BothSuts = std::array<std::unique_ptr<Sut>, 2>;

// Asks both versions, and makes one outcome of two.
class Paired : public Sut {
 public:
  explicit Paired(BothSuts suts) : suts_(std::move(suts)) {}

  size_t Evaluate(std::span<const Value> inputs, Outcomes& outcomes, const Terms& terms) final {
    Terms for_texts = terms;
    for_texts.wants_values = false;  // Two values of an error would differ in their places.
    size_t calls = 0;
    for (const size_t side : {Versions::kOld, Versions::kNew}) {
      answers_[side].Reset(outcomes.size());
      if (suts_[side]) {
        calls = std::max(calls, suts_[side]->Evaluate(inputs, answers_[side], for_texts));
      }
    }
    for (size_t i = 0; i < outcomes.size(); ++i) {
      Combine(answers_[Versions::kOld][i], answers_[Versions::kNew][i], outcomes, i);
    }
    Observe(inputs, answers_, outcomes);
    return calls;
  }

  FaultCounts faults() const final {
    FaultCounts sum{};
    for (const std::unique_ptr<Sut>& sut : suts_) {
      if (sut) std::ranges::transform(sum, sut->faults(), sum.begin(), std::plus());
    }
    return sum;
  }

 private:
  // The two texts stay valid until the next batch.
  virtual void Combine(const Outcome& was, const Outcome& now, Outcomes& outcomes, size_t i) = 0;
  virtual void Observe(std::span<const Value>, const std::array<Outcomes, 2>&, const Outcomes&) {}

  BothSuts suts_;
  std::array<Outcomes, 2> answers_;
};

class Comparer final : public Paired {
 public:
  Comparer(BothSuts suts, Agreement agreement, std::shared_ptr<CallLog> log)
      : Paired(std::move(suts)), agreement_(std::move(agreement)), log_(std::move(log)) {}

 private:
  void Combine(const Outcome& was, const Outcome& now, Outcomes& outcomes, size_t i) override {
    if (!was.IsAnswered() || !now.IsAnswered()) {
      if (was == kAbandoned || now == kAbandoned) outcomes[i] = kAbandoned;
      return;
    }
    const Departure departure = agreement_.Judge(was, now);
    if (departure == Departure::kNone) {
      outcomes[i] = now;
      return;
    }
    text_.assign(kDisagreements[static_cast<size_t>(departure)])
        .append("(was ")
        .append(was.text.substr(0, kLongestQuote));
    text_.append(", now ").append(now.text.substr(0, kLongestQuote)).append(")");
    outcomes.Set(i, {text_, was.sort == Sort::kFault || now.sort == Sort::kFault ? Sort::kFault
                                                                                 : Sort::kError});
  }

  // Logs each kind of disagreement, and a call that only one version finished, which may be one.
  void Observe(std::span<const Value> inputs, const std::array<Outcomes, 2>& answers,
               const Outcomes& outcomes) override {
    for (size_t i = 0; i < outcomes.size(); ++i) {
      const auto& [was, now] = std::tie(answers[Versions::kOld][i], answers[Versions::kNew][i]);
      const bool is_unfinished =
          was.IsAnswered() ? !now.IsAnswered() : now.IsAnswered() && was == kAbandoned;
      if (!is_unfinished && !IsDisagreement(outcomes[i])) continue;
      const auto type_of = [](const Outcome& outcome) {
        return outcome.IsError() || !outcome.IsAnswered() ? HashText(outcome.Class()) : 0;
      };
      const uint64_t kind = is_unfinished ? HashOf(outcomes[i] == kAbandoned, was.IsAnswered())
                                          : HashOf(type_of(was), type_of(now), 1);
      const size_t arity = inputs.size() / outcomes.size();
      if (logged_.insert(kind).second) {
        log_->Add(kind, inputs.subspan(i * arity, arity), outcomes[i]);
      }
    }
  }

  Agreement agreement_;
  std::shared_ptr<CallLog> log_;
  absl::flat_hash_set<uint64_t> logged_;  // This spares the islands the log's lock.
  std::string text_;
};

// The new version's path, and then the old one's.
class BothPaths final : public Paired {
 public:
  using Paired::Paired;

 private:
  void Combine(const Outcome& was, const Outcome& now, Outcomes& outcomes, size_t i) override {
    if (!was.IsAnswered() && !now.IsAnswered()) return;
    const auto half_of = [](const Outcome& path) {
      return path.sort == Sort::kNumber ? path.text.substr(0, kMaxTextBytes / 2) : "";
    };
    text_.assign(half_of(now)).append(half_of(was));
    for (size_t at = half_of(now).size(); at + sizeof(Path::Packed) <= text_.size();
         at += sizeof(Path::Packed)) {
      for (size_t byte = 0; byte < sizeof(Site); ++byte) {
        text_[at + byte] = static_cast<char>(text_[at + byte] ^ (kOldSiteBits >> 8 * byte));
      }
    }
    outcomes.Set(i, {text_, Sort::kNumber});
  }

  std::string text_;
};

// Both versions' conditions. One is changed if the other version has none with its text.
class BothConditions {
 public:
  explicit BothConditions(std::shared_ptr<const Versions> versions)
      : versions_(std::move(versions)) {}

  std::optional<Condition> Describe(Site site) {
    for (const size_t side : {Versions::kNew, Versions::kOld}) {
      const std::optional<Watched>& watched = versions_->subjects[side].watched;
      if (!watched) continue;
      if (const auto found =
              watched->describe(side == Versions::kOld ? site ^ kOldSiteBits : site)) {
        return Marked(*found, side);
      }
    }
    return std::nullopt;
  }

  std::vector<Condition> All() {
    std::vector<Condition> all;
    for (const size_t side : {Versions::kNew, Versions::kOld}) {
      for (const Condition& condition : Listed(side)) all.push_back(Marked(condition, side));
    }
    return all;
  }

 private:
  static std::string Bare(const Condition& condition) {
    return absl::StrReplaceAll(condition.text, {{" ", ""}});
  }

  std::vector<Condition> Listed(size_t side) const {
    const std::optional<Watched>& watched = versions_->subjects[side].watched;
    return watched ? watched->conditions() : std::vector<Condition>();
  }

  Condition Marked(Condition condition, size_t side) {
    const std::lock_guard lock(mutex_);
    absl::flat_hash_set<std::string>& others = texts_[1 - side];
    // A watcher may have loaded more code since it was last asked.
    if (!others.contains(Bare(condition)) && Clock::now() >= stale_[1 - side]) {
      for (const Condition& other : Listed(1 - side)) others.insert(Bare(other));
      stale_[1 - side] = After(Seconds(0.05));
    }
    condition.is_changed = !others.contains(Bare(condition));
    if (side == Versions::kOld) condition.site ^= kOldSiteBits;
    return condition;
  }

  std::shared_ptr<const Versions> versions_;
  std::mutex mutex_;
  std::array<absl::flat_hash_set<std::string>, 2> texts_;
  std::array<Clock::time_point, 2> stale_;
};

Watched WatchBoth(const std::shared_ptr<const Versions>& versions) {
  const auto& [old, fresh] = versions->subjects;
  Watched both = fresh.watched ? *fresh.watched : *old.watched;
  both.instantiate = [versions](Purpose purpose) {
    BothSuts suts;
    for (const size_t side : {Versions::kOld, Versions::kNew}) {
      if (const auto& watched = versions->subjects[side].watched) {
        suts[side] = watched->instantiate(purpose);
      }
    }
    return std::make_unique<BothPaths>(std::move(suts));
  };
  const auto conditions = std::make_shared<BothConditions>(versions);
  both.describe = std::bind_front(&BothConditions::Describe, conditions);
  both.conditions = std::bind_front(&BothConditions::All, conditions);
  both.sees_undefined |= old.watched && old.watched->sees_undefined;
  return both;
}

}  // namespace

Subject Versus(std::shared_ptr<const Versions> versions, Signature signature) {
  const auto& [old, fresh] = versions->subjects;
  Subject both = fresh;
  both.signature = std::move(signature);
  both.built_in = false;
  both.marked = nullptr;
  both.hosting = nullptr;
  both.log = std::make_shared<CallLog>();
  both.instantiate = [versions, log = both.log](Purpose purpose) {
    BothSuts suts = {versions->subjects[0].instantiate(purpose),
                     versions->subjects[1].instantiate(purpose)};
    return std::make_unique<Comparer>(std::move(suts), versions->agreement, log);
  };
  if (old.watched || fresh.watched) {
    both.watched = WatchBoth(versions);
    both.why_unwatched.clear();
  }
  both.versions = std::move(versions);
  return both;
}

bool IsDisagreement(const Outcome& outcome) {
  return outcome.IsError() && std::ranges::count(kDisagreements, outcome.Class()) > 0;
}

Disagreement ReadDisagreement(const Outcome& outcome) {
  constexpr std::string_view kBefore = "(was ";
  constexpr std::string_view kBetween = ", now ";
  Disagreement read = {static_cast<Departure>(std::ranges::find(kDisagreements, outcome.Class()) -
                                              kDisagreements.begin())};
  std::string_view both = outcome.text.substr(outcome.Class().size());
  if (both.starts_with(kBefore)) both.remove_prefix(kBefore.size());
  if (both.ends_with(')')) both.remove_suffix(1);
  // The texts may hold those words too. They are mostly alike, so take the middle occurrence.
  std::vector<size_t> places;
  for (size_t at = 0; (at = both.find(kBetween, at)) != std::string_view::npos; ++at) {
    places.push_back(at);
  }
  if (places.empty()) return read;
  read.was = both.substr(0, places[places.size() / 2]);
  read.now = both.substr(read.was.size() + kBetween.size());
  return read;
}

}  // namespace setbve::inline versions
