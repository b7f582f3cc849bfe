// An outcome's text with its particulars left out. Behaviour changes where the shape does.
#pragma once

#include <numbers>

#include "absl/container/inlined_vector.h"
#include "suts/subject/outcome.h"

namespace setbve::inline edges {

// What looks wrong in a result, beside the text that was given.
enum class Oddity : uint8_t {
  kNone,
  kHalfCharacter,  // A lone surrogate or broken UTF-8, from a whole text.
  kWrapped,        // A number of the text, less a multiple of 2^32.
  kLostSign,       // A positive number, from a text that starts with a minus sign.
  kMadeUpNumber,   // A number, from nothing but signs and points.
};

// Hashes, from the most abstract to the least. For "-12.50 kB":
struct Shape {
  uint64_t outline = 0;  // "# a", and only the first few parts. For an error, its type.
  uint64_t coarse = 0;   // "-# kB"
  uint64_t fine = 0;     // "-2.2 kB", by the lengths of the runs of digits. Errors stay coarse.
  // Only for a subject that takes texts or collections. See wording.h.
  uint64_t wording = 0;
  Oddity oddity = Oddity::kNone;
  bool has_several_numbers = false;  // If not, it has no Parts. Only for the other subjects.
};

Shape ShapeOf(const Outcome& outcome);

// The numbers in a text, with their signs, up to a few.
struct Numbers {
  static constexpr size_t kMost = 8;

  // All of them as one. Any weights will do under which no two changes cancel.
  double Combined() const {
    double sum = 0;
    for (size_t i = 0; i < count; ++i) sum = sum * std::numbers::phi + values[i];
    return sum;
  }

  size_t count = 0;
  std::array<double, kMost> values{};
};

Numbers NumbersIn(std::string_view text);

// One of several whole numbers in a result, such as the days of a duration. A text starts with its
// largest unit, which has no limit and is left out.
struct Part {
  static constexpr int kLarge = 64;

  uint64_t name = 0;  // By the result's wording, and the number's place in it.
  int value = 0;      // Without its sign, and at most kLarge.
};

absl::InlinedVector<Part, Numbers::kMost> PartsOf(const Outcome& outcome);

// The runs of letters.
std::vector<std::string_view> WordsIn(std::string_view text);

// What Reduce leaves out of a text.
struct Omit {
  bool words = false;
  bool numbers = false;
  bool signs = false;
};

uint64_t Reduce(std::string_view text, Omit omit);

// Whether it has a fraction as long as only floating-point rounding makes them.
bool HasLongFraction(std::string_view text);

}  // namespace setbve::inline edges
