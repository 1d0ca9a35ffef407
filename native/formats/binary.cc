#include "formats/binary.h"

#include <cmath>
#include <limits>

#include "formats/binary_writer.h"

namespace fst {
namespace {

class Reader {
 public:
  explicit Reader(std::string_view data)
      : data_(data), has_header_(data.substr(0, 4) == kFileMagic) {}

  Transducer file() {
    if (data_.empty()) throw Error("the file is empty", kRebuild);
    features(kFileMagic, 0);
    Transducer transducer;
    Alphabet& alphabet = transducer.alphabet;
    for (auto left = count(1); left > 0; --left) alphabet.letters.push_back(code_point());
    const std::uint32_t tags = count(1);
    for (std::uint32_t tag = 0; tag < tags; ++tag) {
      if (alphabet.tag(text()) != -1 - static_cast<Symbol>(tag)) fail("a tag is listed twice");
    }
    const std::uint32_t labels = count(2);
    for (Label label = 0; label < labels; ++label) {
      const Symbol input = symbol(tags), output = symbol(tags);
      if (alphabet.label(input, output) != label) fail("its symbol pairs are out of order");
    }
    for (auto left = count(5); left > 0; --left) {
      const std::string name = text();
      if (!transducer.sections.emplace(name, section(labels)).second)
        fail("a section is listed twice");
    }
    // With no header to go by, ending in the right place is the best sign of the right format.
    if (!has_header_ && (at_ != data_.size() || transducer.sections.empty())) fail("");
    return transducer;
  }

 private:
  static constexpr const char* kRebuild = "delete it, then build or install it again";

  [[noreturn]] void fail(const std::string& fault) const {
    if (has_header_)
      throw Error("this lttoolbox binary is truncated or damaged: " + fault, kRebuild);
    throw Error("this is not an lttoolbox binary, or it is a damaged one",
                "name a compiled dictionary, such as xxx.automorf.bin or xxx-yyy.autobil.bin");
  }

  std::uint8_t byte() {
    if (at_ == data_.size()) fail("it ends too soon");
    return static_cast<std::uint8_t>(data_[at_++]);
  }

  std::uint32_t number() {
    const std::uint8_t first = byte();
    std::uint32_t value = first & 63;
    for (int rest = first >> 6; rest > 0; --rest) value = value << 8 | byte();
    return value;
  }

  // A number of items, each of which takes at least `item_bytes` of what is left.
  std::uint32_t count(std::size_t item_bytes) {
    const std::uint32_t items = number();
    if (items > (data_.size() - at_) / item_bytes) fail("it ends too soon");
    return items;
  }

  char32_t code_point() {
    const char32_t c = number();
    if (c > kLastCodePoint) fail("a character is out of range");
    return c;
  }

  Symbol symbol(std::uint32_t tags) {
    const Symbol value = static_cast<Symbol>(number()) - static_cast<Symbol>(tags);
    if (value > static_cast<Symbol>(kLastCodePoint)) fail("a character is out of range");
    return value;
  }

  std::string text() {
    std::string utf8;
    for (auto left = count(1); left > 0; --left) append_utf8(utf8, code_point());
    return utf8;
  }

  std::uint64_t features(std::string_view magic, std::uint64_t known) {
    if (data_.substr(at_, magic.size()) != magic) return 0;
    at_ += magic.size();
    std::uint64_t bits = 0;
    for (int i = 0; i < 8; ++i) bits = bits << 8 | byte();
    if (bits & ~known) {
      throw Error("this binary uses features of a newer lttoolbox",
                  "upgrade apertium-build, or pass trim=\"lttoolbox\" to env.Pair");
    }
    return bits;
  }

  std::uint32_t weight_half() {
    const std::uint32_t first = number();
    return first < kLongMark ? first : first << 26 | number();
  }

  double weight() {
    const std::uint32_t mantissa = weight_half(), exponent = weight_half();
    if (mantissa == kInfinite && exponent >= kInfinite - 1) {
      return std::numeric_limits<double>::infinity() * (exponent == kInfinite ? 1 : -1);
    }
    return std::ldexp(static_cast<std::int32_t>(mantissa) / kMantissaScale,
                      static_cast<std::int32_t>(exponent));
  }

  Automaton section(std::uint32_t labels) {
    const bool weighted = features(kSectionMagic, kWeighted);
    Automaton automaton;
    automaton.initial = number();
    std::vector<std::pair<std::uint64_t, double>> finals(count(1));
    std::uint64_t last_final = 0;
    for (auto& final : finals) {
      last_final += number();
      final = {last_final, weighted ? weight() : 0};
    }
    const std::uint32_t states = count(1);
    if (automaton.initial >= states || last_final >= states) fail("a state is out of range");
    check_size(states, 0);
    automaton.first_arc.reserve(states + 1);
    for (State state = 0; state < states; ++state) {
      Label label = 0;
      for (auto left = count(2); left > 0; --left) {
        label += number();
        if (label >= labels) fail("a symbol is out of range");
        const State target = state + number();
        automaton.arcs.push_back({label, target < states ? target : target % states});
        if (weighted) automaton.arc_weights.push_back(weight());
      }
      automaton.close_state(false);
    }
    if (weighted) automaton.final_weights.resize(states);
    for (const auto& [state, weight] : finals) {
      automaton.is_final[state] = true;
      if (weighted) automaton.final_weights[state] = weight;
    }
    return automaton;
  }

  const std::string_view data_;
  const bool has_header_;
  std::size_t at_ = 0;
};

}  // namespace

Transducer read_binary(std::string_view data) { return Reader(data).file(); }

std::string write_binary(const Transducer& transducer) {
  BinaryWriter out;
  out.header(kFileMagic, 0);
  out.text(transducer.alphabet.letters);
  out.symbols(transducer.alphabet);
  out.number(transducer.sections.size());
  for (const auto& [name, automaton] : transducer.sections) {
    out.text(name);
    out.section(automaton);
  }
  return std::move(out.data);
}

}  // namespace fst
