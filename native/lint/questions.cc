#include "lint/questions.h"

#include "automata/stream.h"

namespace fst::lint {
namespace {

// A subset construction over the surface side, in which each state goes with the tags written on
// the way to it. Lemmas are left out, so all the words of one paradigm soon share their subsets.
class ClassFinder {
 public:
  explicit ClassFinder(const Transducer& analyser) : alphabet_(analyser.alphabet) {
    for (Label label = 0; label < alphabet_.label_count(); ++label) {
      const auto [input, output] = alphabet_.pair(label);
      const bool counts = output == '+' || (output < 0 && !is_hidden(alphabet_, output));
      const bool is_fragment = compound_tag(alphabet_, output) == "<compound-only-L>";
      pairs_.push_back({is_fragment ? -1 : input, counts ? output : 0});
    }
    sequences_.intern(pack(kNone, 0));
    for (const auto& [name, automaton] : analyser.sections) {
      if (automaton.size() == 0) continue;
      sections_.emplace_back(size_, &automaton);
      items_.push_back(pack(size_ + automaton.initial, 0));
      size_ += automaton.size();
    }
  }

  std::vector<std::string> forms() && {
    add_subset(kNone, 0);
    for (std::uint32_t next = 0; next < subsets_.size() && work_ < kMostWork; ++next) visit(next);
    return std::move(forms_);
  }

 private:
  static constexpr std::size_t kMostWork = 5'000'000, kMostItems = 5000;

  void add_subset(std::uint32_t parent, Symbol letter) {
    std::sort(items_.begin(), items_.end());
    items_.erase(std::unique(items_.begin(), items_.end()), items_.end());
    if (subsets_.intern(items_) == routes_.size()) routes_.emplace_back(parent, letter);
  }

  void visit(std::uint32_t subset) {
    items_.assign(subsets_[subset].begin(), subsets_[subset].end());
    moves_.clear();
    endings_.clear();
    // Arcs that read nothing add to the items as they are gone through.
    for (std::size_t i = 0; i < items_.size(); ++i) {
      if (items_.size() > kMostItems) return void(work_ += kMostItems);
      const std::uint32_t tags = low_half(items_[i]);
      auto section = sections_.rbegin();
      while (section->first > high_half(items_[i])) ++section;
      const State state = high_half(items_[i]) - section->first;
      if (section->second->is_final[state]) endings_.push_back(tags);
      for (const Arc& arc : section->second->arcs_of(state)) {
        const auto [input, output] = pairs_[arc.label];
        if (input < 0) continue;
        const std::uint64_t item = pack(arc.target + section->first, extended(tags, output));
        input ? void(moves_.emplace_back(input, item)) : items_.push_back(item);
      }
    }
    work_ += items_.size() + moves_.size();
    note_class(subset);
    std::sort(moves_.begin(), moves_.end());
    for (std::size_t i = 0; i < moves_.size();) {
      const Symbol letter = moves_[i].first;
      items_.clear();
      for (; i < moves_.size() && moves_[i].first == letter; ++i)
        items_.push_back(moves_[i].second);
      add_subset(subset, letter);
    }
  }

  // Of the words that are joined on, such as clitics, only the first one's first tag is kept.
  // Their tags would multiply the classes, and a tagger seldom tells them apart.
  std::uint32_t extended(std::uint32_t tags, Symbol output) {
    if (output == 0) return tags;
    if (tags != 0 && low_half(sequences_[high_half(sequences_[tags])]) == '+') return tags;
    return sequences_.intern(pack(tags, static_cast<std::uint32_t>(output)));
  }

  void note_class(std::uint32_t subset) {
    std::sort(endings_.begin(), endings_.end());
    endings_.erase(std::unique(endings_.begin(), endings_.end()), endings_.end());
    if (endings_.size() < 2 || classes_.intern(endings_) < forms_.size()) return;
    std::u32string form;
    for (; routes_[subset].first != kNone; subset = routes_[subset].first)
      form.insert(form.begin(), static_cast<char32_t>(routes_[subset].second));
    forms_.push_back(encode_utf8(form));
  }

