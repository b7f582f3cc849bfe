// setbve-worker LIBRARY SYMBOL TYPES RETURNS: hosts C or C++ code, and speaks wire.h.
#include <sys/mman.h>

#include "suts/isolation/wire.h"
#include "suts/languages/native/library.h"

namespace setbve {
namespace {

void Say(std::string_view bytes) {
  std::ignore = write(wire::kReplyFile, bytes.data(), bytes.size());
}

void Serve(const NativeFunction& function) {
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
}  // namespace setbve

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  try {
    const setbve::OpenFunction function = setbve::Open({argv[1], argv[2], argv[3], argv[4]});
    setbve::Say("types " + function.types + "\nreturns " + function.returns + '\0');
    setbve::Serve(function.call);
  } catch (const std::exception& error) {
    setbve::Say(std::string("error ") + error.what() + '\0');
  }
  _exit(0);
}
