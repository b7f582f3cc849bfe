#pragma once

#include "islands/auto/prospector.h"

namespace setbve {

// Finds where the numbers in a result jump or bend though its shape stays the same: a discount, a
// tax bracket, a clamp.
//
// It measures five points along one argument and keeps the half around the one that lies furthest
// off the line between its neighbours. Each halving needs two new points, which is one pair.
class Surveyor final : public Emitter {
 public:
  Surveyor(const Habitat& habitat, Prospector& prospector)
      : habitat_(habitat), free_(FreeArguments(habitat.signature)), prospector_(prospector) {}

  void Ask(PairBatch& batch) override;
  void Tell(const PairBatch& batch, const Feedback& feedback) override;
  Handling handling() const override {
    return {.seeks_kinds = reporting_, .finds_breaks = reporting_};
  }

 private:
  struct Point {
    Value position = 0;
    double height = 0;  // The result's numbers, as one.
    bool measured = false;
  };

  struct Survey {
    std::vector<Value> input;
    size_t argument = 0;
    std::optional<uint64_t> shape;
    std::vector<Point> points;  // In order.
  };

  Survey Begin();
  // False once the survey is over.
  bool Measure(Survey& survey, const Pair& pair);
  void Narrow(Survey& survey) const;
  void Conclude(const Survey& survey);

  Habitat habitat_;
  std::vector<size_t> free_;
  Prospector& prospector_;
  std::vector<Survey> surveys_;
  std::vector<Value> breaks_;  // Pairs that are still to be reported.
  size_t finished_ = 0;
  bool reporting_ = false;
};

}  // namespace setbve
