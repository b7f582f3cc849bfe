#include <iostream>

#include "engine/cli/grammar.h"
#include "engine/cli/output.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/file.h"

int main(int argc, char** argv) {
  using setbve::Log;
  setbve::cli::FillClosedStandardFiles();
  try {
    std::ios::sync_with_stdio(false);
    std::cin.tie(&setbve::cli::Out());
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    std::string command_line = "setbve";
    for (const std::string& word : arguments) command_line += " " + setbve::cli::ShellWord(word);
    const int status = setbve::cli::DescribeProgram(command_line).Run(arguments);
    if (!setbve::cli::Out().flush() && errno != EPIPE) {
      throw std::runtime_error("cannot write the output: " + setbve::ErrnoText());
    }
    return status;
  } catch (const setbve::UsageError& error) {
    setbve::cli::Out().flush();
    Log(std::string("setbve: ") + error.what());
    return 2;
  } catch (const std::exception& error) {
    Log(std::string("setbve: ") + error.what());
    return 3;
  }
}
