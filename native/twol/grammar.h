// Two-level rules with their names resolved and their variables filled in.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "twol/language.h"
#include "twol/syntax.h"

namespace fst::hfst::twol {

using SymbolId = std::uint32_t;
using NodeId = std::uint32_t;
// A bit for each of the file's Diacritics.
using DiacriticSet = std::uint64_t;

// The symbols that have no spelling. The first two make up the pairs kPlace and kUnnamed.
constexpr SymbolId kPlaceSymbol = 0, kUnnamedSymbol = 1, kZero = 2, kEdge = 3;

struct SymbolPair {
  SymbolId input, output;
};

// One operation. Equal nodes are shared, and a node comes after its operands.
struct Node {
  Op op;
  // Operands; but kPair has a number in `pair_sets`, and kRepeat its bounds in the last two.
  std::uint32_t first, second, third;
  // A rule sees only the diacritics that it names, and skips the others.
  DiacriticSet diacritics;
  Line line;
};

struct Rule {
  std::uint32_t group;
  Line line;
  Arrow arrow;
  NodeId centre, contexts;
  PairId centre_pair;  // kNone for a centre in <[ ]>.
};

// The rules of one name make one transducer.
struct Group {
  std::string name;
  std::string sort_key;  // Gives the order of hfst-twolc's output.
};

// A pair as it stands in the file, with values in place of variables.
struct Mention {
  enum class Role { kAlphabet, kCentre, kContext };

  Role role;
  WrittenPair pair;
};

struct Grammar {
  Syntax syntax;
  std::vector<Mention> mentions;  // Each once.
  std::vector<Fault> errors, warnings;
  // What only hfst-twolc can compile, if anything, as a phrase for the notice.
  std::string not_covered;

  std::vector<std::string> symbols;
  std::vector<SymbolId> symbols_by_first_use;
  std::vector<SymbolPair> pairs;
  std::vector<PairId> diacritics;  // In the order of their bits.
  SequenceInterner<PairId> pair_sets;
  std::vector<Node> nodes;
  std::vector<Rule> rules;
  std::vector<Group> groups;
  // Whether one centre has two pairs with the same lexical symbol.
  bool has_rival_centres = false;
};

// Throws nothing: what is wrong is in `errors`.
Grammar read_grammar(std::string_view text, const Limits& limits = {});

}  // namespace fst::hfst::twol
