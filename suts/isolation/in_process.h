#pragma once

#include "suts/sut.h"

namespace setbve {

// Takes the arguments as wire::ToSlots gives them, and replaces `text`.
using NativeFunction = std::function<Sort(const Value* slots, std::string& text)>;

// Calls users' code on the island's own thread. A crash or a hang there is the run's.
std::unique_ptr<Sut> InProcess(NativeFunction function, const Signature& signature,
                               Purpose purpose);

}  // namespace setbve
