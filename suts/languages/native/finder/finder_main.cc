// setbve-finder: lists the definitions in C and C++ files, as suts/languages/definition.h
// describes. Its argument is a file with a JSON object, which has the flags for each path. It is a
// program of its own so that nothing else has to load libclang.
#include <atomic>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>
#include <thread>

#include "suts/languages/native/finder/outline.h"

namespace setbve::finder {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

constexpr unsigned kMostThreads = 8;  // Each may hold hundreds of megabytes.
constexpr size_t kMostCalls = 40;

std::vector<Unit> ReadAll(const std::vector<Request>& requests) {
  std::vector<Unit> units(requests.size());
  std::atomic<size_t> next = 0;
  std::vector<std::jthread> threads(
      std::clamp(std::thread::hardware_concurrency(), 1U, kMostThreads));
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      for (size_t i = next++; i < units.size(); i = next++) units[i] = ReadUnit(requests[i]);
    });
  }
  threads.clear();
  return units;
}

class Catalogue {
 public:
  explicit Catalogue(const std::vector<Request>& requests) {
    std::vector<Unit> units = ReadAll(requests);
    // A header is taken from its own unit, or else from the first that includes it.
    for (size_t i = 0; i < units.size(); ++i) {
      const std::string& path = requests[i].path;
      calls_.merge(units[i].calls);
      if (!units[i].problem.empty()) {
        problems_.push_back(
            {{"file", path}, {"reason", "it does not compile: " + units[i].problem}});
      } else if (!requests[i].is_test) {
        const std::string real = fs::weakly_canonical(path);
        files_.emplace(real, File{path, true, std::move(units[i].entities[real])});
      }
    }
    for (Unit& unit : units) {
      for (auto& [real, entities] : unit.entities) {
        files_.try_emplace(real, File{fs::path(real).lexically_proximate(fs::current_path()), false,
                                      std::move(entities)});
      }
    }
    for (const auto& [real, file] : files_) {
      for (const Entity& entity : file.entities) {
        homes_[entity.identity][file.path] = file.path + ':' + entity.name;
      }
    }
  }

  Json Definitions() const {
    Json all = problems_;
    for (const auto& [real, file] : files_) {
      std::map<std::string, Json> definitions;  // Overloads share one.
      for (const Entity& entity : file.entities) Merge(file, entity, definitions[entity.name]);
      for (auto& [name, definition] : definitions) all.push_back(std::move(definition));
    }
    return all;
  }

 private:
  struct File {
    std::string path;
    bool is_listed;
    std::vector<Entity> entities;
  };

  void Merge(const File& file, const Entity& entity, Json& definition) const {
    const bool is_function = entity.is_function && file.is_listed;
    if (definition.is_null() || (is_function && !definition.value("is_function", false))) {
      definition.update({{"file", file.path},
                         {"name", entity.name},
                         {"line", entity.line},
                         {"is_function", is_function},
                         {"reason", entity.reason},
                         {"opt_in", entity.opt_in},
                         {"calls", CallsOf(entity)}});
    }
    definition["fingerprint"] = definition.value("fingerprint", "") + entity.fingerprint;
    for (const std::string& identity : entity.uses) {
      const auto homes = homes_.find(identity);
      if (homes == homes_.end()) continue;
      // Programs that share a folder may each define the same name.
      const bool is_near = homes->second.contains(file.path);
      for (const auto& [path, subject] : homes->second) {
        if (!is_near || path == file.path) definition["uses"].push_back(subject);
      }
    }
  }

  std::vector<std::string> CallsOf(const Entity& entity) const {
    std::vector<std::string> calls;
    for (auto [call, end] = calls_.equal_range(entity.identity);
         call != end && calls.size() < kMostCalls; ++call) {
      if (std::ranges::count(calls, call->second) == 0) calls.push_back(call->second);
    }
    return calls;
  }

  Json problems_ = Json::array();
  std::map<std::string, File> files_;  // By their real paths.
  // For each identity, the files that define it, each with the name as FILE:NAME.
  std::map<std::string, std::map<std::string, std::string>> homes_;
  std::multimap<std::string, std::string> calls_;
};

void Find(const char* flags_file, bool outlines) {
  const Json flags = Json::parse(std::ifstream(flags_file));
  std::vector<Request> requests;
  for (const Json& file : Json::parse(std::cin)) {
    const std::string path = file.at("path");
    requests.push_back({path, file.at("is_test"), flags.at(path)});
  }
  if (outlines) return PrintOutlines(requests, std::cout);
  std::cout << Catalogue(requests).Definitions().dump(-1, ' ', false,
                                                      Json::error_handler_t::replace);
}

}  // namespace
}  // namespace setbve::finder

int main(int argc, char** argv) {
  try {
    if (argc < 2) throw std::invalid_argument("only setbve starts this program");
    setbve::finder::Find(argv[1], argc > 2);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
