// A libFuzzer target for just the reading of two-level rules, which is far quicker than compiling.
#include <cstdlib>

#include "twol/grammar.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  namespace twol = fst::hfst::twol;
  const std::string_view text(reinterpret_cast<const char*>(bytes), size);
  twol::Limits limits;
  limits.nesting = 8;
  limits.pairs = 40;
  limits.expansion = 500;
  const twol::Grammar grammar = twol::read_grammar(text, limits);
  const auto lines = static_cast<twol::Line>(1 + std::count(text.begin(), text.end(), '\n'));
  for (const twol::Fault& fault : grammar.errors) {
    if (fault.line == 0 || fault.line > lines) std::abort();
  }
  return 0;
}
