// The subjects of the SETBVE study, with the quirks and error texts of their Julia originals.
// The quirks are the boundaries, so none is to be mended.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "suts/subject/sut.h"

namespace setbve::study {

struct BuiltIn {
  std::string_view name;
  std::string_view arguments;  // As `--args` has them.
  bool categorical;
  std::string_view description;
  void (*evaluate)(const Value* inputs, size_t arity, Outcomes& outcomes);
};

std::span<const BuiltIn> Catalog();

std::optional<Subject> FindBuiltIn(std::string_view name);

}  // namespace setbve::study
