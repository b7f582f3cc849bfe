#include <cxxopts.hpp>
#include <string>

int option(const std::string& text) {
  int value = 0;
  cxxopts::values::parse_value(text, value);
  return value;
}
