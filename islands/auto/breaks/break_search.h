#pragma once

#include "islands/auto/breaks/survey.h"
#include "islands/auto/shapes/shape_search.h"

namespace setbve::inline auto_strategy {

// Finds where the numbers in a result jump or bend though its shape stays the same: a discount, a
// tax bracket, a clamp. It picks the windows, and keeps many surveys of them in flight.
class BreakSearch final : public Emitter {
 public:
  BreakSearch(const IslandContext& context, ShapeSearch& shape_search)
      : context_(context), free_(FreeArguments(context.signature)), shape_search_(shape_search) {}

  void Ask(PairBatch& batch) override;
  void Tell(const PairBatch& batch, const Feedback& feedback) override;

  // As Feedback::kind_news, for the breaks that the last batch completed.
  double news() const { return news_; }

 private:
  struct Window {
    std::vector<Value> input;
    Track track;
    std::array<Value, 2> ends;
    Pins pins;
  };

  std::optional<Window> AnyWindow();
  // Breaks come in families, and a wide window shows only the sharpest of them.
  void LookBeside(const Window& edge);
  Task<bool> SurveyAWindow();

  IslandContext context_;
  std::vector<size_t> free_;
  ShapeSearch& shape_search_;
  Questions pairs_;
  std::vector<Task<bool>> tasks_;
  std::vector<Window> planned_;
  size_t finished_ = 0;
  double news_ = 0;
  bool is_idle_ = false;
};

}  // namespace setbve::inline auto_strategy
