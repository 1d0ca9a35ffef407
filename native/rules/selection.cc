// Each rule is minimised by itself. It ends in a tag of its own, so no two rules can share a state
// but the last, and the subset construction over all of them is minimal as it stands.
#include "rules/selection.h"

#include <climits>
#include <cstdlib>
#include <cstring>

#include "automata/determinise.h"
#include "automata/minimise.h"
#include "formats/binary_writer.h"
#include "rules/source.h"

namespace fst::rules {
namespace {

// The first tags of every file, and then its first labels.
constexpr const char* kOwnTags[] = {"select",    "remove",    "skip", "ANY_TAG", "ANY_CHAR",
                                    "ANY_UPPER", "ANY_LOWER", "$",    "$$"};
enum : Symbol { kStart = -9, kWordEnd, kLower, kUpper, kLetter, kTag, kSkip, kRemove, kSelect };
enum : Label { kEndsWord = 1, kStartsText, kSelects, kRemoves, kSkips };

constexpr unsigned kMaxDepth = 500;
constexpr std::size_t kStepsPerArc = 8;

std::string quoted(std::string_view text) { return '"' + std::string(text) + '"'; }

// How often a symbol stands.
enum class Times { kOnce, kOneOrMore, kAny };

// A line of states that grows at its end.
struct Path {
  Builder& builder;
  State end;
  Label loop = 0;  // The label of the end's arc to itself.

  void add(Label label, Times times = Times::kOnce) {
    // As in lrx-comp, a loop takes in what follows it if that has the same label.
    if (label == loop && times != Times::kAny) return;
    const State next = builder.add_state();
    builder.add_arc(std::exchange(end, next), times == Times::kAny ? 0 : label, next);
    loop = times == Times::kOnce ? 0 : label;
    if (loop) builder.add_arc(end, label, end);
  }
};

// The lemma and tags of a <match>, <select> or <remove>. The last two also spell a name for it.
struct Word {
  Path& path;
  Path* spelling = nullptr;
  std::string name = {};
};

struct Fragment {
  Automaton automaton;
  State end;
};

struct Call {
  const Element* macro = nullptr;
  std::vector<std::string_view> texts;
  std::vector<const Element*> nodes;
};

struct CompiledRule {
  State first;  // In the union of all rules.
  std::size_t line;
  double weight;
};

// lrx-comp reads the number at the start, so a typo such as "1.o" or "0,5" passes.
double weight_of(std::string_view text) {
  if (text.empty()) return 1;
  const std::string number(text.substr(0, text.find_first_not_of("0123456789.eE+- ")));
  char* end = nullptr;
  const double weight = std::strtod(number.c_str(), &end);
  const std::string_view rest = text.substr(end - number.c_str());
  const bool is_plain = std::none_of(rest.begin(), rest.end(),
                                     [](char c) { return c & 0x80 || std::strchr("eE+-", c); });
  if (rest.size() == text.size() || !is_plain || !std::isfinite(weight))
    throw NotCovered("weight=" + quoted(text));
  return weight <= -INT_MAX ? 1 : weight;
}

std::size_t count_in(const Element& element, std::string_view attribute, std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  if (first == text.npos) {
    throw Error("<" + std::string(element.name) + "> needs a number in " + std::string(attribute),
                "write it as in " + std::string(attribute) + "=\"1\"", element.line);
  }
  const std::string digits(text.substr(first, text.find_last_not_of(' ') + 1 - first));
  if (digits.size() > 9 || digits.find_first_not_of("0123456789") != digits.npos)
    throw NotCovered(std::string(attribute) + '=' + quoted(text));
  return std::strtoul(digits.c_str(), nullptr, 10);
}

[[noreturn]] void misplaced(const Element& child, std::string_view parent) {
  throw Error("<" + std::string(child.name) + "> cannot stand inside <" + std::string(parent) + ">",
              "move it, or fix its name", child.line);
}

class SelectionCompiler {
 public:
  explicit SelectionCompiler(std::size_t limit) : limit_(limit) {
    for (const char* tag : kOwnTags) alphabet_.tag(tag);
    for (const Symbol edge : {kWordEnd, kStart}) alphabet_.label(edge, edge);
    for (const Symbol action : {kSelect, kRemove, kSkip}) alphabet_.label(0, action);
    all_.set_final(all_.add_state());
  }

