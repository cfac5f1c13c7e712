#include "core/optimize/vectors/streams.hpp"

#include <algorithm>
#include <cstdlib>

namespace smelt::optimize {

void Streams::refuse(Obstacle::Kind kind, debug::Place place) {
  obstacle_ = obstacle_ ? obstacle_ : Obstacle{kind, place};
}

auto Streams::describe(const Access& access) -> Tracked {
  const Operation& operation = access.instruction.operation;
  const bool countsBytes = operation.op == Op::BytesLoad || operation.op == Op::BytesStore;
  return {{access.array, access.index, countsBytes ? 1 : access.width, access.width},
          access.instruction.place,
          operation.op == Op::VectorSub ? 0 : classesOf(operation)};
}

// The elements from its first index on, which is in bounds. An array has no fewer bytes than that.
auto Streams::roomFrom(const Tracked& stream) -> ValueId {
  const ValueId length = guard_.compute({.op = Op::Length}, Rep::W64, {stream.array});
  guard_.require(guard_.compute(Op::LessUnsigned, stream.index.start, length));
  return guard_.compute(Op::Subtract, length, stream.index.start);
}

auto Streams::numberOf(const Access& access) -> size_t {
  const Tracked wanted = describe(access);
  const auto identityOf = [](const Tracked& it) {
    return std::tuple(it.array, it.index.start, it.index.stride, it.scale, it.width, it.classes);
  };
  const auto found = std::ranges::find(streams_, identityOf(wanted), identityOf);
  if (found != streams_.end()) {
    return static_cast<size_t>(found - streams_.begin());
  }
  // One field of each of a row of pairs is every other element.
  const int64_t stride = wanted.index.stride;
  const bool countsElements = wanted.scale == wanted.width;
  if (stride * wanted.scale != wanted.width && !(countsElements && stride == -1) &&
      !(countsElements && stride == 2 && wanted.width >= 4)) {
    refuse(Obstacle::Kind::NotConsecutive, wanted.place);
  }
  if (streams_.size() == ssa::mostStreams) {
    refuse(Obstacle::Kind::TooLarge, wanted.place);
  }
  const ValueId room = roomFrom(wanted);
  guard_.limit(stride > 0 ? room : wanted.index.start, std::abs(stride));
  streams_.push_back(wanted);
  return streams_.size() - 1;
}

auto Streams::contentOf(size_t number) -> LanesId {
  const Tracked& stream = streams_[number];
  const auto extra = static_cast<int32_t>(number);
  return stream.stored
             ? stream.stored
             : graph_.add({.kind = Lanes::Kind::Elements, .width = stream.width, .extra = extra});
}

auto Streams::load(const Access& access) -> LanesId {
  const size_t number = numberOf(access);
  streams_[number].isReadLate |= hasStored_;
  return contentOf(number);
}

// The lanes outside the mask get back what they held, which nothing can notice.
void Streams::store(const Access& access, LanesId value, LanesId mask) {
  if (access.index.stride == 0) {
    refuse(Obstacle::Kind::StoresToOneElement, access.instruction.place);
    return;
  }
  const size_t number = numberOf(access);
  if (access.index.stride * streams_[number].scale > access.width) {
    refuse(Obstacle::Kind::NotConsecutive, access.instruction.place);
  }
  streams_[number].stored = graph_.choose(mask, value, contentOf(number));
  hasStored_ = true;
}

auto Streams::loadFixed(const Access& access, Rep result) -> ValueId {
  const Tracked& element = fixed_.emplace_back(describe(access));
  const ValueId room = roomFrom(element);
  if (element.scale != element.width) {
    const ValueId width = guard_.number(Rep::W64, element.width);
    guard_.require(guard_.compute(Op::LessUnsigned, room, width), false);
  }
  return guard_.compute(access.instruction.operation, result, {access.array, access.index.start});
}

// If the arrays are one, `stored` may not be ahead of `other` by any of `count` distances from
// `least` on. Without a count, they may not be one at all.
void Streams::forbidDistances(const Tracked& stored, const Tracked& other, int64_t least,
                              ValueId count) {
  ValueId clashes = guard_.compute(Op::Identical, stored.array, other.array);
  bool surelyClashes = stored.array == other.array;
  if (count) {
    const bool isForward = (stored.index.stride > 0) == (other.index.stride != 0);
    const ValueId ahead = (isForward ? stored : other).index.start;
    const ValueId behind = (isForward ? other : stored).index.start;
    const ValueId distance = guard_.compute(
        Op::Subtract, guard_.compute(Op::Subtract, ahead, behind), guard_.number(Rep::W64, least));
    clashes = guard_.compute(Op::And, clashes, guard_.compute(Op::LessUnsigned, distance, count));
    const std::optional<int64_t> apparent = guard_.apparentDifference(ahead, behind);
    surelyClashes = surelyClashes && apparent &&
                    static_cast<uint64_t>(*apparent - least) < guard_.bitsOf(count).value_or(1);
  }
  if (surelyClashes) {
    refuse(Obstacle::Kind::Overlap, other.place);
  }
  guard_.require(clashes, false);
}

// A kernel loads for all its lanes before it stores. That is right for a load that is ahead of the
// store, as long as it also comes first in an iteration.
void Streams::separate(uint32_t lanes) {
  for (const Tracked& stored : streams_) {
    const auto isAlike = [&](const Tracked& other) {
      return other.scale == stored.scale && other.width == stored.width;
    };
    for (const Tracked& other : streams_) {
      if (!stored.stored || (stored.classes & other.classes) == 0 ||
          (other.stored && &other <= &stored)) {
        continue;
      }
      const int64_t span = std::abs(stored.index.stride) * lanes;
      const int64_t least = other.stored || other.isReadLate ? 1 - span : 1;
      const bool keepsStep = isAlike(other) && other.index.stride == stored.index.stride;
      forbidDistances(stored, other, least,
                      keepsStep ? guard_.number(Rep::W64, span - least) : ValueId());
    }
    for (const Tracked& element : fixed_) {
      if (stored.stored && (stored.classes & element.classes) != 0) {
        const bool isComparable = isAlike(element) && stored.scale == stored.width;
        forbidDistances(stored, element, 0, isComparable ? guard_.count() : ValueId());
      }
    }
  }
}

auto Streams::all() const -> std::vector<Stream> { return {streams_.begin(), streams_.end()}; }

}  // namespace smelt::optimize
