// All the symbols of an expression are numbered before it is compiled. So its parts need no
// harmonising, and have no tables of their own.
#include "lexc/regex.h"

#include "hfst/algebra.h"
#include "hfst/file.h"
#include "hfst/minimal.h"
#include "hfst/operations.h"
#include "lexc/regex_tokens.h"
#include "lexc/symbols.h"

namespace fst::hfst::lexc {
namespace {

Fst path_of(const std::vector<Sym>& symbols) {
  Fst fst;
  for (const Sym symbol : symbols) {
    fst.arcs.push_back({symbol, symbol, 0, fst.size() + 1});
    fst.close_state(kNotFinal);
  }
  fst.close_state(0);
  return fst;
}

// Copies `fst` into `builder` between two of its states.
void splice(FstBuilder& builder, State from, const Fst& fst, State to) {
  const State offset = builder.add_states(fst.size());
  builder.add_epsilon(from, offset);
  for (State state = 0; state < fst.size(); ++state) {
    for (const Transition& arc : fst.arcs_of(state))
      builder.add_arc(offset + state, {arc.input, arc.output, arc.weight, offset + arc.target});
    if (fst.is_final(state)) builder.add_epsilon(offset + state, to, fst.final_weights[state]);
  }
}

// `most` is -1 if there is no bound.
Fst repeat(const Fst& fst, long least, long most) {
  FstBuilder builder;
  State state = 0;
  for (long count = 0; count < std::max(least, most); ++count) {
    if (count >= least) builder.set_final(state);
    const State next = builder.add_state();
    splice(builder, std::exchange(state, next), fst, next);
  }
  builder.set_final(state);
  if (most < 0) splice(builder, state, fst, state);
  return builder.build({});
}

Fst ignoring(const Fst& fst, const Fst& ignored) {
  FstBuilder builder;
  builder.add_states(fst.size() - 1);
  for (State state = 0; state < fst.size(); ++state) {
    for (const Transition& arc : fst.arcs_of(state)) builder.add_arc(state, arc);
    builder.set_final(state, fst.final_weights[state]);
    splice(builder, state, ignored, state);
  }
  return builder.build({});
}

Fst reverse(const Fst& fst) {
  FstBuilder builder;
  builder.add_states(fst.size());
  builder.set_final(1);
  for (State state = 0; state < fst.size(); ++state) {
    for (const Transition& arc : fst.arcs_of(state))
      builder.add_arc(arc.target + 1, {arc.input, arc.output, arc.weight, state + 1});
    if (fst.is_final(state)) builder.add_epsilon(0, state + 1, fst.final_weights[state]);
  }
  return builder.build({});
}

bool is_acceptor(const Fst& fst) {
  return std::all_of(fst.arcs.begin(), fst.arcs.end(), [](const Transition& arc) {
    return arc.input == arc.output && arc.input != kUnknown;
  });
}

// Walks two transducers in step. `join(left arc, right arc, add)` gives the pairs of two arcs. With
// `pads`, either may also wait in a final state, as if on an arc of epsilons, for the other to end.
template <class Join>
Fst in_step(const Fst& left, const Fst& right, bool pads, Join join) {
  Fst result;
  KeyInterner states;
  states.intern(0);
  const auto moves = [&](const Fst& fst, State state) {
    if (state == kNone) return std::vector<Transition>{{kEpsilon, kEpsilon, 0, kNone}};
    std::vector<Transition> arcs(fst.arcs_of(state).begin(), fst.arcs_of(state).end());
    if (pads && fst.is_final(state))
      arcs.push_back({kEpsilon, kEpsilon, fst.final_weights[state], kNone});
    return arcs;
  };
  const auto final_weight = [](const Fst& fst, State state) {
    return state == kNone ? 0 : fst.final_weights[state];
  };
  std::size_t work = 0;
  for (State state = 0; state < states.size(); ++state) {
    const State first = high_half(states[state]), second = low_half(states[state]);
    const std::vector<Transition> others = moves(right, second);
    for (const Transition& a : moves(left, first)) {
      if ((work += others.size() + 1) > kMaxExpressionWork / 4)
        throw TooLarge("steps", kMaxExpressionWork);
      for (const Transition& b : others) {
        if (a.target == kNone && b.target == kNone) continue;
        join(a, b, [&](Sym input, Sym output) {
          result.arcs.push_back(
              {input, output, a.weight + b.weight, states.intern(pack(a.target, b.target))});
        });
      }
    }
    result.close_state(final_weight(left, first) + final_weight(right, second));
  }
  return result;
}

class Parser {
 public:
  Parser(std::string_view text, const Definitions& definitions)
      : tokens_(regex_tokens(text)), definitions_(definitions) {
    for (const RegexToken& token : tokens_) {
      if (token.kind == RegexToken::kString) letters(token.text);
      if (token.kind != RegexToken::kSymbol) continue;
      if (const auto found = definitions.find(token.text); found != definitions.end()) {
        spend(found->second.symbols.size());
        for (const std::string& name : found->second.symbols.names()) symbols_.add(name);
      } else {
        if (is_reserved(token.text)) throw NotCovered("the symbol " + token.text);
        symbols_.add(token.text);
      }
    }
    has_flags_ = std::any_of(symbols_.names().begin(), symbols_.names().end(), is_flag);
  }

