// The regular expressions of lexc's `Definitions` and `< >` entries.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "hfst/fst.h"

namespace fst::hfst::lexc {

constexpr std::size_t kMaxNesting = 200;
// For one expression, and so that a refusal comes within a second or so.
constexpr std::size_t kMaxExpressionWork = 20'000'000, kMaxExpressionSize = 1'000'000;

using Definitions = std::map<std::string, Fst, std::less<>>;

// Throws Error for a faulty expression, TooLarge past a limit, and NotCovered for an operator that
// only HFST has.
Fst compile_expression(std::string_view text, const Definitions& definitions);

}  // namespace fst::hfst::lexc
