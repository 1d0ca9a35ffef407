// The little-endian values that HFST's files are made of.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "automata/error.h"

namespace fst::hfst {

[[noreturn]] inline void refuse_damaged(const std::string& why) {
  throw Error("this HFST transducer is damaged: " + why,
              "delete it, then build or install it again");
}

// Reverses a value's bytes where the machine's order is not the files'.
template <class T>
void to_file_order([[maybe_unused]] char* bytes) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  for (std::size_t i = 0; i < sizeof(T) / 2; ++i) std::swap(bytes[i], bytes[sizeof(T) - 1 - i]);
#endif
}

class ByteReader {
 public:
  explicit ByteReader(std::string_view data) : rest_(data) {}

  std::string_view take(std::size_t size) {
    if (size > rest_.size()) refuse_damaged("it ends too soon");
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }
  template <class T>
  T get() {
    char bytes[sizeof(T)];
    std::memcpy(bytes, take(sizeof(T)).data(), sizeof(T));
    to_file_order<T>(bytes);
    T value;
    std::memcpy(&value, bytes, sizeof(T));
    return value;
  }
  // A string that ends with a zero byte.
  std::string_view terminated() {
    const std::string_view text = take(rest_.find('\0'));
    take(1);
    return text;
  }
  // Checks that so many items can follow, before room is made for them.
  void expect(std::uint64_t count, std::size_t item_size) const {
    if (count > rest_.size() / item_size) refuse_damaged("it ends too soon");
  }
  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
};

// Writes at `place`, and moves it on.
template <class T>
void put(char*& place, T value) {
  std::memcpy(place, &value, sizeof(T));
  to_file_order<T>(place);
  place += sizeof(T);
}

// Lengthens `data`, and returns the start of the new part.
inline char* grow(std::string& data, std::size_t size) {
  data.resize(data.size() + size);
  return data.data() + data.size() - size;
}

template <class T>
void put(std::string& data, T value) {
  char* place = grow(data, sizeof(T));
  put(place, value);
}

}  // namespace fst::hfst
