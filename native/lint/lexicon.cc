#include "lint/lexicon.h"

#include "automata/stream.h"

namespace fst::lint {
namespace {

constexpr std::size_t kMostLikeWords = 12, kLongestLemma = 100, kMostTags = 30;
constexpr std::size_t kMostArcsScanned = 24, kSharedLetters = 2;
constexpr int kMostDiveSteps = 1000;

}  // namespace

std::string Word::spelling() const {
  std::string text = encode_utf8(lemma + tail);
  for (const std::string& tag : tags) text += '<' + tag + '>';
  return text;
}

template <class Visit>
void Lexicon::for_arcs(State state, Visit visit) const {
  auto section = sections_.rbegin();
  while (section->first > state) ++section;
  for (const Arc& arc : section->second->arcs_of(state - section->first))
    visit(symbol_of_[arc.label], arc.target + section->first);
}

template <class Visit>
void Lexicon::for_arcs_with(State state, Symbol wanted, Visit visit) {
  auto section = sections_.rbegin();
  while (section->first > state) ++section;
  const Span<Arc> arcs = section->second->arcs_of(state - section->first);
  if (arcs.size() <= kMostArcsScanned) {
    for (const Arc& arc : arcs) {
      if (symbol_of_[arc.label] == wanted) visit(arc.target + section->first);
    }
    return;
  }
  if (busy_numbers_[state] == kNone) {
    busy_numbers_[state] = static_cast<std::uint32_t>(busy_arcs_.size());
    auto& listed = busy_arcs_.emplace_back();
    for_arcs(state, [&](Symbol symbol, State target) { listed.emplace_back(symbol, target); });
    std::sort(listed.begin(), listed.end());
  }
  const auto& listed = busy_arcs_[busy_numbers_[state]];
  auto at = std::lower_bound(listed.begin(), listed.end(), std::pair(wanted, State{0}));
  for (; at != listed.end() && at->first == wanted; ++at) visit(at->second);
}

Lexicon::Lexicon(const Transducer& transducer, bool is_analyser) : alphabet_(transducer.alphabet) {
  std::vector<bool> hidden;
  for (std::size_t tag = 0; tag < tags().size(); ++tag)
    hidden.push_back(is_hidden(alphabet_, -1 - static_cast<Symbol>(tag)));
  for (Label label = 0; label < alphabet_.label_count(); ++label) {
    const Pair pair = alphabet_.pair(label);
    const Symbol symbol = is_analyser ? pair.output : pair.input;
    symbol_of_.push_back(symbol < 0 && hidden[static_cast<std::size_t>(-1 - symbol)] ? 0 : symbol);
  }
  State size = 0;
  std::vector<State> starts;
  for (const auto& [name, automaton] : transducer.sections) {
    if (automaton.size() == 0) continue;
    sections_.emplace_back(size, &automaton);
    starts.push_back(size + automaton.initial);
    for (const Arc& arc : automaton.arcs) {
      if (symbol_of_[arc.label] == '+') starts.push_back(size + arc.target);
    }
    size += automaton.size();
  }
  met_in_round_.resize(size);
  busy_numbers_.resize(size, kNone);
  root_ = node_of(starts);
}

void Lexicon::close(std::vector<State>& states) {
  ++round_;
  const auto is_new = [&](State s) { return std::exchange(met_in_round_[s], round_) != round_; };
  states.erase(std::remove_if(states.begin(), states.end(), [&](State s) { return !is_new(s); }),
               states.end());
  for (std::size_t i = 0; i < states.size(); ++i) {
    for_arcs_with(states[i], 0, [&](State target) {
      if (is_new(target)) states.push_back(target);
    });
  }
}

Lexicon::Node Lexicon::node_of(std::vector<State>& states) {
  close(states);
  std::sort(states.begin(), states.end());
  const Node node = nodes_.intern(states);
  edge_ranges_.resize(nodes_.size(), {kNone, kNone});
  return node;
}

Span<Lexicon::Edge> Lexicon::edges(Node node) {
  if (edge_ranges_[node].first == kNone) {
    moves_.clear();
    for (const State state : nodes_[node]) {
      for_arcs(state, [&](Symbol symbol, State target) {
        if (symbol != 0) moves_.emplace_back(symbol, target);
      });
    }
    std::sort(moves_.begin(), moves_.end());
    const auto first = static_cast<std::uint32_t>(edges_.size());
    for (std::size_t i = 0; i < moves_.size();) {
      const Symbol symbol = moves_[i].first;
      targets_.clear();
      for (; i < moves_.size() && moves_[i].first == symbol; ++i)
        targets_.push_back(moves_[i].second);
      edges_.push_back({symbol, node_of(targets_)});
    }
    edge_ranges_[node] = {first, static_cast<std::uint32_t>(edges_.size())};
  }
  return {edges_.data() + edge_ranges_[node].first, edges_.data() + edge_ranges_[node].second};
}

Lexicon::Node Lexicon::step(Node node, Symbol symbol) {
  if (node == kNone) return kNone;
  // Not through `edges`: where a regular expression matches too, a node has one for every letter.
  const auto number = steps_.intern(pack(node, static_cast<std::uint32_t>(symbol)));
  if (number == step_targets_.size()) {
    targets_.clear();
    for (const State state : nodes_[node]) {
      if (symbol != 0) for_arcs_with(state, symbol, [&](State next) { targets_.push_back(next); });
    }
    step_targets_.push_back(targets_.empty() ? kNone : node_of(targets_));
  }
  return step_targets_[number];
}

Lexicon::Node Lexicon::walk(Node node, std::u32string_view letters) {
  for (std::size_t i = 0; i < letters.size() && node != kNone; ++i)
    node = step(node, static_cast<Symbol>(letters[i]));
  return node;
}

Lexicon::Node Lexicon::walk(Node node, const std::vector<std::string>& tags) {
  for (std::size_t i = 0; i < tags.size() && node != kNone; ++i)
    node = step(node, alphabet_.find_tag(tags[i]));
  return node;
}

// Depth first, with the arcs that print nothing last: a word that is there is found at once.
State Lexicon::dive(State state, std::size_t at, int& steps_left) {
  if (at == wanted_.size()) return state;
  State end = kNone;
  for (const Symbol symbol : {wanted_[at], 0}) {
    if (end != kNone || --steps_left < 0) break;
    for_arcs_with(state, symbol, [&](State target) {
      if (end == kNone) end = dive(target, at + (symbol != 0), steps_left);
    });
  }
  return end;
}

State Lexicon::one_end_of(const Word& word) {
  wanted_.assign(word.lemma.begin(), word.lemma.end());
  for (const std::string& tag : word.tags) wanted_.push_back(alphabet_.find_tag(tag));
  if (word.lemma.size() < kSharedLetters || std::count(wanted_.begin(), wanted_.end(), 0))
    return kNone;
  const auto number = dived_.intern(wanted_);
  if (number < ends_.size()) return ends_[number];
  ends_.push_back(kNone);
  const Node node = walk(root_, std::u32string_view(word.lemma).substr(0, kSharedLetters));
  int steps_left = kMostDiveSteps;
  for (const State state : node == kNone ? Span<State>{} : nodes_[node]) {
    if (ends_.back() == kNone) ends_.back() = dive(state, kSharedLetters, steps_left);
  }
  return ends_.back();
}

bool Lexicon::has(const Word& word) {
  if (word.tail.empty() && !word.tags.empty() && one_end_of(word) != kNone) return true;
  return ends_as(walk(root_, word.lemma), word);
}

std::pair<bool, std::vector<std::string>> Lexicon::some_next_tags(const Word& word) {
  const State end = one_end_of(word);
  if (end == kNone) return {};
  targets_.assign(1, end);
  close(targets_);
  return tags_at(span_of(targets_));
}

// A generator has the tail before the tags, and most analysers have it after them.
bool Lexicon::ends_as(Node after_lemma, const Word& word) {
  if (const Node node = walk(walk(after_lemma, word.tail), word.tags); node != kNone)
    return !word.tags.empty() || (!edges(node).empty() && edges(node)[0].symbol < 0);
  int steps_left = 2000;
  const Node node = word.tail.empty() ? kNone : walk(after_lemma, word.tags);
  return node != kNone && reaches_tail(node, word.tail, steps_left);
}

// If the search is too long, the word is given the benefit of the doubt.
bool Lexicon::reaches_tail(Node node, std::u32string_view tail, int& steps_left) {
  if (--steps_left < 0 || walk(node, tail) != kNone) return true;
  for (std::size_t i = 0; i < edges(node).size() && edges(node)[i].symbol < 0; ++i) {
    if (reaches_tail(edges(node)[i].target, tail, steps_left)) return true;
  }
  return false;
}

void Lexicon::add_other_tags(Node node, Word word, std::size_t count, std::vector<Word>& found) {
  if (found.size() >= kMostLikeWords) return;
  const bool goes_on = !edges(node).empty() && edges(node)[0].symbol < 0;
  if (word.tags.size() == count || !goes_on) {
    if (!word.tags.empty() && has(word)) found.push_back(std::move(word));
    return;
  }
  word.tags.emplace_back();
  for (std::size_t i = 0; i < edges(node).size() && edges(node)[i].symbol < 0; ++i) {
    word.tags.back() = alphabet_.tag_name(edges(node)[i].symbol);
    add_other_tags(edges(node)[i].target, word, count, found);
  }
}

std::vector<Word> Lexicon::words_like(const Word& word) {
  std::vector<Word> found;
  if (word.lemma.size() > kLongestLemma) return found;
  Word other = word;
  other.tags.resize(std::min<std::size_t>(1, word.tags.size()));
  if (const Node node = walk(root_, word.lemma); node != kNone) {
    // The tags that it shares with the word come first, so only the one that differs is offered.
    Word shared = word;
    while (!shared.tags.empty() && walk(node, shared.tags) == kNone) shared.tags.pop_back();
    const bool is_only_tags = !shared.tags.empty();
    add_other_tags(walk(node, shared.tags), shared, shared.tags.size() + 1, found);
    if (is_only_tags) return found;
  }
  const std::u32string_view lemma = word.lemma;
  Node before = root_;
  for (std::size_t at = 0; at <= lemma.size() && before != kNone; ++at) {
    const auto offer = [&](std::u32string_view put, std::size_t taken, Node after_put) {
      if (at + taken > lemma.size() || found.size() >= kMostLikeWords) return;
      const Node node = walk(after_put, lemma.substr(at + taken));
      if (node == kNone || !ends_as(node, other)) return;
      other.lemma = std::u32string(lemma).replace(at, taken, put);
      const auto same = [&](const Word& known) { return known.lemma == other.lemma; };
      if (other.lemma != lemma && std::none_of(found.begin(), found.end(), same))
        found.push_back(other);
    };
    offer(U"", 1, before);
    if (at + 1 < lemma.size()) {
      const char32_t swapped[] = {lemma[at + 1], lemma[at]};
      offer({swapped, 2}, 2, walk(before, std::u32string_view(swapped, 2)));
    }
    for (std::size_t i = 0; i < edges(before).size(); ++i) {
      const Edge edge = edges(before)[i];
      if (edge.symbol < 0) continue;
      const auto letter = static_cast<char32_t>(edge.symbol);
      for (const std::size_t taken : {0, 1}) offer({&letter, 1}, taken, edge.target);
    }
    if (at < lemma.size()) before = step(before, static_cast<Symbol>(lemma[at]));
  }
  return found;
}

Lexicon::Node Lexicon::any_lemma() {
  if (any_lemma_ == kNone) {
    std::vector<State> after_letter;
    for (State state = 0; state < met_in_round_.size(); ++state) {
      for_arcs(state, [&](Symbol symbol, State target) {
        if (symbol > 0) after_letter.push_back(target);
      });
    }
    // Only the arcs with tags are wanted, and those with letters are a great many.
    close(after_letter);
    std::vector<State> before_tag;
    for (const State state : after_letter) {
      bool has_tag = false;
      for_arcs(state, [&](Symbol symbol, State) { has_tag |= symbol < 0; });
      if (has_tag) before_tag.push_back(state);
    }
    any_lemma_ = node_of(before_tag);
  }
  return any_lemma_;
}

std::pair<bool, std::vector<std::string>> Lexicon::tags_at(Span<State> states) const {
  bool can_end = false;
  std::vector<Symbol> symbols;
  for (const State state : states) {
    for_arcs(state, [&](Symbol symbol, State) {
      if (symbol < 0) symbols.push_back(symbol);
      can_end |= symbol > 0;
    });
    auto section = sections_.rbegin();
    while (section->first > state) ++section;
    can_end |= section->second->is_final[state - section->first] != 0;
  }
  std::sort(symbols.begin(), symbols.end());
  symbols.erase(std::unique(symbols.begin(), symbols.end()), symbols.end());
  std::vector<std::string> next;
  for (const Symbol symbol : symbols) next.push_back(alphabet_.tag_name(symbol));
  return {can_end, next};
}

std::pair<bool, std::vector<std::string>> Lexicon::after_tags(
    const std::vector<std::string>& tags) {
  const Node node = walk(any_lemma(), tags);
  return tags_at(node == kNone ? Span<State>{} : nodes_[node]);
}

std::pair<bool, std::vector<std::string>> Lexicon::next_tags(const Word& word) {
  const Node node = walk(walk(root_, word.lemma), word.tags);
  return tags_at(node == kNone ? Span<State>{} : nodes_[node]);
}

std::vector<std::string> Lexicon::tags_following(const std::vector<std::string>& tags) {
  const Node node = walk(any_lemma(), tags);
  if (node == kNone) return {};
  std::vector<State> states(nodes_[node].begin(), nodes_[node].end());
  std::vector<bool> seen(alphabet_.tags().size());
  ++round_;
  for (std::size_t i = 0; i < states.size(); ++i) {
    for_arcs(states[i], [&](Symbol symbol, State target) {
      if (symbol < 0) seen[static_cast<std::size_t>(-1 - symbol)] = true;
      if (symbol <= 0 && std::exchange(met_in_round_[target], round_) != round_)
        states.push_back(target);
    });
  }
  std::vector<std::string> found;
  for (std::size_t tag = 0; tag < seen.size(); ++tag) {
    if (seen[tag]) found.push_back(alphabet_.tags()[tag]);
  }
  return found;
}

std::vector<std::string> Lexicon::completed(Word word) {
  while (word.tags.size() < kMostTags) {
    const auto [can_end, next] = next_tags(word);
    if (can_end || next.empty()) break;
    word.tags.push_back(next.back());
  }
  return word.tags;
}

}  // namespace fst::lint
