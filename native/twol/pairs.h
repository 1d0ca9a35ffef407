// The pairs that a rule file allows, and which of them `Vowel:0` and the like stand for.
#pragma once

#include <map>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "twol/grammar.h"

namespace fst::hfst::twol {

// Fills in a grammar's symbols, pairs and diacritics.
class PairTable {
 public:
  struct Selection {
    std::vector<PairId> pairs;
    DiacriticSet diacritics = 0;
  };

  // Any pair that is spelt out in the grammar's mentions is allowed, wherever it stands.
  PairTable(Grammar& grammar, const Limits& limits);

  const Selection& select(const Term& input, const Term& output);
  // The name by which hfst-twolc sorts a symbol.
  std::string sort_key(SymbolId symbol) const;

  // HFST numbers symbols as it meets them, and that decides the order in which lt-proc lists a
  // word's forms. `select` meets those of its pairs; this meets all the rest.
  void meet_all();

 private:
  SymbolId add_symbol(const Term& term);
  SymbolId find_symbol(const Term& term) const;
  std::vector<SymbolId> symbols_of(const Term& term) const;
  void add_pairs(const Limits& limits);
  void meet(PairId pair);
  void take(PairId pair, Selection& selection);
  Selection find_pairs(const Term& input, const Term& output);

  Grammar& grammar_;
  std::unordered_map<std::string, SymbolId> symbol_ids_;
  std::map<std::string, const Set*> sets_;
  std::vector<std::vector<PairId>> by_input_, by_output_;
  std::vector<DiacriticSet> bit_of_;  // For each symbol.
  std::vector<std::uint8_t> is_met_;
  std::map<std::tuple<Term::Kind, std::string, Term::Kind, std::string>, Selection> selections_;
  // hfst-twolc counts a diacritic among the pairs from when a rule first names it.
  DiacriticSet named_ = 0;
  bool has_met_all_ = false;
  Allowance work_;
};

}  // namespace fst::hfst::twol
