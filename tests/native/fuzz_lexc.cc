// A libFuzzer target for the lexc compiler and the readers of HFST's files. Any input may be
// refused, but only with an Error, and what is written must read back the same.
#include <cstdlib>

#include "formats/att.h"
#include "hfst/file.h"
#include "hfst/lttoolbox.h"
#include "hfst/minimal.h"
#include "hfst/unusable.h"
#include "lexc/lexc.h"

namespace {

using namespace fst::hfst;

void require(bool holds) {
  if (!holds) std::abort();
}

void use(const Fst& fst) {
  if (fst.arcs.size() > 3000) return;
  require(write_text(read_file(write_file(fst, Format::kOpenFst, ""))[0]) == write_text(fst));
  const Fst reread = read_file(write_file(fst, Format::kWeightedLookup, ""))[0];
  require(is_empty(reread) == is_empty(fst));
  find_unusable_path(fst);
  att_graph(fst, {});
}

void try_lexicon(std::string_view text) {
  // A form feed divides it into two files.
  const std::size_t cut = std::min(text.find('\f'), text.size());
  std::vector<std::string> files{std::string(text.substr(0, cut))};
  if (cut < text.size()) files.emplace_back(text.substr(cut + 1));
  const lexc::Lexicon lexicon = lexc::without_lines(lexc::read(files), {"Dir"});
  for (const lexc::Fault& fault : lexicon.faults) require(fault.place.file < files.size());
  if (lexicon.has_syntax_error) return;
  const bool align = text.size() % 2;
  lexc::link_faults(lexicon, align);
  const Fst fst = lexc::compile(lexicon, align);
  if (const auto path = find_unusable_path(fst)) lexc::trace(lexicon, path->output, false);
  use(fst);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  try {
    if (input.substr(0, 4) != "HFST") return try_lexicon(input), 0;
    for (const Fst& fst : read_file(input)) use(fst), minimise(fst, 100'000);
  } catch (const fst::Error&) {
  }
  return 0;
}
