// The numbers, strings, alphabets and automata of which Apertium's binary files are made.
#pragma once

#include <cmath>
#include <string>
#include <string_view>

#include "automata/automaton.h"

namespace fst {

constexpr std::string_view kFileMagic = "LTTB", kSectionMagic = "LTTD";
constexpr std::uint64_t kWeighted = 1;
constexpr std::uint32_t kLongMark = 1u << 26;  // In a weight's half that takes two numbers.
constexpr double kMantissaScale = 1u << 30;
constexpr std::uint32_t kInfinite = UINT32_MAX;  // As the mantissa; the exponent gives the sign.

class BinaryWriter {
 public:
  std::string data;

  void number(std::size_t value) {
    const std::size_t rest = (value >= 1u << 6) + (value >= 1u << 14) + (value >= 1u << 22);
    data.push_back(static_cast<char>(rest << 6 | value >> 8 * rest));
    for (std::size_t i = rest; i-- > 0;) data.push_back(static_cast<char>(value >> 8 * i));
  }

  void text(const std::u32string& characters) {
    number(characters.size());
    for (const char32_t c : characters) number(c);
  }
  void text(std::string_view utf8) { text(decode_utf8(utf8)); }

  void header(std::string_view magic, std::uint64_t features) {
    data.append(magic).append(7, '\0').push_back(static_cast<char>(features));
  }

  // Its tags and pairs, but not its letters.
  void symbols(const Alphabet& alphabet) {
    number(alphabet.tags().size());
    for (const std::string& tag : alphabet.tags()) text(tag);
    number(alphabet.label_count());
    for (Label label = 0; label < alphabet.label_count(); ++label) {
      number(alphabet.tags().size() + alphabet.pair(label).input);
      number(alphabet.tags().size() + alphabet.pair(label).output);
    }
  }

  // Transfer files have symbols for labels, and add `bias` to each difference to make it positive.
  void section(const Automaton& automaton, Label bias = 0) {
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
        number(arc.label - std::exchange(previous, arc.label) + bias);
        number(arc.target >= state ? arc.target - state : arc.target + states - state);
        if (weighted) weight(automaton.weight(arc));
      }
    }
  }

 private:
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
};

}  // namespace fst
