// The sizes past which a file of two-level rules is refused. docs/twol.md states them.
#pragma once

#include <cstddef>
#include <string>

namespace fst::hfst::twol {

// Thrown past a limit. Whoever knows the line at fault turns it into a Fault.
struct PastLimit {
  std::string what;
  std::size_t limit;
};

struct Limits {
  std::size_t nesting = 200;
  std::size_t repeats = 1'000;
  std::size_t pairs = 10'000;
  // Symbols and operators, once sets are spelt out and each `where` has made its rules.
  std::size_t expansion = 1'000'000;
  // Of one rule, or of any part of it.
  std::size_t states = 200'000;
  // Of all the rules together.
  std::size_t arcs = 30'000'000;
  // Cells of transition tables that are read or written.
  std::size_t work = 1'000'000'000;
};

// Counts up to a limit.
class Allowance {
 public:
  Allowance(const char* what, std::size_t limit) : what_(what), limit_(limit) {}

  void spend(std::size_t amount) {
    if ((spent_ += amount) > limit_) throw PastLimit{what_, limit_};
  }

 private:
  const char* what_;
  std::size_t limit_, spent_ = 0;
};

}  // namespace fst::hfst::twol
