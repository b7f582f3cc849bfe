#include "engine/review/explain.h"

#include "archive/edges/notes.h"

namespace setbve::inline review {

void ExplainKinds(const Subject& subject, Archive& archive, const Deadline& deadline) {
  if (!subject.watched) return;
  const Notes notes(archive);
  std::vector<OwnedRecord> edges;
  archive[Source::kKind].ForEach([&](const Record& record) {
    const Note* const note = notes.Of(record);
    // A call that dies or hangs leaves no path, unless its watcher catches crashes.
    const bool has_fault = std::ranges::any_of(record.pair.outcomes, [&](const Outcome& outcome) {
      return outcome.sort == Sort::kFault &&
             !(subject.watched->sees_undefined && outcome.Class() == "Crash");
    });
    if ((note == nullptr || !note->watched) && !has_fault) edges.emplace_back(record);
  });
  std::ranges::sort(edges, std::greater(), &OwnedRecord::score);
  std::vector<Value> inputs;
  for (const OwnedRecord& edge : edges) {
    inputs.insert(inputs.end(), edge.pair.values.begin(), edge.pair.values.end());
  }
  const std::vector<OwnedOutcome> answers =
      Answers(*subject.watched->instantiate(Purpose::kAnswers), inputs, archive.arity(), deadline);
  for (size_t i = 0; i < edges.size(); ++i) {
    const Record edge = edges[i].View();
    const std::optional<size_t> moving = edge.pair.Moving();
    const auto lower = static_cast<size_t>(moving && IsLower(subject.signature[*moving],
                                                             edge.pair.input(1)[*moving],
                                                             edge.pair.input(0)[*moving]));
    const Outcome below = answers[2 * i + lower].View();
    const Outcome above = answers[2 * i + 1 - lower].View();
    if (below.sort != Sort::kNumber || above.sort != Sort::kNumber) continue;
    Note note = notes.Of(edge) != nullptr ? *notes.Of(edge) : Note();
    note.watched = true;
    const std::array paths = {Path(below), Path(above)};
    if (const Passage* const parting = paths[0].Parting(paths[1]); parting != nullptr) {
      note.condition = subject.watched->describe(parting->branch.site);
      note.turn = parting->branch.turn;
      note.way = parting->way;
    }
    note.follows_undefined =
        paths[0].FirstUndefined() != nullptr && paths[1].FirstUndefined() != nullptr;
    KeepNote(archive, edge, note);
  }
}

}  // namespace setbve::inline review
