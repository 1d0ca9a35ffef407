// The file has two tables. The transition table lists each state's arcs by input symbol, behind a
// row that says if the state is final. A state with several input symbols also has a place in the
// index table: a row for finality, and `1 + symbol` rows further on, where that symbol's arcs
// begin. Flag diacritics are indexed as epsilon. States' places interleave.
#include "hfst/lookup_format.h"

#include <cmath>
#include <numeric>

namespace fst::hfst {
namespace {

using Code = std::uint16_t;  // A symbol's number in the file.
constexpr Code kNoCode = 0xFFFF;
constexpr std::uint32_t kInTransitions = 1u << 31;
constexpr std::size_t kIndexRowSize = 6;

struct IndexRow {
  Code input = kNoCode;
  std::uint32_t target = kNone;
};

struct TransitionRow {
  Code input, output;
  std::uint32_t target;
  float weight;
};

template <class To, class From>
To same_bits(From from) {
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

// Finds places in the index table, first fit, trying 64 at a time.
class IndexPacker {
 public:
  explicit IndexPacker(std::size_t width) : width_(width) {}

  // `offsets` ascend, from 0.
  std::uint32_t place(const std::vector<std::uint32_t>& offsets) {
    used_.resize(std::max(used_.size(), (end_ + width_) / 64 + 4));
    // Gaps far behind are given up, which bounds the search.
    const std::size_t reach = 4 * width_ + 256;
    for (std::size_t word = end_ > reach ? (end_ - reach) / 64 : 0;; ++word) {
      std::uint64_t free = ~std::uint64_t{0};
      for (auto offset = offsets.begin(); free && offset != offsets.end(); ++offset)
        free &= ~bits_from(word * 64 + *offset);
      if (!free) continue;
      const std::size_t start = word * 64 + __builtin_ctzll(free);
      for (const auto offset : offsets)
        used_[(start + offset) / 64] |= std::uint64_t{1} << (start + offset) % 64;
      end_ = std::max(end_, start + offsets.back() + 1);
      check_size(0, end_);
      return static_cast<std::uint32_t>(start);
    }
  }
  std::size_t end() const { return end_; }

 private:
  std::uint64_t bits_from(std::size_t bit) const {
    const std::size_t word = bit / 64, shift = bit % 64;
    return used_[word] >> shift | (used_[word + 1] << 1) << (63 - shift);
  }

  std::size_t width_, end_ = 0;
  std::vector<std::uint64_t> used_;
};

// The file's symbols: epsilon, the other inputs, the flags, then the rest, each group sorted.
struct Codes {
  explicit Codes(const Fst& fst) : symbols(fst.symbols.size()), of(fst.symbols.size()) {
    if (fst.symbols.size() >= kNoCode) throw TooLarge("symbols", kNoCode - 1);
    std::vector<int> group(fst.symbols.size(), 3);
    for (const Transition& arc : fst.arcs) group[arc.input] = 1;
    for (Sym symbol = 0; symbol < group.size(); ++symbol) {
      if (group[symbol] == 1 && is_flag(fst.symbols[symbol])) group[symbol] = 2;
    }
    group[kEpsilon] = 0;
    std::iota(symbols.begin(), symbols.end(), 0);
    std::sort(symbols.begin(), symbols.end(), [&](Sym a, Sym b) {
      return std::tie(group[a], fst.symbols[a]) < std::tie(group[b], fst.symbols[b]);
    });
    for (Code code = 0; code < symbols.size(); ++code) {
      of[symbols[code]] = code;
      inputs += group[symbols[code]] < 2;
    }
  }
  Code indexed_as(Code input) const { return input < inputs ? input : 0; }

  std::vector<Sym> symbols;
  std::vector<Code> of;
  Code inputs = 0;
};

class LookupReader {
 public:
  explicit LookupReader(ByteReader& in) {
    in.get<Code>();
    const auto symbols = in.get<Code>();
    const auto index_size = in.get<std::uint32_t>(), transition_count = in.get<std::uint32_t>();
    in.take(8);
    weighted_ = in.get<std::uint32_t>() != 0;
    in.take(32);
    for (Code code = 0; code < symbols; ++code) {
      const std::string_view name = in.terminated();
      symbols_.push_back(code == 0 || name.empty() ? kEpsilon : fst_.symbols.add(name));
      like_epsilon_.push_back(code == 0 || is_flag(name));
    }
    in.expect(index_size, kIndexRowSize);
    index_.resize(index_size);
    for (IndexRow& row : index_) row = {in.get<Code>(), in.get<std::uint32_t>()};
    in.expect(transition_count, weighted_ ? 12 : 8);
    rows_.resize(transition_count);
    for (TransitionRow& row : rows_) {
      row = {in.get<Code>(), in.get<Code>(), in.get<std::uint32_t>(), 0};
      if (weighted_) row.weight = in.get<float>();
    }
  }

  Fst read() && {
    link_index_rows();
    number_.assign(index_.size() + rows_.size(), kNone);
    FstBuilder builder;
    std::vector<std::uint32_t> agenda{0};
    number_of(0) = 0;
    while (!agenda.empty()) {
      const std::uint32_t place = agenda.back();
      agenda.pop_back();
      const State state = number_of(place);
      builder.set_final(state, final_weight(place));
      for_each_row(place, [&](const TransitionRow& row) {
        State& target = number_of(row.target);
        if (target == kNone) {
          target = builder.add_state();
          agenda.push_back(row.target);
        }
        if (row.output >= symbols_.size()) refuse_damaged("a symbol has no name");
        builder.add_arc(state,
                        {symbols_[row.input], symbols_[row.output], checked(row.weight), target});
        if (++read_ > rows_.size()) refuse_damaged("its states overlap");
      });
    }
    return builder.build(std::move(fst_.symbols));
  }

 private:
  static float checked(float weight) {
    if (!std::isfinite(weight)) refuse_damaged("a weight is no number");
    return weight;
  }

  // Chains each state's rows of the index, so that it need not be probed for every symbol.
  void link_index_rows() {
    first_symbol_.assign(index_.size(), kNoCode);
    next_symbol_.assign(index_.size(), kNoCode);
    for (std::size_t row = index_.size(); row-- > 0;) {
      const Code input = index_[row].input;
      if (input >= symbols_.size() || row < input + 1u) continue;
      if (input == 0 || !like_epsilon_[input])
        next_symbol_[row] = std::exchange(first_symbol_[row - input - 1], input);
    }
  }

  State& number_of(std::uint32_t place) {
    const bool indexed = place < kInTransitions;
    const std::size_t row = place & ~kInTransitions;
    if (row >= (indexed ? index_.size() : rows_.size()))
      refuse_damaged("a transition leads nowhere");
    return number_[indexed ? row : index_.size() + row];
  }

  float final_weight(std::uint32_t place) const {
    if (place >= kInTransitions) {
      const TransitionRow& row = rows_[place - kInTransitions];
      return row.input == kNoCode && row.target == 1 ? checked(row.weight) : kNotFinal;
    }
    const IndexRow& row = index_[place];
    if (row.input != kNoCode || row.target == kNone) return kNotFinal;
    return weighted_ ? checked(same_bits<float>(row.target)) : 0;
  }

  template <class Visit>
  void for_each_row(std::uint32_t place, Visit visit) const {
    const auto run = [&](std::size_t row, auto belongs) {
      for (; row < rows_.size() && rows_[row].input < symbols_.size() && belongs(rows_[row].input);
           ++row)
        visit(rows_[row]);
    };
    if (place >= kInTransitions) return run(place - kInTransitions + 1, [](Code) { return true; });
    for (Code code = first_symbol_[place]; code != kNoCode; code = next_symbol_[place + 1 + code]) {
      run(index_[place + 1 + code].target & ~kInTransitions,
          [&](Code input) { return code == 0 ? like_epsilon_[input] != 0 : input == code; });
    }
  }

  Fst fst_;
  bool weighted_;
  std::vector<Sym> symbols_;
  std::vector<std::uint8_t> like_epsilon_;
  std::vector<IndexRow> index_;
  std::vector<Code> first_symbol_, next_symbol_;
  std::vector<TransitionRow> rows_;
  std::vector<State> number_;
  std::size_t read_ = 0;
};

}  // namespace

Fst read_lookup(ByteReader& in) { return LookupReader(in).read(); }

void write_lookup(const Fst& fst, bool weighted, std::string& data) {
  const Codes codes(fst);
  std::vector<TransitionRow> rows;
  rows.reserve(fst.arcs.size() + fst.size());
  std::vector<IndexRow> index;
  std::vector<std::uint32_t> places(fst.size()), offsets, starts;
  std::vector<std::uint64_t> order;
  IndexPacker packer(codes.inputs + 1);
  for (State state = 0; state < fst.size(); ++state) {
    const bool final = fst.is_final(state);
    const float final_weight = final ? fst.final_weights[state] : 0;
    places[state] = kInTransitions + static_cast<std::uint32_t>(rows.size());
    if (state != 0) rows.push_back({kNoCode, kNoCode, final ? 1 : kNone, final_weight});

    const Span<Transition> arcs = fst.arcs_of(state);
    order.clear();
    for (std::uint32_t at = 0; at < arcs.size(); ++at) {
      const Code input = codes.of[arcs[at].input];
      order.push_back(pack(std::uint32_t{codes.indexed_as(input)} << 16 | input, at));
    }
    std::sort(order.begin(), order.end());
    offsets.assign(1, 0);
    starts.assign(1, 0);
    for (const std::uint64_t key : order) {
      const Transition& arc = arcs[low_half(key)];
      if (const std::uint32_t offset = (high_half(key) >> 16) + 1; offset != offsets.back()) {
        offsets.push_back(offset);
        starts.push_back(kInTransitions + static_cast<std::uint32_t>(rows.size()));
      }
      rows.push_back({codes.of[arc.input], codes.of[arc.output], arc.target, arc.weight});
    }
    if (state != 0 && offsets.size() <= 2) continue;

    const std::uint32_t place = places[state] = packer.place(offsets);
    index.resize(packer.end());
    if (final) index[place].target = weighted ? same_bits<std::uint32_t>(final_weight) : 1;
    for (std::size_t at = 1; at < offsets.size(); ++at)
      index[place + offsets[at]] = {static_cast<Code>(offsets[at] - 1), starts[at]};
  }
  // HFST's readers look for any symbol from any state, without minding the tables' ends.
  index.resize(index.size() + codes.symbols.size() + 1);
  rows.push_back({kNoCode, kNoCode, kNone, static_cast<float>(kNone)});

  put(data, codes.inputs);
  put(data, static_cast<Code>(codes.symbols.size()));
  put(data, static_cast<std::uint32_t>(index.size()));
  put(data, static_cast<std::uint32_t>(rows.size()));
  // Two counts and nine properties. HFST fills in only "weighted", and always writes these.
  for (const std::uint32_t field : {0, 0, int{weighted}, 1, 1, 1, 0, 0, 0, 0, 0}) put(data, field);
  for (const Sym symbol : codes.symbols) data.append(fst.symbols[symbol].c_str()).push_back('\0');
  char* place = grow(data, index.size() * kIndexRowSize + rows.size() * (weighted ? 12 : 8));
  for (const IndexRow& row : index) {
    put(place, row.input);
    put(place, row.target);
  }
  for (const TransitionRow& row : rows) {
    put(place, row.input);
    put(place, row.output);
    put(place, row.input == kNoCode ? row.target : places[row.target]);
    if (weighted) put(place, row.weight);
  }
}

}  // namespace fst::hfst
