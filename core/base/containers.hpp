// Hash containers. Their iteration order differs from run to run: sort before it can show.
#pragma once

#include "core/base/abseil.hpp"
// The order matters.
#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

namespace smelt {

template <class K, class V>
using Map = absl::flat_hash_map<K, V>;

template <class K>
using Set = absl::flat_hash_set<K>;

}  // namespace smelt
