// Hash tables that give dense numbers, in order of arrival, to keys and to sequences.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace fst {

constexpr std::uint32_t kNone = UINT32_MAX;

// A view of consecutive items.
template <class T>
struct Span {
  const T* first;
  const T* last;

  const T* begin() const { return first; }
  const T* end() const { return last; }
  std::size_t size() const { return static_cast<std::size_t>(last - first); }
  bool empty() const { return first == last; }
  const T& operator[](std::size_t i) const { return first[i]; }
};

template <class T>
Span<T> span_of(const std::vector<T>& items) {
  return {items.data(), items.data() + items.size()};
}

inline std::uint64_t pack(std::uint32_t high, std::uint32_t low) {
  return std::uint64_t{high} << 32 | low;
}
inline std::uint32_t high_half(std::uint64_t packed) {
  return static_cast<std::uint32_t>(packed >> 32);
}
inline std::uint32_t low_half(std::uint64_t packed) { return static_cast<std::uint32_t>(packed); }

inline std::uint64_t mix(std::uint64_t value) {
  value *= 0x9E3779B97F4A7C15u;
  return (value ^ value >> 32) * 0xD6E8FEB86659FD93u;
}

// Hashes a sequence, at one multiplication an item.
class Hasher {
 public:
  void add(std::uint64_t item) {
    state_ = ((state_ << 23 | state_ >> 41) ^ item) * 0x9E3779B97F4A7C15u;
  }
  std::uint32_t hash() const { return high_half(mix(state_)); }

 private:
  std::uint64_t state_ = 1;
};

// Open addressing over numbers whose keys are stored elsewhere. At most half full.
class HashIndex {
 public:
  template <class Equal>
  std::uint32_t find(std::uint32_t hash, Equal equal) const {
    return slots_[probe(hash, equal)].number;
  }

  // The number for which `equal` holds, or else the next new one.
  template <class Equal>
  std::uint32_t intern(std::uint32_t hash, Equal equal) {
    Slot& slot = slots_[probe(hash, equal)];
    if (slot.number != kNone) return slot.number;
    fill(slot, hash, size_);
    return size_++;
  }

  // The next new number, for a key that the caller will find again by other means.
  std::uint32_t reserve() { return size_++; }

  // Files a known number under a second hash, after its key has changed.
  void refile(std::uint32_t hash, std::uint32_t number) { fill(free_slot(hash), hash, number); }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t number = kNone;
  };

  template <class Equal>
  std::size_t probe(std::uint32_t hash, Equal equal) const {
    const std::size_t mask = slots_.size() - 1;
    for (std::size_t at = hash & mask;; at = (at + 1) & mask) {
      const Slot& slot = slots_[at];
      if (slot.number == kNone || (slot.hash == hash && equal(slot.number))) return at;
    }
  }

  Slot& free_slot(std::uint32_t hash) {
    return slots_[probe(hash, [](std::uint32_t) { return false; })];
  }

  void fill(Slot& empty, std::uint32_t hash, std::uint32_t number) {
    empty = {hash, number};
    if (2 * ++filled_ <= slots_.size()) return;
    std::vector<Slot> old(slots_.size() * 2);
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.number != kNone) free_slot(slot.hash) = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::size_t filled_ = 0;
  std::uint32_t size_ = 0;
};

// Numbers 64-bit keys.
class KeyInterner {
 public:
  std::uint32_t intern(std::uint64_t key) {
    const auto number = index_.intern(high_half(mix(key)), [&](auto n) { return keys_[n] == key; });
    if (number == keys_.size()) keys_.push_back(key);
    return number;
  }
  // kNone if the key has no number.
  std::uint32_t find(std::uint64_t key) const {
    return index_.find(high_half(mix(key)), [&](auto n) { return keys_[n] == key; });
  }
  std::uint64_t operator[](std::uint32_t number) const { return keys_[number]; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(keys_.size()); }

 private:
  HashIndex index_;
  std::vector<std::uint64_t> keys_;
};

// Numbers sequences of integers, which it stores end to end.
template <class T>
class SequenceInterner {
 public:
  // `items` must not point into this table.
  std::uint32_t intern(Span<T> items) {
    Hasher hasher;
    for (const T item : items) hasher.add(static_cast<std::uint64_t>(item));
    const auto number = index_.intern(hasher.hash(), [&](auto n) {
      const Span<T> known = (*this)[n];
      return std::equal(known.begin(), known.end(), items.begin(), items.end());
    });
    if (number == size()) store(items);
    return number;
  }
  // Numbers a sequence without hashing it. `intern` will not find it.
  std::uint32_t append(Span<T> items) {
    store(items);
    return index_.reserve();
  }
  std::uint32_t intern(const std::vector<T>& items) { return intern(span_of(items)); }

  // Valid until the next `intern`.
  Span<T> operator[](std::uint32_t number) const {
    return {items_.data() + (number == 0 ? 0 : ends_[number - 1]), items_.data() + ends_[number]};
  }
  std::uint32_t size() const { return static_cast<std::uint32_t>(ends_.size()); }
  std::size_t item_count() const { return items_.size(); }

 private:
  void store(Span<T> items) {
    items_.insert(items_.end(), items.begin(), items.end());
    ends_.push_back(static_cast<std::uint32_t>(items_.size()));
  }

  HashIndex index_;
  std::vector<T> items_;
  std::vector<std::uint32_t> ends_;
};

}  // namespace fst