  std::string compile(const Element& root) {
    try {
      declaration(root, "lrx");
    } catch (const TooLarge&) {
      throw Error("this rule or sequence grows too large to compile",
                  "lower upto in its <repeat>s, or use fewer repeats, sequences and macros inside "
                  "each other; or declare compiler=\"apertium\"",
                  line_);
    }
    BinaryWriter out;
    out.symbols(alphabet_);
    out.number(choices_.size());
    for (const auto& [name, automaton] : choices_) {
      out.text(name);
      out.section(automaton);
    }
    out.text("main");
    out.section(united());
    for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
      std::uint64_t bits;
      std::memcpy(&bits, &rules_[rule].weight, sizeof bits);
      for (const std::uint64_t field : {std::uint64_t{rule + 1}, bits}) {
        for (int byte = 0; byte < 8; ++byte) out.data += static_cast<char>(field >> 8 * byte);
      }
    }
    return std::move(out.data);
  }

 private:
  static constexpr State kAccept = 1;

  Automaton united() {
    Automaton rules = all_.build();
    all_ = {};
    // With several rules, lrx-comp keeps its first state apart from one that a loop leads back to.
    rules.is_final[0] = rules_.size() > 1;
    try {
      Automaton result = determinise(rules, kStepsPerArc * limit_);
      result.is_final[0] = false;
      return result;
    } catch (const TooManySubsets& failure) {
      const CompiledRule* blamed = &rules_[0];
      for (const CompiledRule& rule : rules_) {
        if (rule.first <= failure.busiest) blamed = &rule;
      }
      throw Error("this rule and others that match the same words grow too large to compile",
                  "lower upto in their <repeat>s, or make the rules shorter; or declare "
                  "compiler=\"apertium\"",
                  blamed->line);
    }
  }

  void spend(std::size_t arcs) {
    if ((spent_ += arcs) > limit_) throw TooLarge("arcs", limit_);
  }

  void descend(const Element& element) {
    spend(1);
    if (++depth_ > kMaxDepth) {
      throw Error("a macro or a <param> here leads back to itself", "remove one of the calls",
                  element.line);
    }
  }

  // An attribute, or the macro's parameter that its p-form names, as in plemma="1".
  std::string_view value(const Element& element, std::string_view name,
                         std::string_view otherwise = "") const {
    for (const auto& [key, number] : element.attributes) {
      if (key.size() != name.size() + 1 || key[0] != 'p' || key.substr(1) != name) continue;
      if (number.empty()) break;
      if (!element.get(name).empty()) {
        throw Error(std::string(name) + " and " + std::string(key) + " are both given",
                    "remove one of them", element.line);
      }
      return call_.texts[parameter(element, key, call_.texts.size())];
    }
    return element.get(name, otherwise);
  }

  std::size_t parameter(const Element& element, std::string_view key, std::size_t count) const {
    const std::size_t number = count_in(element, key, element.get(key));
    if (number >= 1 && number <= count) return number - 1;
    const std::string use = std::string(key) + '=' + quoted(element.get(key));
    if (!call_.macro) {
      throw Error(use + " names a parameter, but this is not in a macro",
                  "write the value itself, or move the rule into a <def-macro>", element.line);
    }
    throw Error(use + " is not a parameter of macro " + quoted(call_.macro->get("n")) +
                    ", which takes " + std::to_string(count),
                "count them from 1; npar is for texts, and nodes is for <param>s", element.line);
  }

  template <class Value>
  const Value& defined(const Table<Value>& table, const Element& use, const char* noun) const {
    const auto found = table.find(value(use, "n"));
    if (found != table.end()) return found->second;
    throw Error(noun + (' ' + quoted(value(use, "n"))) + " is not defined above this line",
                "put its <def-" + std::string(use.name) + "> first, or fix the name", use.line);
  }

  void declaration(const Element& element, std::string_view parent) {
    descend(element);
    if (!call_.macro) line_ = element.line;
    const std::string_view name = element.name;
    if (name == "rule") {
      rule(element);
    } else if (name == "macro") {
      call(element);
    } else if (name == "def-seq") {
      const std::string sequence_name(value(element, "n"));
      Fragment body = fragment(element);
      sequences_[sequence_name] = std::move(body);
    } else if (name == "def-set") {
      define_set(element);
    } else if (name == "def-macro") {
      const std::string_view macro = value(element, "n");
      if (macro.empty()) throw Error("this macro has no name", "add n=\"…\"", element.line);
      if (!macros_.emplace(macro, &element).second)
        throw Error("macro " + quoted(macro) + " is defined twice", "rename one", element.line);
    } else if (name == "lrx" || name == "rules" || name == "def-seqs" || name == "def-macros") {
      star_may_be_empty_ |= name[0] != 'd' && element.get("glob") == "star";
      for (const Element& child : element.children) declaration(child, name);
    } else {
      misplaced(element, parent);
    }
    --depth_;
  }

