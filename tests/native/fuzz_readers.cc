// A libFuzzer target: whatever the readers accept must be safe to write, query and trim.
#include <cstdlib>

#include "automata/paths.h"
#include "formats/att.h"
#include "formats/binary.h"
#include "trim/trim.h"

namespace {

std::pair<bool, std::vector<std::uint32_t>> classify(std::uint32_t c) {
  if (c == '.' || c == ' ') return {c == '.', {}};
  return {false, {c}};
}

void use(const fst::Transducer& transducer) {
  const std::string written = fst::write_binary(transducer);
  try {
    fst::read_binary(written);
  } catch (const fst::Error&) {
    std::abort();  // We wrote a file that we cannot read.
  }
  fst::write_att(transducer, true);
  for (const auto& [name, section] : transducer.sections) {
    fst::count_section(transducer, name, false);
    fst::sample(transducer, name, 1, 0, true);
    fst::PathLister(transducer, name, true, true).take(10);
  }
  fst::trim(transducer, fst::invert(transducer), {});
}

}  // namespace

// The first byte chooses the reader and its options.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  if (size == 0) return 0;
  const std::string_view data(reinterpret_cast<const char*>(bytes) + 1, size - 1);
  const int choice = bytes[0];
  try {
    if (choice % 4 == 3) {
      use(fst::read_binary(data));
    } else {
      const fst::AttSyntax syntax{(choice & 4) != 0, (choice & 8) != 0, (choice & 16) != 0};
      use(fst::read_att(data, syntax, static_cast<fst::Split>(choice % 4), classify));
    }
  } catch (const fst::Error&) {
  }
  return 0;
}