  Fst parse() && {
    Fst fst = minimal(relation());
    if (next().kind != RegexToken::kEnd) unexpected();
    fst.symbols = std::move(symbols_);
    return fst;
  }

 private:
  // Counts a level of nesting while it lives.
  struct Nested {
    explicit Nested(std::size_t& depth) : depth(depth) {
      if (++depth > kMaxNesting) throw TooLarge("levels of nesting", kMaxNesting);
    }
    ~Nested() { --depth; }
    std::size_t& depth;
  };

  const RegexToken& next() const { return tokens_[at_]; }
  bool is_next(std::string_view name) const {
    return next().kind == RegexToken::kOperator && next().text == name;
  }
  bool take(std::string_view name) { return is_next(name) && ++at_; }
  [[noreturn]] void unexpected() const {
    throw Error(next().kind == RegexToken::kEnd ? "it ends too soon"
                                                : "\"" + next().text + "\" cannot stand here");
  }

  void spend(std::size_t size) {
    if ((spent_ += size) > kMaxExpressionSize)
      throw TooLarge("states and arcs in one expression", kMaxExpressionSize);
  }
  Fst counted(Fst fst, std::size_t times = 1) {
    spend((fst.size() + fst.arcs.size()) * times);
    return fst;
  }
  Fst minimal(const Fst& fst) { return counted(minimise(fst, kMaxExpressionWork)); }
  // Only where weights cannot be determinised does an empty arc outlast minimising.
  Fst without_epsilons(const Fst& fst) {
    Fst result = minimal(fst);
    for (const Transition& arc : result.arcs) {
      if (arc.input == kEpsilon && arc.output == kEpsilon)
        throw NotCovered("loops of unlike weights");
    }
    return result;
  }

  // Where hfst-lexc composes, as it does to cross too, ? matches flag diacritics. Elsewhere not.
  void refuse_flags_meeting_any(const Fst& first, const Fst& second) const {
    if (has_flags_ && (has_any_symbol(first) || has_any_symbol(second)))
      throw NotCovered("a flag diacritic together with ? in a pair or a composition");
  }
  void refuse_flags_under(const char* name) const {
    if (has_flags_) throw NotCovered(std::string("a flag diacritic together with ") + name);
  }

  std::vector<Sym> letters(std::string_view text) {
    std::vector<Sym> spelled;
    while (!text.empty()) {
      const std::string_view start = text;
      take_utf8(text);
      spelled.push_back(symbols_.add(start.substr(0, start.size() - text.size())));
    }
    return spelled;
  }

  Fst any_symbol() { return with_all_symbols(path_of({kIdentity})); }
  Fst anything() { return repeat(any_symbol(), 0, -1); }
  Fst with_all_symbols(Fst fst) {
    spend(symbols_.size());
    for (const Transition& arc : fst.arcs) {
      const std::size_t added = symbols_.size() - fst.symbols.size();
      if (arc.input == kUnknown && arc.output == kUnknown) spend(added * added);
    }
    fst = harmonised(std::move(fst), symbols_);
    fst.symbols = {};
    return counted(std::move(fst));
  }
  Fst minus(const Fst& first, const Fst& second) {
    return counted(subtract(first, second, kMaxExpressionWork / 4));
  }
  Fst composed(const Fst& first, const Fst& second) {
    refuse_flags_meeting_any(first, second);
    return minimal(counted(compose(first, second, kMaxExpressionWork / 4)));
  }

  Fst cross(const Fst& upper, const Fst& lower) {
    if (!is_acceptor(upper) || !is_acceptor(lower))
      throw Error("one side of a pair holds pairs itself");
    refuse_flags_meeting_any(upper, lower);
    return counted(in_step(
        without_epsilons(upper), without_epsilons(lower), true, [](auto& a, auto& b, auto add) {
          if (a.input == kIdentity && b.input == kIdentity) add(kIdentity, kIdentity);
          add(a.input == kIdentity ? kUnknown : a.input, b.input == kIdentity ? kUnknown : b.input);
        }));
  }
  Fst common(const Fst& first, const Fst& second) {
    return counted(in_step(without_epsilons(first), without_epsilons(second), false,
                           [](auto& a, auto& b, auto add) {
                             if (a.input == b.input && a.output == b.output) add(a.input, a.output);
                           }));
  }
  // All of `first`, and of `second` what `first` has no input for.
  Fst preferring(const Fst& first, const Fst& second) {
    refuse_flags_under(".P. or .p.");
    return counted(unite({first, composed(minus(anything(), project(first, false)), second)}));
  }

