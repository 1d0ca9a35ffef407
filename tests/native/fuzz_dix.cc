// A libFuzzer target: any text must be safe to read as a dictionary, to compile and to list.
#include <cstdlib>

#include "dix/compiler.h"
#include "dix/entries.h"
#include "dix/outline.h"
#include "formats/binary.h"

namespace {

using namespace fst::dix;

// lxml has checked the real input, and the bindings return its names as Python text.
bool is_utf8(std::string_view text) { return fst::encode_utf8(fst::decode_utf8(text)) == text; }

void check(const std::vector<Fault>& faults) {
  for (const Fault& fault : faults) {
    if (!is_utf8(fault.subject) || !is_utf8(fault.context)) std::abort();
  }
}

void walk(const Outline& outline, std::size_t size) {
  for (std::uint32_t node = 0; node < outline.size(); ++node) {
    outline.name(node);
    outline.attributes(node);
    outline.texts(node);
    outline.children(node);
  }
  outline.at(static_cast<Outline::Offset>(size / 2));
}

}  // namespace

// The first byte chooses the direction and the options.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  if (size == 0) return 0;
  const std::string_view xml(reinterpret_cast<const char*>(bytes) + 1, size - 1);
  const int choice = bytes[0];
  Settings settings{choice & 1 ? Side::kRight : Side::kLeft, "", "", "", (choice & 2) != 0, {}};
  if (choice & 4) settings.alt = settings.variant = settings.output_variant = "x";
  if (choice & 8) settings.equivalents = {{'a', {'b', 'c'}}, {'b', {'a'}}};

  walk(Outline(std::string(xml)), xml.size());
  const Dictionary dictionary = read_dictionary(xml);
  EntryText text(dictionary);
  for (const Entry& entry : dictionary.entries) {
    text.side(entry, settings.input);
    text.lemmas(entry, settings.input);
  }
  const Compiled compiled = compile(dictionary, settings);
  if (is_utf8(xml)) {
    for (const auto* faults : {&dictionary.faults, &dictionary.latent_faults, &compiled.faults})
      check(*faults);
  }
  // An exception here is a finding too: we must be able to read what we write.
  if (compiled.faults.empty()) fst::read_binary(fst::write_binary(compiled.transducer));
  return 0;
}
