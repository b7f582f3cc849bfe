#include "suts/languages/native/shim/serve.h"

#include <sys/mman.h>

#include <csignal>

#include "suts/isolation/wire.h"

namespace setbve::native {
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
    std::string_view json(shared + wire::kContentsOffset, request.json_bytes);
    for (size_t i = 0; i < request.count; ++i) {
      NativeArguments arguments = {reinterpret_cast<const Value*>(shared) + i * request.arity,
                                   request.arity};
      if (request.json_bytes > 0) {
        json.remove_prefix(i == 0 ? 1 : json.find('\n') + 1);
        arguments.json = json.data();
      }
      const Sort sort = function(arguments, text);
      out = wire::PutAnswer(out, text, sort);
    }
  }
}

}  // namespace

void Serve(absl::FunctionRef<OpenFunction()> open) {
  kill(getpid(), 0);  // Tells the SyscallMonitor, if there is one, that no more programs may start.
  try {
    const OpenFunction function = open();
    Say(function.greeting + "\ntext_slots 1\nwire " + std::string(wire::kVersion) + '\0');
    AnswerRequests(function.call);
  } catch (const std::exception& error) {
    Say(std::string("error ") + error.what() + "\nunfit 1" + '\0');
  }
  _exit(0);
}

}  // namespace setbve::native
