// The methods of `Packed`, for the one file that instantiates them for a type.
//
// Like a fingerprint, packing finds the fields of structs itself. Small numbers take a byte. So
// does a key, name or pointer that occurred shortly before, and a struct with its default value.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "core/base/fingerprint.hpp"
#include "core/base/packed.hpp"

namespace smelt {
namespace packing {

using Shared = std::vector<std::shared_ptr<const void>>;

// Both ends remember the same words. A byte below `slots` stands for the word in that slot.
class RecentWords {
 public:
  static constexpr uint8_t slots = 128;

  static auto slotOf(uint64_t word) -> uint8_t { return word * 0x9e3779b97f4a7c15ULL >> 57; }
  auto operator[](uint8_t slot) -> uint64_t& { return words_[slot]; }

 private:
  std::array<uint64_t, slots> words_{};
};

template <class T>
concept Word = std::is_trivially_copyable_v<T> && sizeof(T) == sizeof(uint64_t) &&
               alignof(T) == alignof(uint64_t) && std::has_unique_object_representations_v<T>;

template <class T>
concept Small = std::is_trivially_copyable_v<T> && sizeof(T) <= sizeof(uint32_t) &&
                std::has_unique_object_representations_v<T>;

template <class T>
concept OftenDefault =
    std::is_aggregate_v<T> && std::is_trivially_copyable_v<T> && std::equality_comparable<T>;

class Writer {
 public:
  auto bytes() const -> std::vector<uint8_t> { return {buffer_.get(), next_}; }
  auto takeShared() -> Shared {
    shared_.shrink_to_fit();
    return std::move(shared_);
  }

  template <class T>
  void put(const T& part) {
    if constexpr (Word<T>) {
      putWord(std::bit_cast<uint64_t>(part));
    } else if constexpr (Small<T>) {
      uint32_t bits = 0;
      std::memcpy(&bits, &part, sizeof(T));
      // So that an id that names nothing is small.
      putNumber(bits + 1);
    } else if constexpr (std::ranges::range<T>) {
      putNumber(static_cast<uint32_t>(part.size()));
      for (const auto& member : part) {
        put(member);
      }
    } else if constexpr (!std::is_empty_v<T>) {
      if constexpr (OftenDefault<T>) {
        if (!putFlag(part != T())) {
          return;
        }
      }
      fields::apply(part, [this](const auto&... each) { (this->put(each), ...); });
    }
  }

  template <class T>
  void put(const std::shared_ptr<const T>& pointer) {
    if (putFlag(pointer != nullptr)) {
      shared_.push_back(pointer);
    }
  }

  template <class T>
  void put(const std::optional<T>& optional) {
    if (putFlag(optional.has_value())) {
      put(*optional);
    }
  }

  template <class... Arms>
  void put(const std::variant<Arms...>& variant) {
    putNumber(static_cast<uint32_t>(variant.index()));
    std::visit([this](const auto& arm) { this->put(arm); }, variant);
  }

 private:
  // Room for one word, with its mark.
  void makeRoom() {
    if (end_ - next_ <= static_cast<ptrdiff_t>(sizeof(uint64_t))) [[unlikely]] {
      grow();
    }
  }

  [[gnu::noinline]] void grow() {
    const ptrdiff_t used = next_ - buffer_.get();
    const ptrdiff_t size = 1024 + 4 * used;
    // NOLINTNEXTLINE(modernize-avoid-c-arrays): as below.
    auto larger = std::make_unique_for_overwrite<uint8_t[]>(size);
    next_ = std::copy(buffer_.get(), next_, larger.get());
    end_ = larger.get() + size;
    buffer_ = std::move(larger);
  }

  auto putFlag(bool flag) -> bool {
    putNumber(flag ? 1 : 0);
    return flag;
  }

  void putNumber(uint32_t number) {
    makeRoom();
    uint8_t* at = next_;
    for (; number >= 0x80; number >>= 7) {
      *at++ = static_cast<uint8_t>(number | 0x80);
    }
    *at = static_cast<uint8_t>(number);
    next_ = at + 1;
  }

  void putWord(uint64_t word) {
    makeRoom();
    uint8_t* const at = next_;
    const uint8_t slot = RecentWords::slotOf(word);
    const bool isRecent = std::exchange(recent_[slot], word) == word;
    *at = isRecent ? slot : slot + RecentWords::slots;
    std::memcpy(at + 1, &word, sizeof word);
    next_ = at + (isRecent ? 1 : 1 + sizeof word);
  }

  // NOLINTNEXTLINE(modernize-avoid-c-arrays): a vector would clear it.
  std::unique_ptr<uint8_t[]> buffer_;
  uint8_t* next_ = nullptr;
  uint8_t* end_ = nullptr;
  Shared shared_;
  RecentWords recent_;
};

// Each `get` fills in a value that is as its default constructor left it.
class Reader {
 public:
  Reader(const uint8_t* bytes, const Shared& shared) : next_(bytes), shared_(shared.begin()) {}

  template <class T>
  void get(T& part) {
    if constexpr (Word<T>) {
      part = std::bit_cast<T>(word());
    } else if constexpr (Small<T>) {
      const uint32_t bits = number() - 1;
      std::memcpy(static_cast<void*>(&part), &bits, sizeof(T));
    } else if constexpr (std::ranges::range<T>) {
      if (const uint32_t size = number(); size != 0) {
        part.resize(size);
        for (auto& member : part) {
          get(member);
        }
      }
    } else if constexpr (!std::is_empty_v<T>) {
      if (!OftenDefault<T> || number() != 0) {
        fields::apply(part, [this]<class... Fields>(const Fields&... each) {
          (this->get(const_cast<Fields&>(each)), ...);
        });
      }
    }
  }

  template <class T>
  void get(std::shared_ptr<const T>& pointer) {
    if (number() != 0) {
      pointer = std::static_pointer_cast<const T>(*shared_++);
    }
  }

  template <class T>
  void get(std::optional<T>& optional) {
    if (number() != 0) {
      get(optional.emplace());
    }
  }

  template <class... Arms>
  void get(std::variant<Arms...>& variant) {
    uint32_t left = number();
    ((left-- == 0 ? get(variant.template emplace<Arms>()) : void()), ...);
  }

 private:
  [[gnu::always_inline]] auto number() -> uint32_t {
    return *next_ < 0x80 ? *next_++ : longNumber();
  }

  auto longNumber() -> uint32_t {
    const uint8_t* at = next_;
    uint32_t value = *at & 0x7f;
    for (int shift = 7; *at++ >= 0x80; shift += 7) {
      value |= static_cast<uint32_t>(*at & 0x7f) << shift;
    }
    next_ = at;
    return value;
  }

  auto word() -> uint64_t {
    const uint8_t mark = *next_++;
    uint64_t& known = recent_[mark % RecentWords::slots];
    if (mark >= RecentWords::slots) {
      std::memcpy(&known, next_, sizeof known);
      next_ += sizeof known;
    }
    return known;
  }

  const uint8_t* next_;
  Shared::const_iterator shared_;
  RecentWords recent_;
};

}  // namespace packing

template <class T>
Packed<T>::Packed(const T& value) {
  packing::Writer writer;
  writer.put(value);
  bytes_ = writer.bytes();
  shared_ = writer.takeShared();
}

template <class T>
auto Packed<T>::unpack() const -> T {
  T value;
  if (!bytes_.empty()) {
    packing::Reader(bytes_.data(), shared_).get(value);
  }
  return value;
}

template <class T>
auto Packed<T>::hash() const -> Hash {
  return fingerprintOf(unpack());
}

}  // namespace smelt
