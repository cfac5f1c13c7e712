// Finds the units of a table by the keys that they mention. It costs nothing until it is first
// used, and from then on what has changed between uses.
#pragma once

#include <optional>
#include <vector>

#include "core/memo/index.hpp"
#include "core/memo/table.hpp"

namespace smelt::memo {

template <class T>
class Lookup {
 public:
  using Mentions = auto(*)(const T&) -> std::vector<Key>;

  Lookup(Table<T>& table, Mentions mentions) : table_(table), mentions_(mentions) {}

  // The keys of the units that mention any of these, sorted.
  auto find(std::span<const Key> mentioned) -> std::vector<Key> {
    if (!reader_) {
      reader_.emplace(table_);
    }
    for (const auto& [key, before, after] : reader_->take()) {
      index_.replace(key, before ? mentions_(*before) : std::vector<Key>(),
                     after ? mentions_(*after) : std::vector<Key>());
    }
    std::vector<Key> keys;
    for (const Key key : mentioned) {
      keys.insert(keys.end(), index_[key].begin(), index_[key].end());
    }
    sortDistinct(keys);
    return keys;
  }

 private:
  Table<T>& table_;
  Mentions mentions_;
  std::optional<typename Table<T>::Reader> reader_;
  Index index_;
};

}  // namespace smelt::memo
