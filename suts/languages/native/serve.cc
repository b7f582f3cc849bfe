#include "suts/languages/native/serve.h"

#include <sys/mman.h>

#include <csignal>

#include "suts/isolation/wire.h"

namespace setbve {
namespace {

void Say(std::string_view bytes) {
  std::ignore = write(wire::kReplyFile, bytes.data(), bytes.size());
}

void AnswerRequests(const NativeFunction& function) {
  auto* const shared = static_cast<char*>(
      mmap(nullptr, wire::kSharedBytes, PROT_READ | PROT_WRITE, MAP_SHARED, wire::kSharedFile, 0));
  std::string text;
  for (wire::Request request{};
       read(wire::kRequestFile, &request, sizeof request) == sizeof request; Say("!")) {
    char* out = shared + wire::kAnswersOffset;
    for (size_t i = 0; i < request.count; ++i) {
      const Sort sort = function(reinterpret_cast<const Value*>(shared) + i * request.arity, text);
      out = wire::PutAnswer(out, text, sort);
    }
  }
}

}  // namespace

void Serve(absl::FunctionRef<OpenFunction()> open) {
  kill(getpid(), 0);  // Tells the Warden, if there is one, that no more programs may start.
  try {
    const OpenFunction function = open();
    Say("types " + function.types + "\nreturns " + function.returns + '\0');
    AnswerRequests(function.call);
  } catch (const std::exception& error) {
    Say(std::string("error ") + error.what() + '\0');
  }
  _exit(0);
}

}  // namespace setbve
