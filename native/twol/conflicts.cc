#include "twol/conflicts.h"

#include <algorithm>

namespace fst::hfst::twol {
namespace {

// The pairs in the order in which an example should use them: the less a pair says, the better.
std::vector<PairId> plainest_first(const Grammar& grammar) {
  std::vector<PairId> pairs;
  for (PairId pair = 0; pair < grammar.pairs.size(); ++pair) pairs.push_back(pair);
  std::stable_partition(pairs.begin(), pairs.end(), [&](PairId pair) {
    return grammar.pairs[pair].input == grammar.pairs[pair].output;
  });
  return pairs;
}

}  // namespace

LeftConflicts::LeftConflicts(const Grammar& grammar, Language words, Algebra& algebra,
                             const Limits& limits)
    : grammar_(grammar), words_(std::move(words)), algebra_(algebra), limits_(limits) {
  limits_.work /= 5;
}

bool LeftConflicts::narrow_if_wider(Contexts& wide, const Language& narrow) {
  if (!algebra_.subtract(algebra_.intersect(narrow, words_), *wide).is_empty()) return false;
  wide = std::make_shared<Language>(algebra_.subtract(*wide, narrow));
  return true;
}

void LeftConflicts::add(const Rule& rule, Contexts& contexts, bool resolves) {
  std::vector<Coercion>& rivals = by_input_[grammar_.pairs[rule.centre_pair].input];
  for (std::size_t i = 0; resolves && i < rivals.size(); ++i) {
    Contexts& earlier = *rivals[i].contexts;
    if (algebra_.intersect(*earlier, algebra_.intersect(*contexts, words_)).is_empty()) continue;
    if (!narrow_if_wider(earlier, *contexts)) narrow_if_wider(contexts, *earlier);
  }
  rivals.push_back({&rule, &contexts});
}

std::vector<Conflict> LeftConflicts::remaining() {
  Algebra algebra(static_cast<PairId>(grammar_.pairs.size()), limits_);
  Allowance comparisons("comparisons", limits_.work);
  const std::vector<PairId> order = plainest_first(grammar_);
  std::vector<Conflict> found;
  std::set<std::pair<Line, Line>> lines;
  try {
    for (const auto& [input, rivals] : by_input_) {
      for (auto later = rivals.begin() + 1; later != rivals.end(); ++later) {
        const Language in_words = algebra.intersect(**later->contexts, words_);
        for (auto earlier = rivals.begin(); earlier != later; ++earlier) {
          comparisons.spend(10);
          const std::pair both(earlier->rule->line, later->rule->line);
          if (earlier->rule->centre_pair == later->rule->centre_pair || lines.count(both)) continue;
          std::vector<PairId> example = algebra.common_string(**earlier->contexts, in_words, order);
          if (example.empty()) continue;
          lines.insert(both);
          found.push_back({earlier->rule, later->rule, std::move(example)});
        }
      }
    }
  } catch (const PastLimit&) {
    // The search for warnings must not stop a build.
  }
  return found;
}

}  // namespace fst::hfst::twol
