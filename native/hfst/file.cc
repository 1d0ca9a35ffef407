#include "hfst/file.h"

#include <cmath>

#include "hfst/bytes.h"
#include "hfst/lookup_format.h"

namespace fst::hfst {
namespace {

constexpr std::string_view kHfstMagic("HFST\0", 5);
constexpr std::uint32_t kFstMagic = 0x7EB2FDD6, kSymbolsMagic = 0x7EB2FB74;
constexpr std::uint32_t kHasInputSymbols = 1, kHasOutputSymbols = 2;
// "Expanded" and "mutable". OpenFst works out the other properties when it needs them.
constexpr std::uint64_t kProperties = 3;
constexpr std::size_t kStateSize = 12, kArcSize = 16;
// HFST's numbers have gaps, but are never near this.
constexpr std::uint64_t kLargestSymbolKey = 1 << 22;

std::string_view counted_text(ByteReader& in) { return in.take(in.get<std::uint32_t>()); }

void put_counted(std::string& data, std::string_view text) {
  put(data, static_cast<std::uint32_t>(text.size()));
  data += text;
}

// Adds the table's symbols, and returns the symbol for each of the file's numbers.
std::vector<Sym> read_symbols(ByteReader& in, Symbols& symbols) {
  if (in.get<std::uint32_t>() != kSymbolsMagic) refuse_damaged("it has no table of symbols");
  counted_text(in);
  in.get<std::uint64_t>();
  std::vector<Sym> by_key{kEpsilon};
  for (auto count = in.get<std::uint64_t>(); count > 0; --count) {
    const std::string_view name = counted_text(in);
    const auto key = in.get<std::uint64_t>();
    if (key > kLargestSymbolKey || name.empty()) refuse_damaged("a symbol is malformed");
    if (key >= by_key.size()) by_key.resize(key + 1, kNone);
    if (key != 0) by_key[key] = symbols.add(name);
  }
  return by_key;
}

float read_weight(ByteReader& in) {
  const auto weight = in.get<float>();
  if (std::isnan(weight) || weight == -kNotFinal) refuse_damaged("a weight is no number");
  return weight;
}

// Swaps the numbers of state 0 and `initial`.
Fst starting_at(const Fst& fst, State initial) {
  const auto swapped = [&](State state) {
    return state == 0 ? initial : state == initial ? 0 : state;
  };
  Fst result;
  result.symbols = fst.symbols;
  result.arcs.reserve(fst.arcs.size());
  for (State state = 0; state < fst.size(); ++state) {
    for (const Transition& arc : fst.arcs_of(swapped(state)))
      result.arcs.push_back({arc.input, arc.output, arc.weight, swapped(arc.target)});
    result.close_state(fst.final_weights[swapped(state)]);
  }
  return result;
}

Fst read_openfst(ByteReader& in) {
  if (in.get<std::uint32_t>() != kFstMagic) refuse_damaged("it is not in OpenFst's format");
  if (counted_text(in) != "vector" || counted_text(in) != "standard")
    throw NotCovered("a rare kind of OpenFst transducer");
  in.get<std::uint32_t>();
  const auto flags = in.get<std::uint32_t>();
  in.get<std::uint64_t>();
  const auto initial = in.get<std::int64_t>();
  const auto states = in.get<std::uint64_t>();
  in.get<std::uint64_t>();
  if (!(flags & kHasInputSymbols)) refuse_damaged("it has no table of symbols");
  Fst fst;
  const std::vector<Sym> by_key = read_symbols(in, fst.symbols);
  if (Symbols unused; flags & kHasOutputSymbols) read_symbols(in, unused);
  const auto read_symbol = [&] {
    const auto key = in.get<std::uint32_t>();
    if (key >= by_key.size() || by_key[key] == kNone) refuse_damaged("a symbol has no name");
    return by_key[key];
  };

  in.expect(states, kStateSize);
  if (states > 1000) fst.arcs.reserve((in.rest().size() - states * kStateSize) / kArcSize);
  for (std::uint64_t state = 0; state < states; ++state) {
    const float final_weight = read_weight(in);
    for (auto count = in.get<std::uint64_t>(); count > 0; --count) {
      const Transition arc{read_symbol(), read_symbol(), read_weight(in), in.get<State>()};
      if (arc.target >= states) refuse_damaged("a transition leads nowhere");
      if (arc.weight != kNotFinal) fst.arcs.push_back(arc);
    }
    fst.close_state(final_weight);
  }
  if (fst.arcs.capacity() > 2 * fst.arcs.size()) fst.arcs.shrink_to_fit();
  if (initial < 0 || states == 0) return FstBuilder().build(std::move(fst.symbols));
  if (initial >= fst.size()) refuse_damaged("it has no initial state");
  return initial == 0 ? std::move(fst) : starting_at(fst, static_cast<State>(initial));
}

void write_openfst(const Fst& fst, std::string& data) {
  put(data, kFstMagic);
  put_counted(data, "vector");
  put_counted(data, "standard");
  put(data, std::uint32_t{2});
  put(data, kHasInputSymbols);
  for (const std::uint64_t field :
       {kProperties, std::uint64_t{0}, std::uint64_t{fst.size()}, std::uint64_t{0}})
    put(data, field);
  put(data, kSymbolsMagic);
  put_counted(data, "");
  put(data, std::uint64_t{fst.symbols.size()});
  put(data, std::uint64_t{fst.symbols.size()});
  for (Sym symbol = 0; symbol < fst.symbols.size(); ++symbol) {
    put_counted(data, fst.symbols[symbol]);
    put(data, std::uint64_t{symbol});
  }
  char* place = grow(data, fst.size() * kStateSize + fst.arcs.size() * kArcSize);
  for (State state = 0; state < fst.size(); ++state) {
    put(place, fst.final_weights[state]);
    put(place, std::uint64_t{fst.arcs_of(state).size()});
    for (const Transition& arc : fst.arcs_of(state)) {
      put(place, arc.input);
      put(place, arc.output);
      put(place, arc.weight);
      put(place, arc.target);
    }
  }
}

Fst read_one(ByteReader& in) {
  if (in.rest().substr(0, kHfstMagic.size()) != kHfstMagic)
    throw NotCovered("a transducer without HFST's header");
  in.take(kHfstMagic.size());
  const auto size = in.get<std::uint16_t>();
  in.take(1);
  std::string_view type, name;
  for (ByteReader header(in.take(size)); !header.rest().empty();) {
    const std::string_view key = header.terminated(), value = header.terminated();
    if (key == "type") type = value;
    if (key == "name") name = value;
  }
  const bool lookup = type == "HFST_OL" || type == "HFST_OLW";
  if (!lookup && type != "TROPICAL_OPENFST")
    throw NotCovered("a transducer of type " + encode_utf8(decode_utf8(type.substr(0, 40))));
  Fst fst = lookup ? read_lookup(in) : read_openfst(in);
  fst.name = encode_utf8(decode_utf8(name));
  return fst;
}

}  // namespace

std::vector<Fst> read_file(std::string_view data) {
  if (data.empty()) refuse_damaged("it is empty");
  std::vector<Fst> read;
  for (ByteReader in(data); !in.rest().empty();) read.push_back(read_one(in));
  return read;
}

std::string write_file(const Fst& fst, Format format, std::string_view name) {
  const char* type = format == Format::kOpenFst  ? "TROPICAL_OPENFST"
                     : format == Format::kLookup ? "HFST_OL"
                                                 : "HFST_OLW";
  const std::string short_name(name.substr(0, 60'000));
  std::string header;
  for (const char* field : {"version", "3.3", "type", type, "name", short_name.c_str()})
    header.append(field).push_back('\0');
  std::string data(kHfstMagic);
  put(data, static_cast<std::uint16_t>(header.size()));
  data.append(1, '\0').append(header);
  if (format == Format::kOpenFst) {
    write_openfst(fst, data);
  } else {
    write_lookup(fst, format == Format::kWeightedLookup, data);
  }
  return data;
}

}  // namespace fst::hfst
