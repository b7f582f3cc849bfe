#pragma once

#include <array>
#include <string>
#include <string_view>

#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve::inline base {

// The names that users know an enum's values by, in the order of the values.
template <typename Enum, size_t kCount>
struct Names {
  constexpr std::string_view operator[](Enum value) const {
    return names[static_cast<size_t>(value)];
  }

  Enum Parse(std::string_view name) const {
    std::string choices;
    for (size_t i = 0; i < kCount; ++i) {
      if (names[i] == name) return static_cast<Enum>(i);
      choices.append(i == 0 ? "" : ", ").append(names[i]);
    }
    throw UsageError("%s is unknown; use one of %s", Quoted(name), choices);
  }

  std::array<std::string_view, kCount> names;
};

}  // namespace setbve::inline base
