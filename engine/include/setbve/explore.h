// setbve as a library. This header is the whole API.
//
//   const auto boundaries = setbve::Explore([](int age) { return age < 18 ? "minor" : "adult"; });
//   EXPECT_EQ(boundaries.at(0).above.input[0], 18);
#pragma once

#include <chrono>
#include <cmath>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <iterator>
#include <memory>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "setbve/detail/call.h"

namespace setbve {

// One call of the function, and how it ended.
struct Call {
  // Exact for every type of up to 64 bits. NaN stands for an argument that is no number.
  std::vector<long double> input;
  std::string text;  // The result, or `Type(details)` for an exception.
  bool error = false;
  // Each argument as JSON, so a string has its quotes. A struct is an array of its fields.
  std::vector<std::string> arguments{};
};

// Two calls that differ by one step in one argument, and in their outcomes.
struct Boundary {
  Call below;
  Call above;
  size_t argument = 0;
};

[[gnu::visibility("default")]] std::ostream& operator<<(std::ostream& out,
                                                        const Boundary& boundary);

struct Options {
  // Narrows the arguments, as `--args` does: "age:i32=0..150". Their own names are x1, x2 and so
  // on, so "x2=0..9" narrows the second alone.
  std::string args{};
  // The search ends after this many pairs. With one thread it then repeats exactly.
  uint64_t pairs = 200'000;
  // If above zero, the budget is this instead.
  std::chrono::duration<double> time{};
  uint64_t seed = 1;
  // With more than one, the function and the two below are called concurrently.
  size_t threads = 1;
  // The coordinates of a pair's cell. The search keeps the best pair in each.
  std::function<std::vector<int64_t>(const Call&, const Call&)> descriptors{};
  // How unlike two outcomes' texts are: 0 or more.
  std::function<double(std::string_view, std::string_view)> distance{};
  // Ends the search early, with what it has found.
  std::stop_token stop{};
};

namespace detail {

[[gnu::visibility("default")]] std::vector<Boundary> Explore(
    const std::string& types, const std::function<int(const Arguments&, std::string&)>& call,
    const Options& options);

// Without names to go by, a size_t after a pointer is its length.
template <typename Result, typename... Parameters>
constexpr unsigned long SizesAmong(const std::function<Result(Parameters...)>* /*type*/) {
  unsigned long bits = 0;
  [[maybe_unused]] size_t place = 0;
  ((bits |= (std::is_same_v<Parameters, size_t> ? 1UL : 0UL) << place++), ...);
  return bits;
}
template <typename Function>
constexpr unsigned long SizesOf() {
  return SizesAmong(static_cast<decltype(std::function(std::declval<Function>()))*>(nullptr));
}

}  // namespace detail

// The simplest boundary of each kind, best first. The function runs in this process, so its crash
// or hang is the caller's. It is not confined: its side effects really happen, with every input.
// Throws std::invalid_argument for bad options.
template <typename Function>
std::vector<Boundary> Explore(Function function, const Options& options = {}) {
  auto callee = detail::Hinted<detail::SizesOf<Function>(), 0>(std::move(function));
  using Caller = detail::Caller<decltype(callee)>;
  static_assert(
      Caller::IsSupported(),
      "setbve needs arguments made of numbers, strings, containers and plain structs, and "
      "a printable result; wrap the function, as in [](int n) { return f(db, n).total; }");
  const auto call = [&](const detail::Arguments& arguments, std::string& text) -> int {
    return Caller::Call(callee, arguments, text);
  };
  std::string types = Caller::Types();
  if (types.empty()) {
    for (const detail::Description& parameter : Caller::Describe()) {
      if (!parameter.type.empty()) types += (types.empty() ? "" : ",") + parameter.type;
    }
  }
  return detail::Explore(types, call, options);
}

}  // namespace setbve
