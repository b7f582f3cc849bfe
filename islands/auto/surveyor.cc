#include "islands/auto/surveyor.h"

#include "suts/values/line.h"
#include "suts/values/sampling.h"

namespace setbve {
namespace {

constexpr size_t kMostSurveys = 128;
constexpr size_t kWindowsBeside = 6;

// Mostly about as wide as it is far from zero.
std::pair<Value, Value> WindowFrom(const Argument& argument, Value start, Random& random) {
  const int bits =
      IsFloat(argument.type) ? WidthOf(argument.type) * 7 / 8 - 2 : BitLength(Magnitude(start)) + 1;
  const int width =
      std::clamp(bits + 1 - static_cast<int>(random.Below(random.Coin() ? 3 : bits)), 3, 126);
  const Steps reach = (Steps{1} << (width - 1)) + random.UpTo(Steps{1} << (width - 1));
  const bool down = random.OneIn(4);
  return {argument.Step(start, down ? reach : 0, true),
          argument.Step(start, down ? 0 : reach, false)};
}

}  // namespace

void Surveyor::Ask(PairBatch& batch) {
  finished_ += std::erase_if(tasks_, [](const Task<bool>& task) { return task.done(); });
  // A few at first, so that a small budget sees some through.
  batch.Resize(std::min({batch.size(), kMostSurveys, 4 + finished_ / 8}));
  while (pairs_.size() < batch.size()) tasks_.emplace_back(SurveyAWindow()).Start();
  pairs_.Write(batch.values());
}

void Surveyor::Tell(const PairBatch& batch, const Feedback& /*feedback*/) {
  news_ = 0;
  pairs_.Answer(batch.answers(), 2);
}

Surveyor::Window Surveyor::AnyWindow() {
  Random& random = habitat_.random;
  const size_t arity = habitat_.signature.size();
  std::vector<Value> values(2 * arity);
  if (Witnesses& witnesses = prospector_.witnesses(); !witnesses.empty() && !random.OneIn(3)) {
    std::ranges::copy(witnesses.Draw(random), values.begin());
  } else {
    for (size_t i = 0; i < arity; ++i) values[i] = SampleSmall(habitat_.signature[i], 12, random);
  }
  std::ranges::copy(std::span(values).first(arity), &values[arity]);
  const size_t moving = free_[random.Below(free_.size())];
  const Argument& argument = habitat_.signature[moving];
  const Value start = random.Coin()
                          ? values[moving]
                          : SampleSmall(argument, std::min(WidthOf(argument.type), 32), random);
  std::tie(values[moving], values[arity + moving]) = WindowFrom(argument, start, random);
  return {std::move(values), moving};
}

void Surveyor::LookBeside(const Window& edge) {
  const Argument& argument = habitat_.signature[edge.moving];
  const std::array ends = {edge.moving, habitat_.signature.size() + edge.moving};
  for (size_t i = 0; i < kWindowsBeside && planned_.size() < kMostSurveys; ++i) {
    const size_t side = i % 2;
    const Value from = edge.values[ends[side]];
    const double size = std::abs(ToNumber(argument.type, from));
    // Towards zero it stops short, since the result's shape often changes there.
    const bool is_outwards = (side == 1) == (from > 0);
    const double reach = size * (is_outwards ? 4 : 1) * habitat_.random.Unit();
    Window& window = planned_.emplace_back(edge);
    window.values[ends[1 - side]] = from;
    window.values[ends[side]] = Shift(argument, from, side == 1 ? reach : -reach);
  }
}

Task<bool> Surveyor::SurveyAWindow() {
  Window window;
  if (!planned_.empty() && habitat_.random.Coin()) {
    window = std::move(planned_.back());
    planned_.pop_back();
  } else {
    window = AnyWindow();
  }
  const Pins pins(window.values);
  Survey survey(habitat_, pairs_, window.values, window.moving);
  const bool found = co_await survey.Search();
  news_ += survey.news();
  if (found && survey.news() >= 1) LookBeside(window);
  co_return found;
}

}  // namespace setbve
