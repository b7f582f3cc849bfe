#include "islands/auto/breaks/break_search.h"

#include "suts/values/line.h"
#include "suts/values/sampling.h"

namespace setbve::inline auto_strategy {
namespace {

constexpr size_t kMostSurveys = 128;
constexpr size_t kWindowsBeside = 6;
constexpr int kBitsOfLength = 6;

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

void BreakSearch::Ask(PairBatch& batch) {
  finished_ += std::erase_if(tasks_, [](const Task<bool>& task) { return task.done(); });
  // A few at first, so that a small budget sees some through.
  batch.Resize(std::min({batch.size(), kMostSurveys, 4 + finished_ / 8}));
  // An input may have no number that can move.
  for (size_t tries = 0; pairs_.size() < batch.size() && tries < 4 * batch.size(); ++tries) {
    tasks_.emplace_back(SurveyAWindow()).Start();
  }
  is_idle_ = pairs_.size() == 0;
  batch.Resize(std::clamp<size_t>(pairs_.size(), 1, batch.size()));
  if (is_idle_) {
    return SampleInputs(context_.signature, Sampling::kCompatible, context_.random, batch.values());
  }
  pairs_.Write(batch.values());
}

void BreakSearch::Tell(const PairBatch& batch, const Feedback& /*feedback*/) {
  news_ = 0;
  if (!is_idle_) pairs_.Answer(batch.answers(), 2);
}

std::optional<BreakSearch::Window> BreakSearch::AnyWindow() {
  Random& random = context_.random;
  const Signature& signature = context_.signature;
  std::vector<Value> input(signature.size());
  if (Witnesses& witnesses = shape_search_.witnesses(); !witnesses.empty() && !random.OneIn(3)) {
    std::ranges::copy(witnesses.Draw(random), input.begin());
  } else {
    for (size_t i = 0; i < input.size(); ++i) input[i] = SampleSmall(signature[i], 12, random);
  }
  const std::optional<Track> track =
      Track::Draw(signature, input, free_[random.Below(free_.size())], random);
  if (!track) return std::nullopt;
  const Argument& range = track->range();
  const int bits = track->axis.is_length() ? kBitsOfLength : std::min(WidthOf(range.type), 32);
  const Value start = random.Coin() ? track->Read(input) : SampleSmall(range, bits, random);
  const auto [low, high] = WindowFrom(range, start, random);
  return Window{input, *track, {low, high}, Pins(input)};
}

void BreakSearch::LookBeside(const Window& edge) {
  const Argument& range = edge.track.range();
  for (size_t i = 0; i < kWindowsBeside && planned_.size() < kMostSurveys; ++i) {
    const size_t side = i % 2;
    const Value from = edge.ends[side];
    const double size = std::abs(ToNumber(range.type, from));
    // Towards zero it stops short, since the result's shape often changes there.
    const bool is_outwards = (side == 1) == (from > 0);
    const double reach = size * (is_outwards ? 4 : 1) * context_.random.Unit();
    Window& window = planned_.emplace_back(edge);
    window.ends[1 - side] = from;
    window.ends[side] = Shift(range, from, side == 1 ? reach : -reach);
  }
}

Task<bool> BreakSearch::SurveyAWindow() {
  std::optional<Window> window;
  if (!planned_.empty() && context_.random.Coin()) {
    window = std::move(planned_.back());
    planned_.pop_back();
  } else {
    window = AnyWindow();
  }
  if (!window) co_return false;
  Survey survey(context_, pairs_, window->input, window->track, window->ends);
  const bool found = co_await survey.Search();
  news_ += survey.news();
  if (found && survey.news() >= 1) LookBeside(*window);
  co_return found;
}

}  // namespace setbve::inline auto_strategy
