// setbve-finder: lists the definitions in C and C++ files, as suts/languages/definition.h
// describes. Its argument is a file with a JSON object, which has the flags for each path; a path
// without them is left unread. With `--describe FILE FLAGS...` it prints what describe.h gives.
// It is a program of its own so that nothing else loads libclang.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>

#include "suts/languages/native/finder/describe.h"
#include "suts/languages/native/finder/outline.h"
#include "suts/languages/native/finder/unit_processes.h"

namespace setbve::native::finder {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

constexpr size_t kMostCalls = 40;
constexpr double kReadingShare = 0.85;  // Of the time. The rest is for the catalogue.

class Catalogue {
 public:
  Catalogue(const std::vector<Request>& requests, std::vector<UnitReading> readings) {
    // A header is taken from its own unit, or else from the first that includes it.
    for (size_t i = 0; i < readings.size(); ++i) {
      auto& [has_ended, mishap, unit] = readings[i];
      if (!has_ended) continue;
      const std::string& path = finished_.emplace_back(requests[i].path);
      calls_.merge(unit.calls);
      if (!mishap.empty()) {
        problems_.push_back({{"file", path}, {"reason", mishap}});
      } else if (!unit.problem.empty()) {
        problems_.push_back({{"file", path}, {"reason", "it does not compile: " + unit.problem}});
      } else if (!requests[i].is_test) {
        const std::string real = fs::weakly_canonical(path);
        files_.emplace(real, File{path, true, std::move(unit.entities[real])});
      }
    }
    for (UnitReading& reading : readings) {
      for (auto& [real, entities] : reading.unit.entities) {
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

  Json Report() const {
    Json all = problems_;
    for (const auto& [real, file] : files_) {
      std::map<std::string, Json> definitions;  // Overloads share one.
      for (const Entity& entity : file.entities) Merge(file, entity, definitions[entity.name]);
      for (auto& [name, definition] : definitions) all.push_back(std::move(definition));
    }
    return {{"definitions", std::move(all)}, {"finished", finished_}};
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

  std::vector<std::string> finished_;
  Json problems_ = Json::array();
  std::map<std::string, File> files_;  // By their real paths.
  // For each identity, the files that define it, each with the name as FILE:NAME.
  std::map<std::string, std::map<std::string, std::string>> homes_;
  std::multimap<std::string, std::string> calls_;
};

void PrintLine(const Json& line) {
  std::cout << line.dump(-1, ' ', false, Json::error_handler_t::replace) << std::endl;
}

void Find(const char* flags_file, bool outlines) {
  const Json order = Json::parse(std::cin);
  const Json flags = Json::parse(std::ifstream(flags_file));
  std::vector<Request> requests;
  for (const Json& file : order.at("files")) {
    const std::string path = file.at("path");
    if (flags.contains(path)) requests.push_back({path, file.at("is_test"), flags.at(path)});
  }
  if (outlines) return PrintOutlines(requests, std::cout);
  const auto announce = [](const std::string& path) { PrintLine({{"reading", path}}); };
  std::vector<UnitReading> readings =
      ReadUnits(requests, kReadingShare * order.at("seconds").get<double>(), announce);
  announce("");
  PrintLine(Catalogue(requests, std::move(readings)).Report());
}

}  // namespace
}  // namespace setbve::native::finder

int main(int argc, char** argv) {
  namespace finder = setbve::native::finder;
  try {
    if (argc < 2) throw std::invalid_argument("only setbve starts this program");
    if (argc > 2 && argv[1] == std::string_view("--describe")) {
      finder::PrintLine(finder::DescribeFile({.path = argv[2], .flags = {argv + 3, argv + argc}}));
    } else {
      finder::Find(argv[1], argc > 2);
    }
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