  void call(const Element& element) {
    Call next{defined(macros_, element, "macro"), {}, {}};
    for (const Element& child : element.children) {
      if (child.name != "with-param") misplaced(child, "macro");
      const std::string_view text = value(child, "v");
      text.empty() ? next.nodes.push_back(&child) : next.texts.push_back(text);
    }
    const auto check = [&](const char* attribute, std::size_t given, const char* sort) {
      const std::size_t wanted = count_in(*next.macro, attribute, next.macro->get(attribute, "0"));
      if (wanted == given) return;
      throw Error("macro " + quoted(next.macro->get("n")) + " has " + attribute + '=' +
                      quoted(std::to_string(wanted)) + ", but is given " + std::to_string(given),
                  std::string("add or remove a <with-param> ") + sort, element.line);
    };
    check("npar", next.texts.size(), "that has text in v");
    check("nodes", next.nodes.size(), "that has no v");
    spend(element.children.size());
    std::swap(call_, next);
    for (const Element& child : call_.macro->children) declaration(child, "def-macro");
    std::swap(call_, next);
  }

  void define_set(const Element& element) {
    Builder lemmas;
    const State end = lemmas.add_state();
    for (const Element& lemma : element.children) {
      if (lemma.name != "lemma") continue;
      Path path{lemmas, 0};
      Word word{path};
      letters(word, lemma.text);
      lemmas.add_arc(path.end, 0, end);
    }
    spend(element.children.size());
    sets_[std::string(value(element, "n"))] = {{lemmas.build(), end}, value(element, "tags", "*")};
  }

  void rule(const Element& element) {
    const double weight = weight_of(value(element, "weight"));
    Builder builder;
    Path path{builder, sequence(element, builder, 0)};
    path.add(kEndsWord);
    path.add(alphabet_.label(0, alphabet_.tag(std::to_string(rules_.size() + 1))));
    builder.set_final(path.end);
    const Automaton minimal = minimise(builder.build(), kStepsPerArc * limit_);

    spend(minimal.arcs.size());
    const State first = all_.add_states(minimal.size());
    rules_.push_back({first, line_, weight});
    all_.add_arc(0, 0, first);
    for (State state = 0; state < minimal.size(); ++state) {
      for (const auto [label, target] : minimal.arcs_of(state))
        all_.add_arc(first + state, label, minimal.is_final[target] ? kAccept : first + target);
    }
  }

  Fragment fragment(const Element& parent) {
    Builder builder;
    const State end = sequence(parent, builder, 0);
    return {builder.build(), end};
  }

  // This and the next three add to `builder` after the state `at`, and return their last state.
  State append(const Fragment& piece, Builder& builder, State at) {
    spend(piece.automaton.arcs.size() + 1);
    const State first = builder.add_states(piece.automaton.size());
    builder.add_arc(at, 0, first);
    for (State state = 0; state < piece.automaton.size(); ++state) {
      for (const auto [label, target] : piece.automaton.arcs_of(state))
        builder.add_arc(first + state, label, first + target);
    }
    return first + piece.end;
  }

  State sequence(const Element& parent, Builder& builder, State at) {
    for (const Element& child : parent.children) at = item(child, parent, builder, at);
    return at;
  }

  State item(const Element& element, const Element& parent, Builder& builder, State at) {
    descend(element);
    Path path{builder, at};
    const std::string_view name = element.name;
    if (name == "match") {
      match(element, path);
    } else if (name == "or") {
      if (!element.children.empty()) path.end = builder.add_state();
      for (const Element& child : element.children) {
        // A loop at the start of a branch is in a state of its own, so branches can share `at`.
        builder.add_arc(item(child, element, builder, at), 0, path.end);
      }
    } else if (name == "repeat") {
      path.end = repeat(element, builder, at);
    } else if (name == "seq") {
      path.end = append(defined(sequences_, element, "sequence"), builder, at);
    } else if (name == "set") {
      const auto& [lemmas, usual_tags] = defined(sets_, element, "set");
      if (lemmas.automaton.arcs.empty())
        throw Error("this set is empty", "add a <lemma> to its <def-set>", element.line);
      path.end = append(lemmas, builder, at);
      Word word{path};
      tags(word, value(element, "tags", usual_tags));
      path.add(kEndsWord);
      path.add(kSkips);
    } else if (parent.name == "or") {
      // lrx-comp takes anything else in an <or>, even <begin> and <param>, for an empty branch.
    } else if (name == "begin") {
      path.add(kStartsText);
    } else if (name == "param") {
      path.end = sequence(*call_.nodes[parameter(element, "n", call_.nodes.size())], builder, at);
    } else {
      misplaced(element, parent.name);
    }
    --depth_;
    return path.end;
  }

