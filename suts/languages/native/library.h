// A function in a shared library, loaded into this process: a worker, or with `--isolation none`
// the program itself.
#pragma once

#include "suts/isolation/in_process.h"

namespace setbve {

// Without a symbol, the library is a shim, which describes its one function itself.
struct LibraryFunction {
  std::string library;
  std::string symbol;
  std::string types;    // A comma list, as in `--args`.
  std::string returns;  // One such type, "str" or "void".
};

struct OpenFunction {
  NativeFunction call;  // Empty, as are the types, if the signature is not supported.
  std::string types;
  std::string returns;  // Empty for C++, whose shim renders the result.
};

// Throws UsageError. The library stays loaded for good.
OpenFunction Open(const LibraryFunction& function);

}  // namespace setbve
