// What the core throws, and the sizes past which it refuses to go on.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>

namespace fst {

// A fault that the user can fix. Python sees it as a BuildError.
struct Error : std::runtime_error {
  explicit Error(const std::string& message, std::string hint = "", std::size_t line = 0)
      : std::runtime_error(message), hint(std::move(hint)), line(line) {}

  std::string hint;
  std::size_t line;  // 0 when no line is at fault.
};

// Thrown for what the real tool takes and we do not. The message names it, as in "uses ...".
struct NotCovered : Error {
  using Error::Error;
};

// Thrown past a limit, so that a caller who knows the entry at fault can catch it and say so.
struct TooLarge : Error {
  TooLarge(const std::string& what, std::size_t limit)
      : Error("the transducer grows past the limit of " + std::to_string(limit) + " " + what,
              "look for a regular expression or a paradigm that multiplies its entries") {}
};

// The largest released transducers have under a million states, even before minimising.
constexpr std::size_t kMaxStates = 30'000'000;
constexpr std::size_t kMaxArcs = 120'000'000;

// Of the subset construction, which can take exponential time within the limits above.
constexpr std::size_t kMaxWork = 1'000'000'000;

inline void check_size(std::size_t states, std::size_t arcs) {
  if (states > kMaxStates) throw TooLarge("states", kMaxStates);
  if (arcs > kMaxArcs) throw TooLarge("arcs", kMaxArcs);
}

}  // namespace fst
