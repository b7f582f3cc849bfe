// The ceiling, which is each subject alone in a loop, and the other parts of a pair's cost.
#include <benchmark/benchmark.h>

#include "archive/records/pair_batch.h"
#include "archive/scoring/scorer.h"
#include "islands/paper/mutation.h"
#include "suts/loading/load_subject.h"
#include "suts/subject/subject_spec.h"
#include "suts/values/sampling.h"

namespace setbve {
namespace {

// So many that the processor cannot learn the branches.
constexpr size_t kBatches = 256;
constexpr size_t kPairs = 256;

struct Workload {
  explicit Workload(const char* name)
      : subject(LoadSubject({.name = name})), sut(subject.instantiate(Purpose::kSearch)) {
    for (size_t i = 0; i < kBatches; ++i) {
      PairBatch& batch = batches.emplace_back(subject.signature.size());
      batch.Resize(kPairs);
      SampleInputs(subject.signature, Sampling::kCompatible, random, batch.values());
      Evaluate(batch, batch.outcomes());
    }
  }

  void Evaluate(PairBatch& batch, Outcomes& outcomes) const {
    outcomes.Reset(2 * kPairs);
    sut->Evaluate(batch.values(), outcomes, {});
  }

  template <typename Step>
  void Measure(benchmark::State& state, Step step) {
    for (size_t i = 0; state.KeepRunning(); ++i) step(batches[i % kBatches]);
    state.SetItemsProcessed(state.iterations() * static_cast<int64_t>(kPairs));
  }

  Subject subject;
  std::unique_ptr<Sut> sut;
  Random random{1};
  std::vector<PairBatch> batches;
};

void Bare(benchmark::State& state, const char* name) {
  Workload work(name);
  Outcomes outcomes;
  work.Measure(state, [&](PairBatch& batch) { work.Evaluate(batch, outcomes); });
}

void Mutate(benchmark::State& state, const char* name) {
  Workload work(name);
  const Mutation mutation(work.subject.signature);
  std::vector<Value> children;
  work.Measure(state, [&](PairBatch& batch) {
    children.assign(batch.values().begin(), batch.values().end());
    mutation.Apply(children, work.random);
  });
}

void Place(benchmark::State& state, const char* name) {
  Workload work(name);
  Scorer scorer({work.subject.signature, DefaultDescriptors(work.subject.categorical == true)});
  std::vector<Placement> placements(kPairs);
  work.Measure(state, [&](PairBatch& batch) { scorer.Place(batch, placements); });
}

void Score(benchmark::State& state, const char* name) {
  Workload work(name);
  Scorer scorer({work.subject.signature});
  work.Measure(state, [&](PairBatch& batch) {
    for (size_t i = 0; i < kPairs; ++i) benchmark::DoNotOptimize(scorer.Pd(batch[i], 1));
  });
}

#define ON_EACH_SUBJECT(part)                      \
  BENCHMARK_CAPTURE(part, bytecount, "bytecount"); \
  BENCHMARK_CAPTURE(part, bmi, "bmi");             \
  BENCHMARK_CAPTURE(part, date, "date")

ON_EACH_SUBJECT(Bare);
ON_EACH_SUBJECT(Mutate);
ON_EACH_SUBJECT(Place);
ON_EACH_SUBJECT(Score);

}  // namespace
}  // namespace setbve
