#include "suts/subject/hidden_fields.h"

#include "absl/functional/function_ref.h"
#include "absl/strings/ascii.h"

namespace setbve::inline subject {
namespace {

constexpr std::string_view kFailureNote = " ‹whose text raises ";
constexpr std::string_view kOrderNote = " ‹with order=";

bool Contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

// Replaces each note that starts with `start`. One that a cut has left open runs to the end.
std::string ReplaceNotes(std::string_view text, std::string_view start,
                         absl::FunctionRef<std::string(std::string_view)> replace) {
  std::string replaced;
  for (size_t at = 0; (at = text.find(start)) != std::string_view::npos;) {
    const size_t close = text.find(kNoteEnd, at);
    const size_t end = close == std::string_view::npos ? text.size() : close + kNoteEnd.size();
    replaced.append(text.substr(0, at)).append(replace(text.substr(at, end - at)));
    text.remove_prefix(end);
  }
  return replaced.append(text);
}

std::string DropNotes(std::string_view text, std::string_view start) {
  return ReplaceNotes(text, start, [](std::string_view) { return ""; });
}

// `_cents=` and `#cents=` both become `_=`.
std::string WithoutPrivateNames(std::string_view note) {
  std::string bare;
  while (!note.empty()) {
    const bool starts_name =
        (note[0] == '_' || note[0] == '#') && (bare.ends_with(' ') || bare.ends_with('('));
    size_t end = 1;
    while (starts_name && end < note.size() &&
           (absl::ascii_isalnum(note[end]) || note[end] == '_')) {
      ++end;
    }
    bare += starts_name && note.substr(end).starts_with('=') ? "_" : note.substr(0, end);
    note.remove_prefix(end);
  }
  return bare;
}

}  // namespace

bool HasNotes(const Outcome& outcome) {
  return Contains(outcome.text, kFieldsNote) || Contains(outcome.text, kFailureNote);
}

OwnedOutcome WithoutNotes(const Outcome& outcome) {
  if (const size_t at = outcome.text.find(kFailureNote); at != std::string_view::npos) {
    const std::string_view rest = outcome.text.substr(at + kFailureNote.size());
    return OwnedOutcome({rest.substr(0, rest.find(kNoteEnd)), Sort::kError});
  }
  return OwnedOutcome({DropNotes(outcome.text, kFieldsNote), outcome.sort});
}

std::string WithComparableNotes(std::string_view text, std::string_view other,
                                bool across_languages) {
  std::string fields = DropNotes(text, kFailureNote);
  if (!Contains(other, kOrderNote)) fields = DropNotes(fields, kOrderNote);
  return across_languages ? DropNotes(fields, kFieldsNote)
                          : ReplaceNotes(fields, kFieldsNote, WithoutPrivateNames);
}

}  // namespace setbve::inline subject