  State repeat(const Element& element, Builder& builder, State at) {
    const std::size_t least = count_in(element, "from", value(element, "from"));
    const std::size_t most = count_in(element, "upto", value(element, "upto"));
    if (least > most) {
      throw Error("from is larger than upto", "write it as in <repeat from=\"0\" upto=\"3\">",
                  element.line);
    }
    const Fragment body = fragment(element);
    const State end = builder.add_state();
    for (std::size_t done = 0;; ++done) {
      if (done >= least) builder.add_arc(at, 0, end);
      if (done == most) return end;
      at = append(body, builder, at);
    }
  }

  void match(const Element& element, Path& path) {
    Word matched{path};
    describe(matched, element);
    path.add(kEndsWord);
    if (element.children.empty()) path.add(kSkips);
    for (const Element& child : element.children) {
      if (child.name != "select" && child.name != "remove") misplaced(child, "match");
      path.add(child.name == "select" ? kSelects : kRemoves);
      Builder builder;
      Path translation{builder, 0};
      Word chosen{translation, &path, '<' + std::string(child.name) + '>'};
      describe(chosen, child);
      builder.set_final(translation.end);
      choices_[chosen.name] = builder.build();
    }
  }

  // Labels are numbered as they are first used, so the order of the calls below fixes the bytes.
  void describe(Word& word, const Element& element) {
    const std::string_view lemma = value(element, "lemma", "*"), suffix = value(element, "suffix"),
                           part = value(element, "contains"), cases = value(element, "case");
    if ((lemma != "*") + !suffix.empty() + !part.empty() + !cases.empty() > 1) {
      throw Error("only one of lemma, suffix, contains and case can be given",
                  "remove the others from this element", element.line);
    }
    spend(1 + cases.size());
    if (!cases.empty()) {
      for (const char c : cases) {
        if (c & 0x80) throw NotCovered("case=" + quoted(cases));
        symbol(word, c >= 'A' && c <= 'Z' ? kUpper : kLower, Times::kOneOrMore);
      }
    } else if (!suffix.empty() || !part.empty()) {
      word.path.add(alphabet_.label(kLetter, 0), Times::kAny);
      letters(word, part.empty() ? suffix : part, kLetter);
      if (!part.empty()) symbol(word, kLetter, Times::kAny);
    } else if (lemma == "*") {
      symbol(word, kLetter, Times::kOneOrMore);
    } else {
      letters(word, lemma);
    }
    tags(word, value(element, "tags", "*"));
  }

  void tags(Word& word, std::string_view text) {
    spend(text.size());
    while (!text.empty()) {
      const std::string_view tag = text.substr(0, text.find('.'));
      text.remove_prefix(std::min(tag.size() + 1, text.size()));
      if (tag == "*" || tag == "+") {
        symbol(word, kTag, tag == "*" && star_may_be_empty_ ? Times::kAny : Times::kOneOrMore);
      } else if (!tag.empty()) {
        symbol(word, tag == "?" ? kTag : alphabet_.tag(std::string(tag)), Times::kOnce);
      }
    }
  }

  void letters(Word& word, std::string_view text, Symbol spelt_before = 0) {
    spend(text.size());
    const std::u16string units = to_utf16(text);
    for (const char16_t unit : units) word.path.add(alphabet_.label(unit, 0));
    if (!word.spelling) return;
    if (spelt_before) spell(word, spelt_before);
    for (const char16_t unit : units) word.spelling->add(alphabet_.label(0, unit));
    word.name += text;
  }

  void symbol(Word& word, Symbol tag, Times times) {
    word.path.add(alphabet_.label(tag, 0), times);
    if (word.spelling) spell(word, tag);
  }

  void spell(Word& word, Symbol tag) {
    word.spelling->add(alphabet_.label(0, tag));
    alphabet_.spell(tag, word.name);
  }

  Alphabet alphabet_;
  Builder all_;
  std::vector<CompiledRule> rules_;
  Table<Automaton> choices_;
  Table<Fragment> sequences_;
  Table<std::pair<Fragment, std::string_view>> sets_;  // The lemmas, and their usual tags.
  Table<const Element*> macros_;
  Call call_;
  bool star_may_be_empty_ = false;
  const std::size_t limit_;
  std::size_t spent_ = 0;
  std::size_t line_ = 0;  // Of the rule or definition at hand, or of the call that makes it.
  unsigned depth_ = 0;
};

}  // namespace

std::string compile_selection(std::string_view xml) {
  return SelectionCompiler(arc_limit(xml)).compile(read_tree(xml, false));
}

}  // namespace fst::rules
