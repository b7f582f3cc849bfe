#pragma once

#include "setbve/detail/reader.h"
#include "suts/subject/sut.h"

namespace setbve::inline isolation {

using NativeArguments = detail::Arguments;

// Takes the arguments as wire.h has them, and replaces `text`.
using NativeFunction = std::function<Sort(const NativeArguments& arguments, std::string& text)>;

// Calls users' code on the island's own thread. A crash or a hang there is the run's.
std::unique_ptr<Sut> InProcess(NativeFunction function, const Signature& signature,
                               Purpose purpose);

}  // namespace setbve::inline isolation
