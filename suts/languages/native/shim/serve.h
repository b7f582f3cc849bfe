#pragma once

#include "absl/functional/function_ref.h"
#include "suts/languages/native/shim/library.h"

namespace setbve::native {

using Opener = absl::FunctionRef<OpenFunction(const LibraryFunction&)>;

// A worker's whole life: it opens the functions of its command line, and speaks wire.h until it is
// hung up on.
[[noreturn]] void Serve(const std::vector<std::string>& command, Opener open);

}  // namespace setbve::native
