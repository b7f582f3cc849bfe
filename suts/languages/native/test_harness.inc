#include <dlfcn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wordexp.h>

#include <algorithm>
#include <bit>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <vector>

namespace fs = std::filesystem;

// The folder that the exploration ran in, wherever the project is now.
fs::path SubjectsFolder() {
  const fs::path last_known = kLastKnownFolder;
  std::error_code missing;
  const fs::path here = fs::canonical(__FILE__, missing).parent_path();
  const fs::path home = here.empty() ? here : here / kWayHome;
  for (const fs::path& start : {home, here, fs::path("/proc/self/exe"), fs::path(".")}) {
    fs::path folder = fs::canonical(start, missing);
    for (; folder.has_relative_path() && *kFile != '/'; folder = folder.parent_path()) {
      if (fs::is_regular_file(folder / kFile, missing)) return folder;
    }
  }
  return fs::exists(last_known) ? last_known : fs::current_path();
}

// Paths among the flags, and in the function itself, start from there.
struct InSubjectsFolder {
  InSubjectsFolder() {
    static const fs::path folder = SubjectsFolder();
    fs::current_path(folder);
  }
  ~InSubjectsFolder() { fs::current_path(before); }
  fs::path before = fs::current_path();
};

// The deepest recursion that fitted in the exploration must fit beneath GoogleTest too.
void EnlargeStack() {
  rlimit stack{};
  getrlimit(RLIMIT_STACK, &stack);
  stack.rlim_cur = std::clamp<rlim_t>(64 << 20, stack.rlim_cur, stack.rlim_max);
  setrlimit(RLIMIT_STACK, &stack);
}

void* Open(const fs::path& library) {
  EnlargeStack();
  void* const handle =
      dlopen((fs::exists(library) ? fs::absolute(library) : library).c_str(), RTLD_NOW);
  if (handle == nullptr) throw std::runtime_error(dlerror());
  return handle;
}

template <typename Function>
Function* Find(void* library, const char* symbol) {
  void* const address = dlsym(library, symbol);
  if (address == nullptr) throw std::runtime_error(dlerror());
  return reinterpret_cast<Function*>(address);
}

// The command is split as a shell would split it, but no shell runs it.
bool Compile(const char* command, std::string shim, std::string library, const fs::path& log) {
  wordexp_t words{};
  if (wordexp(command, &words, WRDE_NOCMD) != 0) throw std::runtime_error("kCommand is malformed");
  std::vector<char*> arguments(words.we_wordv, words.we_wordv + words.we_wordc);
  std::ranges::replace(arguments, std::string_view("SHIM"), shim.data());
  arguments.insert(arguments.end(), {const_cast<char*>("-o"), library.data(), nullptr});
  if (const pid_t compiler = fork(); compiler != 0) {
    waitpid(compiler, nullptr, 0);
  } else {
    if (std::freopen(log.c_str(), "a", stderr) != nullptr) execvp(arguments[0], arguments.data());
    std::perror(arguments[0]);
    std::fflush(stderr);
    _exit(1);
  }
  wordfree(&words);
  return fs::exists(library);
}

// Compiles today's source as the exploration did, and loads it.
[[maybe_unused]] void* Build(const char* command, const char* name, const char* shim,
                             std::initializer_list<const char*> callables) {
  static std::string errors;
  if (!errors.empty()) throw std::runtime_error(std::string(kFile) + " did not compile");
  std::string pattern = fs::temp_directory_path() / "pinned-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  const struct Temporary {
    ~Temporary() { fs::remove_all(path); }
    fs::path path;
  } folder = {pattern};
  for (const char* callable : callables) {
    std::ofstream(folder.path / name)
        << "#define SETBVE_FILE \"" << fs::absolute(kFile).lexically_normal().string()
        << "\"\n#define SETBVE_FUNCTION " << callable << '\n'
        << shim;
    if (Compile(command, folder.path / name, folder.path / "shim.so", folder.path / "log")) {
      return Open(folder.path / "shim.so");
    }
  }
  std::getline(std::ifstream(folder.path / "log"), errors, '\0');
  throw std::runtime_error(std::string(kFile) + " does not compile:\n" + errors);
}

__extension__ using Slot = __int128;

// Either numbers or a JSON array.
struct Input {
  template <typename Arguments>
  Arguments As() const {
    return {slots.data(), slots.size(), json};
  }

  std::vector<Slot> slots;
  const char* json = nullptr;
};

// Arguments for parameters of these types, such as "i32,f64". A float travels as a double's bits.
template <typename... Arguments>
Input Slots(std::string_view types, Arguments... arguments) {
  if (types.empty() || std::ranges::count(types, ',') + 1 != sizeof...(arguments)) {
    throw std::runtime_error("the function's signature has changed; export the tests again");
  }
  const auto next = [&](auto argument) {
    const bool is_float = types.starts_with('f');
    types.remove_prefix(types.find(',') + 1);
    return is_float ? std::bit_cast<uint64_t>(static_cast<double>(argument))
                    : static_cast<Slot>(argument);
  };
  return {{next(arguments)...}};
}

std::string Described(int sort, const std::string& text) {
  constexpr int kFirstSortOfError = 5;
  return sort >= kFirstSortOfError ? "throws " + text : text;
}

// Tells a C++ shim where the C function is that it calls.
[[maybe_unused]] void* Aimed(void* caller, void* library) {
  Find<void(void*)>(caller, "setbve_aim")(*Find<void*>(library, "setbve_c_function"));
  return caller;
}

class Shim {
 public:
  Shim(void* library, const char* names)
      : greeting_(Find<const char*(const char*)>(library, "setbve_greet")(names)),
        call_(Find<int(const Arguments*, const char**, size_t*)>(library, "setbve_call")) {}

  // Today's types, if the function takes only numbers.
  [[maybe_unused]] std::string_view TypesOr(std::string_view recorded) const {
    const std::string_view line = greeting_.substr(0, greeting_.find('\n'));
    return line == "types " ? recorded : line.substr(line.find(' ') + 1);
  }

  [[maybe_unused]] std::string Call(const Input& input) const {
    const auto arguments = input.As<Arguments>();
    const char* data = nullptr;
    size_t size = 0;
    const int sort = call_(&arguments, &data, &size);
    return Described(sort, std::string(data, size));
  }

 private:
  struct Arguments {
    const Slot* slots;
    size_t count;
    const char* json;
    bool wants_value = false;
  };

  std::string_view greeting_;
  int (*call_)(const Arguments*, const char**, size_t*);
};
