// Which of a function's parameters are explored, and with what types: by its code, by examples of
// its calls, and by `--args`.
#pragma once

#include <optional>

#include "suts/values/signature.h"

namespace setbve::inline binding {

// What a function's code says of one parameter.
struct Parameter {
  enum class Certainty {
    kDeclared,
    kAnyNumber,  // Its integers stand for floats too, if an example has a fraction.
    kGuessed,    // Any example knows better.
    kInferred,   // From the code's own examples. Only the user's know better.
  };

  std::string name;  // Empty if it is not known.
  std::optional<Argument> type;
  Certainty certainty = Certainty::kDeclared;
  std::string unusable;  // What it is declared as, if no Type can stand for that.
  bool has_default = false;
  std::string default_value;  // As JSON, unless it cannot be written so.
  bool is_keyword_only = false;
};

// A JSON value for each of the first parameters. It is empty for one that the call leaves out.
using Example = std::vector<std::string>;

struct Parameters {
  // Those of a compiled function, whose number and types `--args` cannot change.
  static Parameters Fixed(const Signature& signature);

  // Gives a type to each parameter that has none, from these calls and its default. The user gave
  // the last `given` of them.
  void LearnTypes(std::span<const Example> examples, size_t given);

  // Leaves the parameters that these words of a call are for, and any others without a default.
  void KeepFor(std::span<const std::string> words);

  std::vector<Parameter> list;
  bool are_fixed = false;
  size_t wanted = 0;      // So many of the first are explored, even if they have defaults.
  bool all_args = false;  // And so is every other that has a type.
};

// The signature when there is no `--args`. It has each parameter without a default, and then those
// declared as numbers, up to the first that is not. Throws UsageError.
Signature Deduce(const Parameters& parameters);

// Reads `--args`. A list with types throughout, whose names are in their parameters' places or are
// mere labels, is the whole signature. Otherwise each item must name a parameter, as in qty=0..9,
// and the other parameters stay as they are without `--args`. Throws UsageError.
Signature BindArguments(std::string_view spec, const Parameters& parameters);

// The same, but names are only labels, up to any `*`. That is how a stored signature is read.
Signature BindByPosition(std::string_view spec, const Parameters& parameters);

// The place among the parameters of the one that an argument is passed as.
size_t PlaceOfArgument(const Signature& signature, size_t position, const Parameters& parameters);

// A sentence on the parameters that stay at their defaults, or nothing if there are none.
std::string TellOfDefaults(const Signature& signature, const Parameters& parameters);

// Whether `spec` only names arguments of `signature`, with the types and ranges that they have.
bool AgreesWith(std::string_view spec, const Signature& signature);

// Whether `spec` spells out the names and types of `signature`, in its order.
bool Restates(std::string_view spec, const Signature& signature);

}  // namespace setbve::inline binding
