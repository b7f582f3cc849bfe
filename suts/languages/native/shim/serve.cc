#include "suts/languages/native/shim/serve.h"

#include <sys/mman.h>

#include <csignal>

#include "suts/isolation/wire.h"

namespace setbve::native {
namespace {

void Say(std::string_view bytes) {
  std::ignore = write(wire::kReplyFile, bytes.data(), bytes.size());
}

std::vector<LibraryFunction> FunctionsOf(const std::vector<std::string>& command) {
  std::vector<LibraryFunction> functions;
  for (auto start = command.begin();;) {
    const auto end = std::find(start, command.end(), wire::kNextFunction);
    functions.push_back(FunctionOf({start, end}));
    if (end == command.end()) return functions;
    start = end + 1;
  }
}

// `function` is the first of `functions`, opened.
void AnswerRequests(NativeFunction function, std::span<const LibraryFunction> functions,
                    Opener open) {
  size_t opened = 0;
  auto* const shared = static_cast<char*>(
      mmap(nullptr, wire::kSharedBytes, PROT_READ | PROT_WRITE, MAP_SHARED, wire::kSharedFile, 0));
  std::string text;
  for (wire::Request request{};
       read(wire::kRequestFile, &request, sizeof request) == sizeof request; Say("!")) {
    // C functions of one prototype share their caller, which opening aims at one of them.
    if (std::exchange(opened, request.function) != request.function) {
      function = open(functions[opened]).call;
    }
    char* out = shared + wire::kAnswersOffset;
    std::string_view json(shared + wire::kContentsOffset, request.json_bytes);
    for (size_t i = 0; i < request.count; ++i) {
      NativeArguments arguments = {reinterpret_cast<const Value*>(shared) + i * request.arity,
                                   request.arity};
      if (request.json_bytes > 0) {
        json.remove_prefix(i == 0 ? 1 : json.find('\n') + 1);
        arguments.json = json.data();
      }
      arguments.wants_value = request.wants_value != 0;
      Sort sort = function(arguments, text);
      if (arguments.wants_value) sort = wire::AsValueAnswer(text, sort);
      out = wire::PutAnswer(out, text, sort);
    }
  }
}

}  // namespace

void Serve(const std::vector<std::string>& command, Opener open) {
  kill(getpid(), 0);  // Tells the SyscallMonitor, if there is one, that no more programs may start.
  try {
    const std::vector<LibraryFunction> functions = FunctionsOf(command);
    for (const LibraryFunction& other : std::span(functions).subspan(1)) open(other);
    const OpenFunction function = open(functions.front());
    Say(function.greeting + "\ntext_slots 1\nwire " + std::string(wire::kVersion) + '\0');
    AnswerRequests(function.call, functions, open);
  } catch (const std::exception& error) {
    Say(std::string("error ") + error.what() + "\nunfit 1" + '\0');
  }
  _exit(0);
}

}  // namespace setbve::native
