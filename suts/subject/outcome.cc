#include "suts/subject/outcome.h"

namespace setbve::inline subject {

void Outcomes::Reset(size_t count) {
  outcomes_.assign(count, Outcome{});
  uncut_.clear();
  chunks_used_ = 0;
  next_ = limit_ = nullptr;
}

void Outcomes::SetUncut(size_t i, const Outcome& outcome) {
  const std::vector<char>& text = uncut_.emplace_back(outcome.text.begin(), outcome.text.end());
  outcomes_[i] = {{text.data(), text.size()}, outcome.sort};
}

void Outcomes::NextChunk() {
  constexpr size_t kChunkBytes = 8 * kMaxTextBytes;
  if (chunks_used_ == chunks_.size()) chunks_.emplace_back(kChunkBytes);
  next_ = chunks_[chunks_used_++].data();
  limit_ = next_ + kChunkBytes;
}

}  // namespace setbve::inline subject
