#pragma once

#include "archive/archive.h"
#include "archive/edges/shape_table.h"
#include "archive/records/pair_batch.h"
#include "archive/run_info.h"
#include "suts/subject/sut.h"

namespace setbve::inline islands {

// Each watcher is another process, and learns for itself, so a few islands watch for all.
inline constexpr size_t kIslandsPerWatcher = 16;

// What became of each pair of a batch.
struct Feedback {
  // A pair that its cell has kept.
  struct Win {
    bool IsMarginal() const { return pd < (1 + 1e-6) * beaten_pd; }

    uint32_t pair;
    double pd;
    double beaten_pd;  // kVacant for a new cell.
  };

  size_t answered = 0;
  std::vector<Admission> admissions;
  std::vector<Win> wins;
  std::vector<double> pds;  // Only for an emitter that does not offer its pairs.
  double kind_news = 0;     // 1 for each new kind, and less for a simpler pair or a new trace.
  std::vector<uint32_t> notable;  // The pairs that may now be shown, and so are worth shrinking.
};

// What an island lends to its emitters.
struct IslandContext {
  const Signature& signature;
  Archive& archive;
  Random& random;
  ShapeTable& shapes;
  size_t island;
  size_t islands;
  std::span<const Value> seeds;      // The user's inputs to start from, one after another.
  const Watched* watched = nullptr;  // If the subject's conditions can be watched.
};

// What an island is to do with a batch.
struct Handling {
  bool watches = false;  // It goes to the watched copy, and nothing of it is kept or counted.
  bool offers = true;    // Its pairs go to their cells. If not, Tell gets every PD.
  bool seeks_kinds =
      false;  // Every adjacent pair goes to the kinds, not only one that wins a cell.
  Urgency urgency = Urgency::kOrdinary;
};

// A source of pairs. It belongs to one island, which calls Ask and Tell in turn.
class Emitter {
 public:
  virtual ~Emitter() = default;

  virtual void Enter(Phase /*phase*/) {}

  // Writes the inputs of the batch's pairs. It may shrink the batch, but not to nothing.
  virtual void Ask(PairBatch& batch) = 0;

  // The same batch, evaluated. Some pairs may be unanswered.
  virtual void Tell(const PairBatch& /*batch*/, const Feedback& /*feedback*/) {}

  // What the batch has cost in seconds, from Ask to Tell. In a repeatable search it is a guess.
  virtual void Charge(double /*effort*/) {}

  // For the batch just asked for.
  virtual Handling handling() const { return {}; }
};

// Moves pairs from the end of `pending` into the batch, which shrinks to fit. False if there are
// none.
inline bool TakePairs(std::vector<Value>& pending, PairBatch& batch) {
  if (pending.empty()) return false;
  batch.Resize(std::min(batch.size(), pending.size() / (2 * batch.arity())));
  std::ranges::copy(std::span(pending).last(batch.values().size()), batch.values().begin());
  pending.resize(pending.size() - batch.values().size());
  return true;
}

}  // namespace setbve::inline islands
