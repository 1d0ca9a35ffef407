#include "formats/binary.h"

#include <cmath>
#include <limits>

namespace fst {
namespace {

constexpr std::string_view kFileMagic = "LTTB", kSectionMagic = "LTTD";
constexpr std::uint64_t kWeighted = 1;
constexpr std::uint32_t kLongMark = 1u << 26;  // In a weight's half that takes two numbers.
constexpr double kMantissaScale = 1u << 30;
constexpr std::uint32_t kInfinite = UINT32_MAX;  // As the mantissa; the exponent gives the sign.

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

class Writer {
 public:
  std::string file(const Transducer& transducer) && {
    const Alphabet& alphabet = transducer.alphabet;
    header(kFileMagic, 0);
    text(alphabet.letters);
    number(alphabet.tags().size());
    for (const std::string& tag : alphabet.tags()) text(decode_utf8(tag));
    number(alphabet.label_count());
    for (Label label = 0; label < alphabet.label_count(); ++label) {
      number(alphabet.tags().size() + alphabet.pair(label).input);
      number(alphabet.tags().size() + alphabet.pair(label).output);
    }
    number(transducer.sections.size());
    for (const auto& [name, automaton] : transducer.sections) {
      text(decode_utf8(name));
      section(automaton);
    }
    return std::move(data_);
  }

 private:
  void number(std::size_t value) {
    const std::size_t rest = (value >= 1u << 6) + (value >= 1u << 14) + (value >= 1u << 22);
    data_.push_back(static_cast<char>(rest << 6 | value >> 8 * rest));
    for (std::size_t i = rest; i-- > 0;) data_.push_back(static_cast<char>(value >> 8 * i));
  }

  void text(const std::u32string& characters) {
    number(characters.size());
    for (const char32_t c : characters) number(c);
  }

  void header(std::string_view magic, std::uint64_t features) {
    data_.append(magic).append(7, '\0').push_back(static_cast<char>(features));
  }

  void weight_half(std::uint32_t value) {
    if (value >= kLongMark) number(value >> 26 | kLongMark);
    number(value % kLongMark);
  }

  void weight(double value) {
    if (!std::isfinite(value)) {
      weight_half(kInfinite);
      return weight_half(value < 0 ? kInfinite - 1 : kInfinite);
    }
    int exponent = 0;
    const double mantissa = std::frexp(value, &exponent) * kMantissaScale;
    weight_half(static_cast<std::uint32_t>(static_cast<std::int32_t>(mantissa)));
    weight_half(static_cast<std::uint32_t>(exponent));
  }

  void section(const Automaton& automaton) {
    const auto any = [](const std::vector<double>& weights) {
      return std::any_of(weights.begin(), weights.end(), [](double w) { return w != 0; });
    };
    const bool weighted = any(automaton.arc_weights) || any(automaton.final_weights);
    header(kSectionMagic, weighted ? kWeighted : 0);
    number(automaton.initial);
    number(std::count(automaton.is_final.begin(), automaton.is_final.end(), 1));
    const State states = automaton.size();
    for (State state = 0, previous = 0; state < states; ++state) {
      if (!automaton.is_final[state]) continue;
      number(state - std::exchange(previous, state));
      if (weighted) weight(automaton.final_weight(state));
    }
    number(states);
    for (State state = 0; state < states; ++state) {
      number(automaton.arcs_of(state).size());
      Label previous = 0;
      for (const Arc& arc : automaton.arcs_of(state)) {
        number(arc.label - std::exchange(previous, arc.label));
        number(arc.target >= state ? arc.target - state : arc.target + states - state);
        if (weighted) weight(automaton.weight(arc));
      }
    }
  }

  std::string data_;
};

}  // namespace

Transducer read_binary(std::string_view data) { return Reader(data).file(); }

std::string write_binary(const Transducer& transducer) { return Writer().file(transducer); }

}  // namespace fst
