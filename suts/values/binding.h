// How the items of `--args` meet a function's parameters.
#pragma once

#include <optional>

#include "suts/values/signature.h"

namespace setbve {

// What a function's code says of one parameter.
struct Parameter {
  std::string name;  // Empty if it is not known.
  std::optional<Type> type;
  bool is_usable = true;  // False if it is declared as something that no Type can stand for.
  bool has_default = false;
  std::string default_value;  // Empty unless that is a number or a bool.
};

struct Parameters {
  // Those of a compiled function, whose number and types `--args` cannot change.
  static Parameters Fixed(const Signature& signature);

  std::vector<Parameter> list;
  size_t explored = 0;  // How many of the first are explored when there is no `--args`.
  bool are_fixed = false;
  std::vector<std::string> keyword_only;
};

// Reads `--args`. A list with types throughout, whose names are in their parameters' places or are
// mere labels, is the whole signature. Otherwise each item must name a parameter, as in qty=0..9,
// and the other parameters stay as they are without `--args`. Throws UsageError.
Signature BindArguments(std::string_view spec, const Parameters& parameters);

// The same, but names are only labels. That is how a stored signature is read.
Signature BindByPosition(std::string_view spec, const Parameters& parameters);

// Whether `spec` spells out the names and types of `signature`, in its order.
bool Restates(std::string_view spec, const Signature& signature);

}  // namespace setbve
