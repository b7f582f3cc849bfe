// What libclang tells of one file, and of the project's headers that it includes.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "suts/languages/native/finder/cursor.h"

namespace setbve::native::finder {

struct Request {
  std::string path;
  bool is_test = false;
  std::vector<std::string> flags;
};

// Something that is defined outside any function. Its fields are those of Definition.
struct Entity {
  std::string identity;
  std::string name;
  uint32_t line = 0;
  bool is_function = false;
  std::string reason;
  std::string opt_in;
  std::string fingerprint;
  std::set<std::string> uses;  // By their identities.
};

struct Unit {
  std::string problem;                                  // The first error, if it does not compile.
  std::map<std::string, std::vector<Entity>> entities;  // By the real paths of their files.
  std::multimap<std::string, std::string> calls;        // Of a test, by the callees' identities.
};

using Translation = std::unique_ptr<CXTranslationUnitImpl, void (*)(CXTranslationUnit)>;

// A file as libclang has read it. A header that is not C++ is read as C.
struct Parsed {
  // With kDeclarations it skips the bodies of functions, and reads on past any error.
  enum class Depth { kWhole, kDeclarations };

  explicit Parsed(const Request& request, Depth depth = Depth::kWhole);

  std::unique_ptr<void, void (*)(void*)> index = {clang_createIndex(0, 0), clang_disposeIndex};
  Translation translation = {nullptr, clang_disposeTranslationUnit};
  std::string problem;  // The first error, unless it is a test.
};

// Any thread may call it.
Unit ReadUnit(const Request& request);

}  // namespace setbve::native::finder
