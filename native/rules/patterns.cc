// Between two words, all that matters is which starts of patterns have matched so far. Each such
// set gets one state, and a copy of the automaton for the categories that can come next.
#include "rules/patterns.h"

#include "automata/minimise.h"
#include "rules/source.h"

namespace fst::rules {
namespace {

// Until tags have their last numbers, a label is a UTF-16 unit, a tag, or a category that ends.
constexpr Label kFirstTag = 0x10000, kAnyTag = kFirstTag, kAnyLetter = kFirstTag + 1;
constexpr Label kFirstCategory = 1u << 30;
constexpr std::string_view kRuleTag = "RULE_NUMBER:";

// A tree of paths, in which the labels for "any" loop.
class Trie {
 public:
  Builder builder;

  // Follows the arc, which is first made if there is none.
  State step(State from, Label label, State to = kNone) {
    const std::uint32_t arc = arcs_.intern(pack(from, label));
    if (arc == targets_.size()) {
      targets_.push_back(to == kNone ? builder.add_state() : to);
      builder.add_arc(from, label, targets_[arc]);
    }
    return targets_[arc];
  }

  State add(State at, const std::vector<Label>& labels, bool takes_any_lemma) {
    for (const Label label : labels) {
      at = step(at, label);
      if (label == kAnyTag || label == kAnyLetter) step(at, label, at);
      if (std::exchange(takes_any_lemma, false)) step(step(at, '\\'), kAnyLetter, at);
    }
    return at;
  }

 private:
  KeyInterner arcs_;
  std::vector<State> targets_;
};

class PatternCompiler {
 public:
  PatternCompiler(const std::vector<Category>& categories, const std::vector<Pattern>& patterns,
                  Dialect dialect, std::size_t limit)
      : categories_(categories),
        patterns_(patterns),
        keeps_every_rule_(dialect == Dialect::kEveryRule),
        limit_(limit),
        rule_labels_(patterns.size()) {
    names_.tag("ANY_TAG");
    names_.tag("ANY_CHAR");
    for (const Category& category : categories) {
      items_.emplace_back();
      for (const CategoryItem& item : category) items_.back().push_back(labels_of(item));
    }
    for (std::uint32_t rule = 0; rule < patterns.size(); ++rule) {
      std::uint32_t at = 0;
      for (const std::uint32_t category : patterns[rule].categories) {
        const std::uint32_t next = 1 + longer_.intern(pack(at, category));
        if (next == starts_.size()) {
          starts_.push_back({{}, rule, kNone});
          starts_[at].next.push_back(category);
        }
        at = next;
      }
      starts_[at].rule = std::min(starts_[at].rule, rule);
    }
  }

  void write(BinaryWriter& out) {
    Automaton automaton = minimise(explored());
    const Alphabet alphabet = numbered_tags();
    std::vector<Symbol> symbols;
    for (const std::string& tag : names_.tags()) symbols.push_back(alphabet.find_tag(tag));
    std::vector<std::uint32_t> rules(alphabet.tags().size(), kNone);
    for (std::uint32_t rule = 0; rule < patterns_.size(); ++rule) {
      if (rule_labels_[rule]) rules[-1 - symbols[rule_labels_[rule] - kFirstTag]] = rule;
    }
    const auto symbol_of = [](Arc arc) { return static_cast<Symbol>(arc.label); };
    for (Arc& arc : automaton.arcs) {
      if (arc.label >= kFirstTag) arc.label = static_cast<Label>(symbols[arc.label - kFirstTag]);
    }
    for (State state = 0; state < automaton.size(); ++state) {
      std::sort(automaton.arcs.begin() + automaton.first_arc[state],
                automaton.arcs.begin() + automaton.first_arc[state + 1],
                [&](Arc a, Arc b) { return symbol_of(a) < symbol_of(b); });
    }
    automaton = number_breadth_first(automaton);

    // In the file, a state is final if a rule's tag leaves it. The first rule wins.
    BinaryWriter finals;
    for (State state = 0; state < automaton.size(); ++state) {
      std::uint32_t first = kNone;
      for (const Arc arc : automaton.arcs_of(state)) {
        if (symbol_of(arc) < 0) first = std::min(first, rules[-1 - symbol_of(arc)]);
      }
      automaton.is_final[state] = first != kNone;
      if (first == kNone) continue;
      finals.number(state);
      finals.number(first + 1);
    }
    out.symbols(alphabet);
    out.section(automaton, static_cast<Label>(alphabet.tags().size()));
    out.number(std::count(automaton.is_final.begin(), automaton.is_final.end(), 1));
    out.data += finals.data;
  }