  const Alphabet& alphabet_;
  // For each label, the letter read (below 0 for an arc to pass over) and the tag written.
  std::vector<Pair> pairs_;
  std::vector<std::pair<State, const Automaton*>> sections_;
  State size_ = 0;
  // A sequence of tags is a shorter one and a last tag.
  KeyInterner sequences_;
  SequenceInterner<std::uint64_t> subsets_;
  // The subset and letter by which each was first reached.
  std::vector<std::pair<std::uint32_t, Symbol>> routes_;
  SequenceInterner<std::uint32_t> classes_;
  std::vector<std::string> forms_;
  std::vector<std::uint64_t> items_;
  std::vector<std::pair<Symbol, std::uint64_t>> moves_;
  std::vector<std::uint32_t> endings_;
  std::size_t work_ = 0;
};

// One path so far, among those that are followed side by side.
struct Thread {
  const Automaton* section;
  State state;
  double weight;
  std::string written;
};

// `from` and `out` may be one list.
void advance(const Alphabet& alphabet, const std::vector<Thread>& from, std::size_t at, Symbol read,
             std::vector<Thread>& out) {
  const Automaton& section = *from[at].section;
  for (const Arc& arc : section.arcs_of(from[at].state)) {
    const auto [input, output] = alphabet.pair(arc.label);
    if (input != read) continue;
    Thread next{&section, arc.target, from[at].weight + section.weight(arc), from[at].written};
    if (output > 0 || !is_hidden(alphabet, output)) alphabet.spell(output, next.written);
    out.push_back(std::move(next));
  }
}

void follow_empty_arcs(const Alphabet& alphabet, std::vector<Thread>& threads) {
  constexpr std::size_t kMostThreads = 2000;
  for (std::size_t i = 0; i < threads.size() && i < kMostThreads; ++i)
    advance(alphabet, threads, i, 0, threads);
}

// The labels of a shortest path that takes a label in `marked`, or none if there is no such path.
std::vector<Label> path_through(const Automaton& section, const std::vector<bool>& marked) {
  // A place is twice a state, plus one after a marked label. Each has the step that led to it.
  std::vector<std::pair<std::uint32_t, Label>> steps(2 * std::size_t{section.size()}, {kNone, 0});
  std::vector<std::uint32_t> places{2 * section.initial};
  steps[places[0]].first = places[0];
  for (std::size_t i = 0; i < places.size(); ++i) {
    std::uint32_t place = places[i];
    if (place % 2 && section.is_final[place / 2]) {
      std::vector<Label> labels;
      for (; place != places[0]; place = steps[place].first) labels.push_back(steps[place].second);
      return {labels.rbegin(), labels.rend()};
    }
    for (const Arc& arc : section.arcs_of(place / 2)) {
      const std::uint32_t next = 2 * arc.target + (place % 2 || marked[arc.label]);
      if (steps[next].first != kNone) continue;
      steps[next] = {place, arc.label};
      places.push_back(next);
    }
  }
  return {};
}

}  // namespace

std::vector<std::string> outputs_in_order(const Transducer& transducer, const std::u32string& lemma,
                                          const std::vector<std::string>& tags) {
  const Alphabet& alphabet = transducer.alphabet;
  std::vector<Symbol> symbols(lemma.begin(), lemma.end());
  for (const std::string& tag : tags) symbols.push_back(alphabet.find_tag(tag));
  std::vector<Thread> threads, finished;
  for (const auto& [name, section] : transducer.sections) {
    if (section.size() != 0) threads.push_back({&section, section.initial, 0, ""});
  }
  follow_empty_arcs(alphabet, threads);
  for (std::size_t at = 0; at < symbols.size() && symbols[at] != 0; ++at) {
    std::vector<Thread> next, ending;
    for (std::size_t i = 0; i < threads.size(); ++i)
      advance(alphabet, threads, i, symbols[at], next);
    follow_empty_arcs(alphabet, next);
    threads = std::move(next);
    for (const Thread& thread : threads) {
      if (at + 1 < lemma.size() || !thread.section->is_final[thread.state]) continue;
      ending.push_back(thread);
      ending.back().weight += thread.section->final_weight(thread.state);
    }
    if (!ending.empty()) finished = std::move(ending);
  }
  std::stable_sort(finished.begin(), finished.end(),
                   [](const Thread& a, const Thread& b) { return a.weight < b.weight; });
  std::vector<std::string> outputs;
  for (const Thread& thread : finished) {
    if (std::find(outputs.begin(), outputs.end(), thread.written) == outputs.end())
      outputs.push_back(thread.written);
  }
  return outputs;
}

std::optional<std::pair<std::string, std::string>> word_with_wake_up_mark(
    const Transducer& generator) {
  const Alphabet& alphabet = generator.alphabet;
  std::vector<bool> marked;
  for (Label label = 0; label < alphabet.label_count(); ++label)
    marked.push_back(alphabet.pair(label).output == '~' && alphabet.pair(label).input != '~');
  if (std::find(marked.begin(), marked.end(), true) == marked.end()) return std::nullopt;
  for (const auto& [name, section] : generator.sections) {
    if (section.size() == 0) continue;
    std::pair<std::string, std::string> word;
    for (const Label label : path_through(section, marked)) {
      alphabet.spell(alphabet.pair(label).input, word.first);
      alphabet.spell(alphabet.pair(label).output, word.second);
    }
    if (!word.second.empty() && word.first.find('~') == std::string::npos) return word;
  }
  return std::nullopt;
}

std::optional<std::vector<std::string>> translations(const Transducer& bidix,
                                                     const std::u32string& lemma) {
  struct Way {
    State state;
    std::size_t read;
    std::string written;
  };
  std::vector<std::string> found;
  int steps_left = 20000;
  for (const auto& [name, automaton] : bidix.sections) {
    if (automaton.size() == 0) continue;
    std::vector<Way> ways{{automaton.initial, 0, ""}};
    while (!ways.empty()) {
      if (--steps_left < 0) return std::nullopt;
      const Way way = std::move(ways.back());
      ways.pop_back();
      const bool is_past_lemma = way.read == lemma.size();
      if (is_past_lemma && automaton.is_final[way.state]) found.push_back(way.written);
      for (const Arc& arc : automaton.arcs_of(way.state)) {
        const auto [input, output] = bidix.alphabet.pair(arc.label);
        const bool fits = is_past_lemma ? input < 0 : input == static_cast<Symbol>(lemma[way.read]);
        if (input != 0 && !fits) continue;
        ways.push_back({arc.target, way.read + (input > 0), way.written});
        bidix.alphabet.spell(output, ways.back().written);
      }
    }
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::vector<std::string> one_form_of_each_class(const Transducer& analyser) {
  return ClassFinder(analyser).forms();
}

}  // namespace fst::lint
