// What libclang tells of one file, and of the project's headers that it includes.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace setbve::finder {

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

// Any thread may call it.
Unit ReadUnit(const Request& request);

}  // namespace setbve::finder
