// A libFuzzer target: any text is refused or compiled, and compiled rules can be read and applied.
#include "hfst/file.h"
#include "hfst/intersect.h"
#include "twol/compiler.h"

namespace {

namespace hfst = fst::hfst;

// Words of up to two symbols, of which the rules know some.
hfst::Fst short_words() {
  hfst::Symbols symbols;
  for (const char* name : {"a", "b", "z", "@P.x.y@"}) symbols.add(name);
  hfst::FstBuilder builder;
  builder.add_states(2);
  for (const fst::State state : {0, 1}) {
    for (hfst::Sym symbol = 0; symbol < symbols.size(); ++symbol)
      builder.add_arc(state, {symbol, symbol, 0, state + 1});
  }
  builder.set_final(2);
  return builder.build(symbols);
}

// Small, so that each run is quick and the refusals are tried too.
hfst::twol::Limits small_limits() {
  hfst::twol::Limits limits;
  limits.nesting = 8;
  limits.pairs = 40;
  limits.expansion = 1'000;
  limits.states = 60;
  limits.arcs = 2'000;
  limits.work = 40'000;
  return limits;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  static const hfst::Fst lexicon = short_words();
  const std::string_view text(reinterpret_cast<const char*>(bytes), size);
  // No file with a zero byte gets as far as the parser.
  if (text.find('\0') != std::string_view::npos) return 0;
  const hfst::twol::Grammar grammar = hfst::twol::read_grammar(text, small_limits());
  if (!grammar.errors.empty()) return 0;
  std::string file;
  const auto write = [&](const hfst::Fst& rule) {
    file += hfst::write_file(rule, hfst::Format::kOpenFst, rule.name);
  };
  try {
    hfst::twol::compile(grammar, {(size & 1) != 0, (size & 2) != 0}, write, small_limits());
  } catch (const hfst::twol::Fault&) {
    return 0;
  } catch (const hfst::NotCovered&) {
    return 0;
  }
  const std::vector<hfst::Fst> rules = hfst::read_file(file);
  std::vector<const hfst::Fst*> listed;
  for (const hfst::Fst& rule : rules) listed.push_back(&rule);
  hfst::compose_intersect(lexicon, listed);
  return 0;
}