  // The grammar, from the loosest operators to the tightest.

  Fst relation() {
    Fst fst = alternatives();
    for (;;) {
      if (take(".o.")) {
        fst = composed(minimal(fst), minimal(alternatives()));
      } else if (take(".x.")) {
        fst = cross(fst, alternatives());
      } else {
        return fst;
      }
    }
  }

  Fst alternatives() {
    std::vector<Fst> parts{sequence()};
    for (;;) {
      while (take("|")) parts.push_back(sequence());
      Fst fst = parts.size() == 1 ? std::move(parts[0]) : counted(unite(parts));
      if (take("&")) {
        parts = {common(fst, sequence())};
      } else if (take("-")) {
        parts = {minus(fst, sequence())};
      } else if (take(".P.")) {
        parts = {preferring(fst, sequence())};
      } else if (take(".p.")) {
        parts = {invert(preferring(invert(fst), invert(sequence())))};
      } else {
        return fst;
      }
    }
  }

  Fst sequence() {
    std::vector<Fst> parts;
    const auto continues = [&] {
      if (next().kind == RegexToken::kSymbol || next().kind == RegexToken::kString) return true;
      return next().kind == RegexToken::kOperator && next().text.find_first_of("0?[(~$\\") == 0;
    };
    do {
      parts.push_back(prefixed());
      while (take("/"))
        parts.back() = ignoring(parts.back(), counted(prefixed(), parts.back().size()));
    } while (continues());
    return parts.size() == 1 ? std::move(parts[0]) : counted(concatenate(parts));
  }

  Fst prefixed() {
    const Nested nested(depth_);
    if (take("~")) {
      const Fst fst = prefixed();
      if (!is_acceptor(fst)) throw Error("~ cannot apply to pairs");
      return minus(anything(), fst);
    }
    if (!take("$")) return suffixed();
    if (next().kind == RegexToken::kWeight) throw NotCovered("the operator $ with a weight");
    refuse_flags_under("$");
    return minimal(concatenate({anything(), prefixed(), anything()}));
  }

  Fst suffixed() {
    Fst fst = term();
    for (;;) {
      if (take("*")) {
        fst = repeat(counted(fst), 0, -1);
      } else if (take("+")) {
        fst = repeat(counted(fst, 2), 1, -1);
      } else if (next().kind == RegexToken::kRepeat) {
        const RegexToken& range = tokens_[at_++];
        fst = repeat(counted(fst, std::max(range.least, range.most) + 1), range.least, range.most);
      } else if (take(".r")) {
        fst = counted(reverse(fst));
      } else if (take(".i")) {
        fst = counted(invert(fst));
      } else if (take(".u") || take(".l")) {
        fst = counted(project(fst, tokens_[at_ - 1].text == ".l"));
      } else {
        return fst;
      }
    }
  }

  Fst term() {
    if (take("\\")) {
      const Nested nested(depth_);
      return minus(any_symbol(), term());
    }
    if (take("(")) return repeat(group(")"), 0, 1);
    const bool is_string = next().kind == RegexToken::kString;
    Fst fst = side();
    if (take(":")) {
      // HFST swaps the sides of this one form.
      if (is_string && is_next("[")) throw NotCovered("a pair of the form {…}:[…]");
      fst = cross(fst, side());
    }
    if (next().kind == RegexToken::kWeight) {
      for (float& weight : fst.final_weights) weight += next().weight;
      ++at_;
    }
    return fst;
  }

  Fst group(std::string_view closer) {
    Fst fst = minimal(relation());
    if (next().kind == RegexToken::kEnd)
      throw Error("a \"" + std::string(closer) + "\" is missing");
    if (!take(closer)) unexpected();
    return fst;
  }

  Fst side() {
    if (take("[")) return group("]");
    if (take("0")) return path_of({});
    if (take("?")) return any_symbol();
    if (next().kind == RegexToken::kString) return counted(path_of(letters(tokens_[at_++].text)));
    if (next().kind != RegexToken::kSymbol) unexpected();
    const std::string& name = tokens_[at_++].text;
    if (const auto found = definitions_.find(name); found != definitions_.end())
      return with_all_symbols(found->second);
    return counted(path_of({symbols_.add(name)}));
  }

  const std::vector<RegexToken> tokens_;
  const Definitions& definitions_;
  Symbols symbols_;
  bool has_flags_ = false;
  std::size_t at_ = 0, depth_ = 0, spent_ = 0;
};

}  // namespace

Fst compile_expression(std::string_view text, const Definitions& definitions) {
  return Parser(text, definitions).parse();
}

}  // namespace fst::hfst::lexc
