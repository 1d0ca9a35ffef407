// A file of two-level rules as it is written, and its parser.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "automata/interner.h"
#include "twol/limits.h"
#include "twol/tokens.h"

namespace fst::hfst::twol {

// One side of a pair.
struct Term {
  // kHash is an unescaped #: the symbol # and, in a context, the word's edge too.
  enum class Kind { kSymbol, kZero, kEdge, kHash, kAny, kSet, kDefinition };

  Kind kind = Kind::kAny;
  std::string text = "?";  // Without escapes.
  Line line = 0;

  bool is_single() const { return kind <= Kind::kHash; }
  bool is_same(const Term& other) const { return kind == other.kind && text == other.text; }
};

struct WrittenPair {
  Term input, output;
  bool is_bare = false;  // Written as `a` for a:a.
};

enum class Op : std::uint8_t {
  kPair,
  kEmptyString,
  kNothing,
  // With one operand.
  kRepeat,
  kComplement,
  kOtherPair,
  kContains,
  kContainsOnce,
  // With two.
  kConcatenate,
  kUnion,
  kIntersect,
  kSubtract,
  kIgnore,
  kContext,
};

inline int operand_count(Op op) { return op < Op::kRepeat ? 0 : op < Op::kConcatenate ? 1 : 2; }

constexpr std::uint32_t kUnbounded = kNone;

struct Step {
  Op op;
  WrittenPair pair{};                  // Of kPair.
  std::uint32_t fewest = 0, most = 0;  // Of kRepeat.
};

// In postfix order, so that nothing that reads it needs recursion.
using Expression = std::vector<Step>;

struct Set {
  Term name;
  std::vector<Term> members;  // With the members of sets in place of their names.
};

struct Definition {
  Term name;
  Expression expression;
};

struct Variable {
  Term name;
  std::vector<Term> values;
};

// The part of a `where` between two `and`s.
struct VariableBlock {
  enum class Matching { kFreely, kMatched, kMixed };

  Matching matching = Matching::kFreely;
  std::vector<Variable> variables;
};

struct Arrow {
  bool restricts = false;  // =>
  bool coerces = false;    // <=
  bool forbids = false;    // /<=
};

struct WrittenRule {
  std::string name;
  Line line = 0;
  // The centre is either alternative pairs, or an expression in <[ ]>.
  std::vector<WrittenPair> centre_pairs;
  Expression centre;
  Arrow arrow;
  Expression contexts;  // All of them, less those after `except`.
  std::vector<VariableBlock> blocks;
};

struct Syntax {
  std::vector<WrittenPair> alphabet;
  std::vector<Term> diacritics;
  std::vector<Set> sets;
  std::vector<Definition> definitions;
  std::vector<WrittenRule> rules;
};

// Throws the first Fault, and leaves in `syntax` what came before it.
void parse(std::string_view text, const Limits& limits, Syntax& syntax);

}  // namespace fst::hfst::twol
