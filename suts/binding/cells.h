// Values and column titles as people and spreadsheets write them.
#pragma once

#include <optional>

#include "suts/values/signature.h"

namespace setbve::inline binding {

// In lower case, and without what editors add: fixed spaces, a true minus, a text marker.
std::string PlainCell(std::string_view cell);

// Also reads 4,217, 4 217 and 1.8e+02. In a file that semicolons separate, the comma is the usual
// decimal mark. Throws UsageError, also for a number that could be read in two ways.
Value ParseCell(std::string_view cell, const Argument& argument, char separator);

// For each argument, the column that is titled by its name, or else by that and a unit, as in
// "weight (kg)", or else by the start of it, as in "w".
std::vector<std::optional<size_t>> TitledColumns(std::span<const std::string> titles,
                                                 const Signature& signature);

// The same, but the arguments that no title names take the other columns in order. There must be
// a title for each argument.
std::vector<size_t> AssignColumns(std::span<const std::string> titles, const Signature& signature);

}  // namespace setbve::inline binding
