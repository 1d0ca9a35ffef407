// A counting sort of item numbers by a small key.
#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "automata/interner.h"

namespace fst {

// The numbers 0 to `items` - 1, grouped by key and ascending within each group.
struct Grouping {
  template <class KeyOf>
  Grouping(std::size_t items, std::size_t keys, KeyOf key_of) : starts(keys + 2), order(items) {
    for (std::uint32_t item = 0; item < items; ++item) ++starts[key_of(item) + std::size_t{2}];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (std::uint32_t item = 0; item < items; ++item) order[starts[key_of(item) + 1]++] = item;
    starts.pop_back();
  }

  Span<std::uint32_t> operator[](std::size_t key) const {
    return {order.data() + starts[key], order.data() + starts[key + 1]};
  }

  std::vector<std::uint32_t> starts;  // One for each key, and one for the end.
  std::vector<std::uint32_t> order;
};

}  // namespace fst
