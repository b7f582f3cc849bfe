// Finds the functions in C and C++ files, and passes on to their loaders what it has learnt.
#pragma once

#include "suts/binding/binding.h"
#include "suts/languages/language.h"

namespace setbve::native {

std::vector<Definition> DiscoverNative(const SubjectSpec& spec, std::span<const SourceFile> files,
                                       const Deadline& deadline);

std::vector<Outline> OutlineNative(const SubjectSpec& spec, std::span<const SourceFile> files,
                                   const Deadline& deadline);

// What SubjectSpec::known_calls holds for these languages.
struct Discovered {
  explicit Discovered(const SubjectSpec& spec);

  std::vector<Example> calls;           // With a place for each parameter, even for an output.
  std::vector<std::string> neighbours;  // The functions of its file that are explored, with itself.
};

}  // namespace setbve::native
