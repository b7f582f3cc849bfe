// A thin layer over CLI11, whose header takes long to compile and so stays in one file.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace CLI {
class App;
}  // namespace CLI

namespace setbve::cli {

// One command of the program, or the program itself.
class Command {
 public:
  // Takes an option's text. A UsageError from it is reported under the option's name.
  using Setter = std::function<void(const std::string&)>;

  Command(const std::string& description, const std::string& version, const std::string& examples);

  Command Add(const std::string& name, const std::string& description, const std::string& examples);
  void Does(std::function<int()> action);

  void Positional(const std::string& name, std::string& value, const std::string& help,
                  bool required = true);
  void Positionals(const std::string& name, std::vector<std::string>& values,
                   const std::string& help, bool required = true);
  void Option(const std::string& names, const std::string& value_name, const std::string& help,
              Setter set);
  void Option(const std::string& names, const std::string& value_name, const std::string& help,
              std::string& value);
  void Repeated(const std::string& name, const std::string& value_name, const std::string& help,
                std::vector<std::string>& values);
  void Flag(const std::string& name, bool& value, const std::string& help);
  void HiddenFlag(const std::string& name, bool& value);
  // Gives an option that several commands share another help.
  void Reword(const std::string& name, const std::string& value_name, const std::string& help);
  void Require(const std::string& name);
  void Exclude(const std::string& name, const std::string& other);

  // Parses, and runs the chosen command's action. Throws UsageError.
  int Run(std::vector<std::string> arguments);

 private:
  struct Program;
  Command(std::shared_ptr<Program> program, CLI::App* app)
      : program_(std::move(program)), app_(app) {}

  std::shared_ptr<Program> program_;
  CLI::App* app_;
};

}  // namespace setbve::cli
