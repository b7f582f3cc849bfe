#pragma once

#include "islands/auto/prospector.h"
#include "islands/auto/survey.h"

namespace setbve {

// Finds where the numbers in a result jump or bend though its shape stays the same: a discount, a
// tax bracket, a clamp. It picks the windows, and keeps many surveys of them in flight.
class Surveyor final : public Emitter {
 public:
  Surveyor(const Habitat& habitat, Prospector& prospector)
      : habitat_(habitat), free_(FreeArguments(habitat.signature)), prospector_(prospector) {}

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

  Habitat habitat_;
  std::vector<size_t> free_;
  Prospector& prospector_;
  Questions pairs_;
  std::vector<Task<bool>> tasks_;
  std::vector<Window> planned_;
  size_t finished_ = 0;
  double news_ = 0;
  bool is_idle_ = false;
};

}  // namespace setbve
