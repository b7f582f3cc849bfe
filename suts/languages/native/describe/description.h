// What a shim must be told of C or C++, since no template can find it out. libclang reads it from
// the source, in setbve-finder, and it is kept until a file changes.
#pragma once

#include <map>

#include "suts/languages/language.h"
#include "suts/languages/native/build/compiler.h"
#include "suts/languages/native/describe/declaration.h"
#include "suts/languages/native/describe/type_names.h"

namespace setbve::native {

// A class within a result.
struct ExposedClass {
  std::string key;        // As in TypeNames.
  std::string names;      // Likewise, but with its bases.
  std::string arguments;  // Those of Expose, in shim.cc.
};

struct DescribedFunction {
  std::string name;  // With its scopes.
  Declaration parameters;
  std::vector<ExposedClass> classes;
};

// All that libclang could make out, which may be nothing.
struct FileDescription {
  // Among overloads, the one that best fits the arguments in `spec` counts. Empty if none is known.
  DescribedFunction Find(const SubjectSpec& spec, std::string_view function) const;

  std::vector<DescribedFunction> functions;  // Each declaration in the file itself.
  TypeNames types;                           // Those of its headers too.
};

// Throws UsageError if the finder is missing.
FileDescription DescribeSource(const SubjectSpec& spec, const std::string& file);

struct CPrototype {
  // As `--args` and `--returns` have them. Empty unless it takes only numbers, and libffi can call
  // it.
  std::string types;
  std::string returns;
  // C++ that declares its types again, and a pointer to such a function, setbve_c::function.
  std::string mirror;
  TypeNames names;  // Of the mirror's types.
  Declaration parameters;
};

// The function of a C shim that compiles. `entry` is as in LibraryFunction. Throws UsageError.
CPrototype DescribeCShim(const Compiler& compiler, const std::string& shim,
                         const std::string& entry, const Location& location);

// Whether no parameter looks like a string, a pointer, an array or a container.
bool NativeDeclaresNumbers(const SubjectSpec& spec, const Location& location);

}  // namespace setbve::native
