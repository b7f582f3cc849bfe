#include "engine/cli/flags.h"

#include <CLI/CLI.hpp>

#include "absl/strings/ascii.h"
#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve::cli {
namespace {

// CLI11 would take -inf for flags, and split a value in brackets at its commas. So such a word
// passes through it behind a character that no argument can hold.
constexpr char kShield = '\0';

bool NeedsShield(const std::string& word) {
  const std::string lower = absl::AsciiStrToLower(word);
  return lower.starts_with("-.") || lower.starts_with("-inf") || lower == "-nan" ||
         word.starts_with('[') || word.starts_with('{');
}

std::string Unshielded(std::string text) {
  std::erase(text, kShield);
  return text;
}

}  // namespace

struct Command::Program {
  CLI::App app;
  std::function<int()> chosen;
};

Command::Command(const std::string& description, const std::string& version,
                 const std::string& examples)
    : program_(std::make_shared<Program>()), app_(&program_->app) {
  app_->name("setbve")->description(description)->footer(examples)->require_subcommand(0, 1);
  app_->set_version_flag("--version", "setbve " + version, "Print the version and exit");
  app_->option_defaults()->take_last();
}

Command Command::Add(const std::string& name, const std::string& description,
                     const std::string& examples) {
  return {program_, app_->add_subcommand(name, description)->footer(examples)};
}

void Command::Does(std::function<int()> action) {
  app_->callback(
      [program = program_.get(), action = std::move(action)] { program->chosen = action; });
}

void Command::Positional(const std::string& name, std::string& value, const std::string& help,
                         bool required) {
  app_->add_option(name, value, help)->transform(Unshielded)->type_name("")->required(required);
}

void Command::Positionals(const std::string& name, std::vector<std::string>& values,
                          const std::string& help, bool required) {
  app_->add_option(name, values, help)
      ->transform(Unshielded)
      ->type_name("")
      ->take_all()
      ->required(required);
}

void Command::Option(const std::string& names, const std::string& value_name,
                     const std::string& help, Setter set) {
  const auto take = [name = names.substr(names.find("--")), set = std::move(set)](
                        const std::string& text) { About(name, [&] { set(Unshielded(text)); }); };
  app_->add_option_function<std::string>(names, take, help)->type_name(value_name);
}

void Command::Option(const std::string& names, const std::string& value_name,
                     const std::string& help, std::string& value) {
  Option(names, value_name, help, [&value](const std::string& text) {
    if (text.empty()) throw UsageError("the value is empty; give one, or leave the option out");
    value = text;
  });
}

void Command::Repeated(const std::string& name, const std::string& value_name,
                       const std::string& help, std::vector<std::string>& values) {
  const auto take = [&values](const std::string& text) { values.push_back(Unshielded(text)); };
  app_->add_option_function<std::string>(name, take, help)
      ->type_name(value_name)
      ->trigger_on_parse();
}

void Command::Flag(const std::string& name, bool& value, const std::string& help) {
  app_->add_flag(name, value, help);
}

void Command::HiddenFlag(const std::string& name, bool& value) {
  app_->add_flag(name, value)->group("");
}

void Command::Reword(const std::string& name, const std::string& value_name,
                     const std::string& help) {
  app_->get_option(name)->type_name(value_name)->description(help);
}

void Command::Require(const std::string& name) { app_->get_option(name)->required(); }

void Command::Exclude(const std::string& name, const std::string& other) {
  app_->get_option(name)->excludes(other);
}

int Command::Run(std::vector<std::string> arguments) {
  for (std::string& word : arguments) {
    if (NeedsShield(word)) word.insert(word.begin(), kShield);
  }
  std::ranges::reverse(arguments);
  const auto help_command = [&] {
    std::string path = "setbve";
    for (const CLI::App* app = app_; !app->get_subcommands().empty();) {
      app = app->get_subcommands().front();
      path += " " + app->get_name();
    }
    return path + " --help";
  };
  try {
    app_->parse(arguments);
  } catch (const CLI::Success& request) {
    return app_->exit(request);
  } catch (const CLI::ParseError& error) {
    throw UsageError("%s; see `%s`", Printable(error.what(), 300), help_command());
  }
  if (!program_->chosen) throw UsageError("a command is missing; see `%s`", help_command());
  return program_->chosen();
}

}  // namespace setbve::cli