 private:
  // The first few categories of one or more patterns.
  struct Start {
    std::vector<std::uint32_t> next;  // The categories that follow it in some pattern.
    std::uint32_t first_user, rule;   // `rule` is the first that ends here, or kNone.
  };

  Label tag_label(const std::string& name) {
    return kFirstTag + static_cast<Label>(-1 - names_.tag(name));
  }

  std::vector<Label> labels_of(const CategoryItem& item) {
    std::vector<Label> labels;
    bool is_escaped = false;
    for (const char16_t unit : to_utf16(item.lemma.empty() ? "*" : item.lemma)) {
      labels.push_back(unit == '*' && !is_escaped ? kAnyLetter : unit);
      is_escaped = unit == '\\' && !is_escaped;
    }
    if (is_escaped) throw NotCovered("a lemma that ends in \\");
    for (std::string_view rest = item.tags; !rest.empty();) {
      const std::string_view tag = rest.substr(0, tag_length(rest));
      rest.remove_prefix(std::min(tag.size() + 1, rest.size()));
      if (tag == "ANY_TAG" || tag == "ANY_CHAR" || tag.substr(0, kRuleTag.size()) == kRuleTag)
        throw NotCovered("a tag named " + std::string(tag));
      if (!tag.empty()) labels.push_back(tag == "*" ? kAnyTag : tag_label(std::string(tag)));
    }
    return labels;
  }

  std::size_t tag_length(std::string_view tags) const {
    // The older tool ends a tag after any *, and takes all the rest for one after two dots.
    if (!keeps_every_rule_) {
      if (tags[0] != '*') return tags[0] == '.' ? tags.size() : tags.find('.');
      if (tags.size() > 1 && tags[1] & 0x80) throw NotCovered("a tag that starts with *");
      return 1;
    }
    std::size_t length = 0;
    while (length < tags.size() && tags[length] != '.') length += tags[length] == '\\' ? 2 : 1;
    return length;
  }

  // Reads one word. Where it can end, an arc names each category that it belongs to.
  const Automaton& word_of(const std::vector<std::uint32_t>& categories) {
    const std::uint32_t number = category_sets_.intern(categories);
    if (number < words_.size()) return words_[number];
    Trie trie;
    const State accept = trie.builder.add_state();
    trie.builder.set_final(accept);
    for (const std::uint32_t category : categories) {
      // In one tree for all, an item with lemma="*" gains the escapes of one with no lemma.
      const State root = keeps_every_rule_ ? trie.builder.add_state() : 0;
      if (root != 0) trie.builder.add_arc(0, 0, root);
      for (std::size_t item = 0; item < items_[category].size(); ++item) {
        const bool any_lemma = categories_[category][item].lemma.empty();
        trie.step(trie.add(root, items_[category][item], any_lemma), kFirstCategory + category,
                  accept);
      }
    }
    // These are made and dropped at once, so they cost time but little memory.
    spent_ += trie.builder.arc_count() / 4;
    return words_.emplace_back(minimise(trie.builder.build(), limit_));
  }

  State state_for(std::vector<std::uint32_t>& starts) {
    std::sort(starts.begin(), starts.end());
    const std::uint32_t set = start_sets_.intern(starts);
    if (set == states_.size()) states_.push_back(builder_.add_state());
    spent_ += starts.size();
    return states_[set];
  }

  Automaton explored() {
    const State accept = builder_.add_state();
    builder_.set_final(accept);
    start_sets_.intern(std::vector<std::uint32_t>{0});
    try {
      for (std::uint32_t set = 0; set < start_sets_.size(); ++set) {
        const std::vector<std::uint32_t> starts(start_sets_[set].begin(), start_sets_[set].end());
        add_rules(starts, states_[set], accept);
        add_word(starts, states_[set]);
      }
    } catch (const TooLarge&) {
      throw Error("this rule and others that match the same words grow too large to compile",
                  "make their patterns shorter, or their categories overlap less; or declare "
                  "compiler=\"apertium\"",
                  busiest_line());
    }
    return std::exchange(builder_, {}).build();
  }

  void add_rules(const std::vector<std::uint32_t>& starts, State from, State accept) {
    std::uint32_t first = kNone;
    for (const std::uint32_t start : starts) first = std::min(first, starts_[start].rule);
    for (const std::uint32_t start : starts) {
      const std::uint32_t rule = starts_[start].rule;
      if (rule == kNone || (rule != first && !keeps_every_rule_)) continue;
      Label& label = rule_labels_[rule];
      if (!label) label = tag_label(std::string(kRuleTag) + std::to_string(rule + 1));
      builder_.add_arc(from, label, accept);
    }
  }

