// A libFuzzer target: any text must be safe to compile as selection rules and as transfer rules.
#include <cstdlib>

#include "dix/tokens.h"
#include "rules/selection.h"
#include "rules/transfer.h"

namespace {

// lxml has checked the real input, and the bindings return messages as Python text.
bool is_utf8(std::string_view text) { return fst::encode_utf8(fst::decode_utf8(text)) == text; }

template <class Compile>
void attempt(std::string_view xml, Compile compile) {
  try {
    compile();
  } catch (const fst::Error& error) {
    if (is_utf8(xml) && !is_utf8(error.what())) std::abort();
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace fst::rules;
  const std::string_view xml(reinterpret_cast<const char*>(bytes), size);
  attempt(xml, [&] { compile_selection(xml); });
  for (const Dialect dialect : {Dialect::kFirstRuleOnly, Dialect::kEveryRule})
    attempt(xml, [&] { compile_transfer(xml, dialect); });
  return 0;
}
