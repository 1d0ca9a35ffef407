#include "lint/lexc_mistakes.h"

#include <map>
#include <set>

namespace fst::lint {
namespace {

using hfst::kEpsilon;
using hfst::Sym;
using hfst::lexc::Entry;
using Source = hfst::lexc::Lexicon;
using Text = std::vector<Sym>;

EntryStart start_of(const Entry& entry) { return {entry.place.file, entry.written.whole.start}; }

Text joined(Text text, Span<Sym> more) {
  std::copy_if(more.begin(), more.end(), std::back_inserter(text),
               [](Sym symbol) { return symbol != kEpsilon; });
  return text;
}

bool are_equal(Span<Sym> first, Span<Sym> second) {
  return std::equal(first.begin(), first.end(), second.begin(), second.end());
}

// The groups of two or more wanted entries that have one upper side and are otherwise `alike`.
template <class Wanted, class Alike>
std::vector<std::vector<const Entry*>> groups_of(const Source& lexicon, Wanted wanted,
                                                 Alike alike) {
  HashIndex index;
  std::vector<const Entry*> firsts;
  std::map<std::uint32_t, std::vector<const Entry*>> repeated;
  for (const Entry& entry : lexicon.entries) {
    if (entry.expression != kNone || !wanted(entry)) continue;
    Hasher hasher;
    for (const Sym symbol : lexicon.upper(entry)) hasher.add(symbol);
    if (lexicon.upper(entry).empty()) hasher.add(entry.continuation);
    const auto number = index.intern(hasher.hash(), [&](auto known) {
      return are_equal(lexicon.upper(*firsts[known]), lexicon.upper(entry)) &&
             alike(*firsts[known], entry);
    });
    if (number == firsts.size()) {
      firsts.push_back(&entry);
    } else {
      repeated.try_emplace(number, 1, firsts[number]).first->second.push_back(&entry);
    }
  }
  std::vector<std::vector<const Entry*>> groups;
  for (auto& [number, entries] : repeated) groups.push_back(std::move(entries));
  return groups;
}

class Endings {
 public:
  // The lower sides of each upper side.
  using Table = std::map<Text, std::set<Text>>;

  explicit Endings(const Source& lexicon)
      : lexicon_(lexicon), members_(lexicon.sublexicons.size()) {
    for (const std::string& name : lexicon.symbols.names()) flags_.push_back(hfst::is_flag(name));
    for (const Entry& entry : lexicon.entries) {
      if (is_plain(entry)) members_[entry.sublexicon].push_back(&entry);
    }
  }

  // What flags and expressions allow is not worked out, so such entries are passed over.
  bool is_plain(const Entry& entry) const {
    const auto text = lexicon_.text.begin();
    return entry.expression == kNone && std::none_of(text + entry.upper, text + entry.end,
                                                     [&](Sym symbol) { return flags_[symbol]; });
  }

  // For each sublexicon, whether a word can start in it.
  std::vector<bool> starting() const {
    std::vector<bool> starts(members_.size());
    starts[lexicon_.root] = true;
    for (std::vector<std::uint32_t> pending{lexicon_.root}; !pending.empty();) {
      const std::uint32_t sublexicon = pending.back();
      pending.pop_back();
      for (const Entry* entry : members_[sublexicon]) {
        if (entry->upper != entry->end || starts[entry->continuation]) continue;
        starts[entry->continuation] = true;
        pending.push_back(entry->continuation);
      }
    }
    return starts;
  }

  // Those with the shortest upper sides, as far as a bounded search finds them.
  const Table& after(std::uint32_t sublexicon) {
    const auto [known, is_new] = tables_.try_emplace(sublexicon);
    std::multimap<std::size_t, std::tuple<std::uint32_t, Text, Text>> queue;
    if (is_new) queue.insert({0, {sublexicon, {}, {}}});
    for (int steps = 0; !queue.empty() && steps < kMostSteps;) {
      const auto [at, upper, lower] = std::move(queue.extract(queue.begin()).mapped());
      if (at == hfst::lexc::kEnd) known->second[upper].insert(lower);
      for (const Entry* entry : members_[at]) {
        if (++steps > kMostSteps) break;
        Text longer = joined(upper, lexicon_.upper(*entry));
        const std::size_t size = longer.size();
        queue.insert(
            {size,
             {entry->continuation, std::move(longer), joined(lower, lexicon_.lower(*entry))}});
      }
    }
    return known->second;
  }

