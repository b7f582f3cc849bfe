// setbve as a library. This header is the whole API.
//
//   const auto boundaries = setbve::Explore([](int age) { return age < 18 ? "minor" : "adult"; });
//   EXPECT_EQ(boundaries.at(0).above.input[0], 18);
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "setbve/detail/call.h"

namespace setbve {

// One call of the function, and how it ended.
struct Call {
  std::vector<long double> input;  // Exact for every type of up to 64 bits.
  std::string text;                // The result, or `Type(details)` for an exception.
  bool error = false;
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
    const std::string& types, const std::function<int(const Slot*, std::string&)>& call,
    const Options& options);

}  // namespace detail

// The simplest boundary of each kind, best first. The function runs in this process, so its crash
// or hang is the caller's. It is not confined: its side effects really happen, with every input.
// Throws std::invalid_argument for bad options.
template <typename Function>
std::vector<Boundary> Explore(Function function, const Options& options = {}) {
  using Caller = detail::CallerOf<Function>;
  static_assert(Caller::kSupported,
                "setbve needs bool, integer or float arguments and a printable result; wrap the "
                "function, as in [](int n) { return f(\"fixed\", n).total; }");
  const auto call = [&](const detail::Slot* slots, std::string& text) -> int {
    return Caller::Call(function, slots, text);
  };
  return detail::Explore(Caller::Types(), call, options);
}

}  // namespace setbve
