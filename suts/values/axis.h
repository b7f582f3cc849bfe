#pragma once

#include "suts/base/random.h"
#include "suts/values/items.h"

namespace setbve::inline values {

// One number in a value, which can move along its line while the rest holds still: the value
// itself, a field or an element at any depth, a run of digits in a string, or a length.
// It refers to the argument that it was made for.
class Axis {
 public:
  // The value itself, which is not structured.
  explicit Axis(const Argument& argument) : argument_(&argument), range_(&argument) {}

  // Any of the value's numbers. Nothing if the one drawn cannot move.
  static std::optional<Axis> Draw(const Argument& argument, Value value, Random& random);

  // The one number in which two values differ, if they differ in nothing else. Never a length.
  static std::optional<Axis> Between(const Argument& argument, Value a, Value b);
  // The length of the one string or list in which they differ, if one of the two is longer.
  static std::optional<Axis> LengthBetween(const Argument& argument, Value a, Value b);

  // The type and the range of the number.
  const Argument& range() const { return *range_; }

  bool is_length() const { return form_ == Form::kLength; }

  // Safe for any value of the argument, but one of another layout reads as an arbitrary number.
  Value Read(Value value) const;
  Value With(Value value, Value number) const { return With(*argument_, value, 0, number); }

 private:
  enum class Form : uint8_t { kWhole, kDigits, kLength };

  bool FindDigitsBetween(const Items& a, const Items& b, size_t first_difference);
  Value With(const Argument& argument, Value value, size_t depth, Value number) const;

  const Argument* argument_;
  const Argument* range_;
  absl::InlinedVector<uint16_t, 8> trail_;  // The item to take at each depth.
  Form form_ = Form::kWhole;
  size_t first_digit_ = 0;
  size_t least_digits_ = 1;  // More if the run has leading zeros, which stay.
};

// An axis of one argument, for whole inputs. It refers to the signature that it was made for.
struct Track {
  static std::optional<Track> Draw(const Signature& signature, Input input, size_t position,
                                   Random& random) {
    const std::optional<Axis> axis = Axis::Draw(signature[position], input[position], random);
    return axis ? std::optional(Track{position, *axis}) : std::nullopt;
  }
  // The one number in which two inputs differ, if they differ in nothing else.
  static std::optional<Track> Between(const Signature& signature, Input a, Input b) {
    const std::optional<size_t> position = SoleDifference(a, b);
    const std::optional<Axis> axis =
        position ? Axis::Between(signature[*position], a[*position], b[*position]) : std::nullopt;
    return axis ? std::optional(Track{*position, *axis}) : std::nullopt;
  }

  const Argument& range() const { return axis.range(); }
  Value Read(Input input) const { return axis.Read(input[position]); }
  std::vector<Value> With(Input input, Value number) const {
    std::vector<Value> moved(input.begin(), input.end());
    moved[position] = axis.With(input[position], number);
    return moved;
  }

  size_t position;
  Axis axis;
};

}  // namespace setbve::inline values