 private:
  static constexpr int kMostSteps = 600;

  const Source& lexicon_;
  std::vector<std::vector<const Entry*>> members_;
  std::vector<bool> flags_;
  std::map<std::uint32_t, Table> tables_;
};

std::vector<std::vector<std::string>> analyses_with_two_forms(const Source& lexicon,
                                                              Endings& endings, const Entry& first,
                                                              const Entry& second) {
  constexpr std::size_t kMostAnalyses = 4;
  const auto form = [&](const Entry& stem, const std::set<Text>& lowers) {
    return joined(joined({}, lexicon.lower(stem)), span_of(*lowers.begin()));
  };
  std::vector<std::vector<std::string>> analyses;
  const Endings::Table& theirs = endings.after(second.continuation);
  for (const auto& [upper, lowers] : endings.after(first.continuation)) {
    const auto same = theirs.find(upper);
    if (same == theirs.end() || lowers.size() + same->second.size() > 2) continue;
    if (form(first, lowers) == form(second, same->second)) continue;
    analyses.emplace_back();
    for (const Sym symbol : joined(joined({}, lexicon.upper(first)), span_of(upper)))
      analyses.back().push_back(lexicon.symbols[symbol]);
    if (analyses.size() == kMostAnalyses) break;
  }
  return analyses;
}

}  // namespace

std::vector<std::vector<EntryStart>> equal_entries(const Source& lexicon) {
  const auto alike = [&](const Entry& a, const Entry& b) {
    return a.sublexicon == b.sublexicon && a.continuation == b.continuation &&
           a.weight == b.weight && are_equal(lexicon.lower(a), lexicon.lower(b));
  };
  std::vector<std::vector<EntryStart>> found;
  for (const auto& group : groups_of(lexicon, [](const Entry&) { return true; }, alike)) {
    found.emplace_back();
    for (const Entry* entry : group) found.back().push_back(start_of(*entry));
  }
  return found;
}

std::vector<RivalStems> rival_stems(const Source& lexicon) {
  constexpr std::size_t kMostCompared = 8;
  Endings endings(lexicon);
  const std::vector<bool> starts = endings.starting();
  const auto is_stem = [&](const Entry& entry) {
    return starts[entry.sublexicon] && !lexicon.upper(entry).empty() && entry.weight == 0 &&
           endings.is_plain(entry);
  };
  std::vector<RivalStems> found;
  for (const auto& group :
       groups_of(lexicon, is_stem, [](const Entry&, const Entry&) { return true; })) {
    for (std::size_t later = 1; later < std::min(group.size(), kMostCompared); ++later) {
      for (std::size_t earlier = 0; earlier < later; ++earlier) {
        const Entry &first = *group[earlier], &second = *group[later];
        if (first.continuation == second.continuation &&
            are_equal(lexicon.lower(first), lexicon.lower(second)))
          break;
        auto analyses = analyses_with_two_forms(lexicon, endings, first, second);
        if (analyses.empty()) continue;
        found.emplace_back(start_of(first), start_of(second), std::move(analyses));
        break;
      }
    }
  }
  return found;
}

std::vector<EntryStart> entries_with_zero(const Source& lexicon) {
  std::vector<EntryStart> found;
  const auto text = lexicon.text.begin();
  for (const Entry& entry : lexicon.entries) {
    if (std::find(text + entry.upper, text + entry.end, kEpsilon) != text + entry.end)
      found.push_back(start_of(entry));
  }
  return found;
}

}  // namespace fst::lint
