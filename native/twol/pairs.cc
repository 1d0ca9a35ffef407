#include "twol/pairs.h"

#include <algorithm>

namespace fst::hfst::twol {
namespace {

constexpr std::size_t kMostDiacritics = 64;

// hfst-twolc mangles these, or takes them for its own.
bool is_unusual(const std::string& symbol) {
  return (symbol != " " && symbol.find_first_of(" \t\r") != std::string::npos) ||
         symbol.find("__HFST_TWOLC") != std::string::npos || symbol == "@#@" || symbol == "@0@" ||
         (symbol.rfind("@_", 0) == 0 && symbol.back() == '@');
}

}  // namespace

PairTable::PairTable(Grammar& grammar, const Limits& limits)
    : grammar_(grammar), work_("steps of work", limits.work / 10) {
  grammar.symbols = {"_", "?", "0", ".#."};
  for (const Set& set : grammar.syntax.sets) sets_[set.name.text] = &set;
  add_pairs(limits);
  by_input_.resize(grammar.symbols.size());
  by_output_.resize(grammar.symbols.size());
  is_met_.resize(grammar.symbols.size());
  for (PairId pair = kUnnamed + 1; pair < grammar.pairs.size(); ++pair) {
    const auto [input, output] = grammar.pairs[pair];
    by_input_[input].push_back(pair);
    by_output_[output].push_back(pair);
    if (bit_of_[input]) grammar.diacritics[__builtin_ctzll(bit_of_[input])] = pair;
  }
}

void PairTable::add_pairs(const Limits& limits) {
  KeyInterner allowed;
  allowed.intern(pack(kEdge, kEdge));
  for (const Term& term : grammar_.syntax.diacritics) {
    const SymbolId symbol = add_symbol(term);
    bit_of_.resize(grammar_.symbols.size());
    if (bit_of_[symbol]) continue;
    if (term.kind != Term::Kind::kSymbol || grammar_.diacritics.size() == kMostDiacritics) {
      grammar_.not_covered = "unusual Diacritics, or more than " + std::to_string(kMostDiacritics);
      continue;
    }
    bit_of_[symbol] = DiacriticSet{1} << grammar_.diacritics.size();
    grammar_.diacritics.push_back(kNone);
    allowed.intern(pack(symbol, symbol));
  }
  for (const auto& [role, pair] : grammar_.mentions) {
    if (!pair.input.is_single() || !pair.output.is_single()) continue;
    const SymbolId input = add_symbol(pair.input), output = add_symbol(pair.output);
    bit_of_.resize(grammar_.symbols.size());
    if (!bit_of_[input] && !bit_of_[output]) {
      allowed.intern(pack(input, output));
    } else if (input != output && output != kZero) {
      grammar_.not_covered = "a diacritic that is paired with another symbol";
    }
    if (allowed.size() > limits.pairs)
      throw Fault{"limit", pair.input.line, "pairs", std::to_string(limits.pairs)};
  }
  bit_of_.resize(grammar_.symbols.size());

  std::vector<std::string> keys;
  for (SymbolId symbol = 0; symbol < grammar_.symbols.size(); ++symbol)
    keys.push_back(sort_key(symbol));
  std::vector<SymbolPair>& pairs = grammar_.pairs;
  pairs = {{kPlaceSymbol, kPlaceSymbol}, {kUnnamedSymbol, kUnnamedSymbol}};
  for (std::uint32_t i = 0; i < allowed.size(); ++i)
    pairs.push_back({high_half(allowed[i]), low_half(allowed[i])});
  std::sort(pairs.begin() + 2, pairs.end(), [&](SymbolPair a, SymbolPair b) {
    return std::tie(keys[a.input], keys[a.output]) < std::tie(keys[b.input], keys[b.output]);
  });
}

std::string PairTable::sort_key(SymbolId symbol) const {
  const std::string& text = grammar_.symbols[symbol];
  if (symbol == kUnnamedSymbol) return "@_TWOLC_IDENTITY_SYMBOL_@";
  if (text == " ") return "__HFST_TWOLC_SPACE";
  return symbol <= kEdge ? "__HFST_TWOLC_" + text : text;
}

SymbolId PairTable::add_symbol(const Term& term) {
  if (term.kind == Term::Kind::kZero || term.kind == Term::Kind::kEdge) return find_symbol(term);
  const auto [entry, is_new] = symbol_ids_.try_emplace(term.text, grammar_.symbols.size());
  if (is_new) grammar_.symbols.push_back(term.text);
  if (is_new && is_unusual(term.text)) grammar_.not_covered = "the symbol \"" + term.text + '"';
  return entry->second;
}

// An unescaped # is in the Alphabet as the symbol #, yet is never found there.
SymbolId PairTable::find_symbol(const Term& term) const {
  if (term.kind == Term::Kind::kZero) return kZero;
  if (term.kind == Term::Kind::kEdge) return kEdge;
  const auto entry = symbol_ids_.find(term.text);
  return term.kind != Term::Kind::kSymbol || entry == symbol_ids_.end() ? kNone : entry->second;
}

std::vector<SymbolId> PairTable::symbols_of(const Term& term) const {
  std::vector<SymbolId> symbols;
  if (term.kind == Term::Kind::kSet) {
    for (const Term& member : sets_.at(term.text)->members) symbols.push_back(find_symbol(member));
  } else {
    symbols.push_back(find_symbol(term));
  }
  symbols.erase(std::remove(symbols.begin(), symbols.end(), kNone), symbols.end());
  return symbols;
}

void PairTable::meet(PairId pair) {
  for (const SymbolId symbol : {grammar_.pairs[pair].input, grammar_.pairs[pair].output}) {
    if (!std::exchange(is_met_[symbol], true)) grammar_.symbols_by_first_use.push_back(symbol);
  }
}

void PairTable::meet_all() {
  if (std::exchange(has_met_all_, true)) return;
  for (PairId pair = kUnnamed; pair < grammar_.pairs.size(); ++pair) {
    if (!bit_of_[grammar_.pairs[pair].input]) meet(pair);
  }
}

void PairTable::take(PairId pair, Selection& selection) {
  work_.spend(1);
  meet(pair);
  selection.pairs.push_back(pair);
  selection.diacritics |= bit_of_[grammar_.pairs[pair].input];
}

const PairTable::Selection& PairTable::select(const Term& input, const Term& output) {
  const auto [entry, is_new] =
      selections_.try_emplace({input.kind, input.text, output.kind, output.text});
  if (is_new) {
    std::vector<PairId>& pairs = (entry->second = find_pairs(input, output)).pairs;
    std::sort(pairs.begin(), pairs.end());
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    pairs.shrink_to_fit();
  }
  return entry->second;
}

PairTable::Selection PairTable::find_pairs(const Term& input, const Term& output) {
  Selection selection;
  const bool any_input = input.kind == Term::Kind::kAny,
             any_output = output.kind == Term::Kind::kAny;
  if (const SymbolId symbol = find_symbol(input); symbol != kNone && bit_of_[symbol]) {
    take(by_input_[symbol].front(), selection);
    if (output.is_same(input)) named_ |= bit_of_[symbol];
  } else if (any_input && any_output) {
    meet_all();
    work_.spend(grammar_.pairs.size());
    for (PairId pair = kUnnamed; pair < grammar_.pairs.size(); ++pair)
      selection.pairs.push_back(pair);
    selection.diacritics = named_;
  } else if (any_input || any_output) {
    const std::vector<SymbolId> symbols = symbols_of(any_input ? output : input);
    work_.spend(symbols.size());
    for (const SymbolId symbol : symbols) {
      if (bit_of_[symbol] & ~named_) continue;
      for (const PairId pair : (any_input ? by_output_ : by_input_)[symbol]) take(pair, selection);
    }
  } else {
    const std::vector<SymbolId> outputs = symbols_of(output);
    for (const SymbolId symbol : symbols_of(input)) {
      work_.spend(1 + outputs.size() * by_input_[symbol].size());
      for (const SymbolId wanted : outputs) {
        for (const PairId pair : by_input_[symbol]) {
          if (grammar_.pairs[pair].output == wanted) take(pair, selection);
        }
      }
    }
  }
  return selection;
}

}  // namespace fst::hfst::twol