  void add_word(const std::vector<std::uint32_t>& starts, State from) {
    // Each is a category that can come next, and the start that it leads to.
    std::vector<std::uint64_t> moves;
    for (const std::uint32_t start : starts) {
      for (const std::uint32_t category : starts_[start].next)
        moves.push_back(pack(category, 1 + longer_.find(pack(start, category))));
    }
    if (moves.empty()) return;
    std::sort(moves.begin(), moves.end());
    std::vector<std::uint32_t> categories, reached;
    for (const std::uint64_t move : moves) categories.push_back(high_half(move));
    categories.erase(std::unique(categories.begin(), categories.end()), categories.end());

    const Automaton& word = word_of(categories);
    const State first = builder_.add_states(word.size());
    builder_.add_arc(from, '^', first);
    if (from != 0) {
      const State after_blank = builder_.add_state();
      builder_.add_arc(from, ' ', after_blank);
      builder_.add_arc(after_blank, '^', first);
    }
    for (State state = 0; state < word.size(); ++state) {
      reached.clear();
      for (const auto [label, target] : word.arcs_of(state)) {
        if (label < kFirstCategory) {
          builder_.add_arc(first + state, label, first + target);
          continue;
        }
        const std::uint32_t category = label - kFirstCategory;
        for (auto move = std::lower_bound(moves.begin(), moves.end(), pack(category, 0));
             move != moves.end() && high_half(*move) == category; ++move)
          reached.push_back(low_half(*move));
      }
      if (!reached.empty()) builder_.add_arc(first + state, '$', state_for(reached));
      if (spent_ / 4 + builder_.arc_count() > limit_) throw TooLarge("arcs", limit_);
    }
  }

  // The line of the rule that takes part in most sets.
  std::size_t busiest_line() const {
    std::vector<std::uint32_t> uses(patterns_.size());
    for (std::uint32_t set = 0; set < start_sets_.size(); ++set) {
      for (const std::uint32_t start : start_sets_[set]) ++uses[starts_[start].first_user];
    }
    return patterns_[std::max_element(uses.begin(), uses.end()) - uses.begin()].line;
  }

  // In the real tool's order, which decides that of the states too.
  Alphabet numbered_tags() const {
    Alphabet alphabet;
    const auto add = [&](Label label) {
      if (label >= kFirstTag) alphabet.tag(names_.tags()[label - kFirstTag]);
    };
    std::vector<std::uint8_t> is_added(items_.size());
    const auto add_category = [&](std::size_t category) {
      if (std::exchange(is_added[category], 1)) return;
      for (const std::vector<Label>& item : items_[category])
        std::for_each(item.begin(), item.end(), add);
    };
    add(kAnyTag);
    add(kAnyLetter);
    for (std::size_t each = 0; keeps_every_rule_ && each < items_.size(); ++each)
      add_category(each);
    for (std::size_t rule = 0; rule < patterns_.size(); ++rule) {
      for (const std::uint32_t category : patterns_[rule].categories) add_category(category);
      add(rule_labels_[rule]);
    }
    return alphabet;
  }

  const std::vector<Category>& categories_;
  const std::vector<Pattern>& patterns_;
  const bool keeps_every_rule_;
  const std::size_t limit_;
  std::size_t spent_ = 0;  // Steps that add no arc.

  Alphabet names_;
  std::vector<std::vector<std::vector<Label>>> items_;  // By category.
  std::vector<Label> rule_labels_;                      // 0 for a rule that no path reaches.
  std::vector<Start> starts_{{{}, 0, kNone}};
  KeyInterner longer_;  // Numbers a start and a category, as the start they make less one.

  SequenceInterner<std::uint32_t> category_sets_, start_sets_;
  std::vector<Automaton> words_;  // By set of categories.
  std::vector<State> states_{0};  // By set of starts.
  Builder builder_;
};

}  // namespace

void write_patterns(const std::vector<Category>& categories, const std::vector<Pattern>& patterns,
                    Dialect dialect, std::size_t limit, BinaryWriter& out) {
  // In the real tool, the $ in such a lemma can be the very arc that ends another item's word.
  bool has_dollar = false, lacks_tags = false;
  for (const Category& category : categories) {
    for (const CategoryItem& item : category) {
      has_dollar |= item.lemma.find('$', 1) != item.lemma.npos;
      lacks_tags |= item.tags.find_first_not_of('.') == item.tags.npos;
    }
  }
  if (has_dollar && lacks_tags) throw NotCovered("a $ in a lemma beside an item with no tags");
  PatternCompiler(categories, patterns, dialect, limit).write(out);
}

}  // namespace fst::rules
