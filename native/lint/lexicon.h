// The analyses that a compiled dictionary knows, as a trie that grows where it is walked.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "automata/automaton.h"

namespace fst::lint {

// A lemma with the first of its tags. A multiword has a tail, which starts with "#".
struct Word {
  std::u32string lemma, tail;
  std::vector<std::string> tags;

  // As a bidix has it, such as "take# out<vblex>".
  std::string spelling() const;
};

// It is for one thread, and the transducer must outlive it.
class Lexicon {
 public:
  // An analyser writes analyses, and a generator reads them.
  Lexicon(const Transducer& transducer, bool is_analyser);

  const std::vector<std::string>& tags() const { return alphabet_.tags(); }
  // Whether an analysis, or a part of one after "+", starts so.
  bool has(const Word& word);
  // The lemma with other tags, and lemmas with the same first tag that are one typo away.
  std::vector<Word> words_like(const Word& word);
  // For any lemma with these first tags: whether they can be all its tags, and which can follow.
  std::pair<bool, std::vector<std::string>> after_tags(const std::vector<std::string>& tags);
  // The same for one word, which has no tail.
  std::pair<bool, std::vector<std::string>> next_tags(const Word& word);
  // A part of that answer, which is much quicker to get.
  std::pair<bool, std::vector<std::string>> some_next_tags(const Word& word);
  // Every tag that some word has after these first ones, however far on.
  std::vector<std::string> tags_following(const std::vector<std::string>& tags);
  // The tags of one whole analysis that starts as the word does.
  std::vector<std::string> completed(Word word);

 private:
  // A set of states.
  using Node = std::uint32_t;
  struct Edge {
    Symbol symbol;
    Node target;
  };

  // Drops repeats, and adds the states that follow with nothing printed.
  void close(std::vector<State>& states);
  Node node_of(std::vector<State>& states);
  // In order of symbol, so tags come first. Valid until another node's edges are asked for.
  Span<Edge> edges(Node node);
  // These give kNone for a dead end, and take it too.
  Node step(Node node, Symbol symbol);
  Node walk(Node node, std::u32string_view letters);
  Node walk(Node node, const std::vector<std::string>& tags);

  // Where the tags of any word start.
  Node any_lemma();
  std::pair<bool, std::vector<std::string>> tags_at(Span<State> states) const;
  // Where one path for the word ends, if a short search finds any. Most words are asked about
  // once, so only their first letters are added to the trie.
  State one_end_of(const Word& word);
  State dive(State state, std::size_t at, int& steps_left);
  bool ends_as(Node after_lemma, const Word& word);
  bool reaches_tail(Node node, std::u32string_view tail, int& steps_left);
  void add_other_tags(Node node, Word word, std::size_t count, std::vector<Word>& found);
  template <class Visit>
  void for_arcs(State state, Visit visit) const;
  template <class Visit>
  void for_arcs_with(State state, Symbol wanted, Visit visit);

  const Alphabet& alphabet_;
  // Each section with the number that its first state has here.
  std::vector<std::pair<State, const Automaton*>> sections_;
  // What each label says on the side of the analyses; 0 for what is never printed.
  std::vector<Symbol> symbol_of_;
  SequenceInterner<State> nodes_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> edge_ranges_;
  std::vector<Edge> edges_;
  // Each step that has been taken, as its node and symbol, and where it led.
  KeyInterner steps_;
  std::vector<Node> step_targets_;
  std::vector<std::uint32_t> met_in_round_;
  std::uint32_t round_ = 0;
  std::vector<std::pair<Symbol, State>> moves_;
  std::vector<State> targets_;
  // The arcs of each state that has many, in order of symbol, from when it is first met.
  std::vector<std::uint32_t> busy_numbers_;
  std::deque<std::vector<std::pair<Symbol, State>>> busy_arcs_;
  // The word that is being searched for, all that have been, and where each ended.
  std::vector<Symbol> wanted_;
  SequenceInterner<Symbol> dived_;
  std::vector<State> ends_;
  Node root_, any_lemma_ = kNone;
};

}  // namespace fst::lint
