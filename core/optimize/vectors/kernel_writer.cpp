#include "core/optimize/vectors/kernel_writer.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace smelt::optimize {
namespace {

using ssa::Step;
using ssa::vectorBytes;

// Steps first name each value by the position of the step that defines it.
using Name = uint32_t;
constexpr Name noName = UINT32_MAX;
constexpr uint32_t halfBytes = vectorBytes / 2;

auto rootsOf(const LoopEffects& effects) -> std::vector<LanesId> {
  std::vector<LanesId> roots = effects.failures;
  for (const Stream& stream : effects.streams) {
    if (stream.stored) {
      roots.push_back(stream.stored);
    }
  }
  for (const Reduction& reduction : effects.reductions) {
    roots.push_back(reduction.next);
  }
  return roots;
}

// Ascending, so each comes after its operands.
auto neededIn(const LaneGraph& graph, const LoopEffects& effects) -> std::vector<LanesId> {
  Store<LanesId, uint8_t> isNeeded(graph.size());
  for (const LanesId root : rootsOf(effects)) {
    isNeeded[root] = 1;
  }
  std::vector<LanesId> needed;
  for (LanesId id(graph.size()); id.index-- > 0;) {
    if (isNeeded[id] == 0) {
      continue;
    }
    needed.push_back(id);
    for (const LanesId operand : {graph[id].left, graph[id].right, graph[id].mask}) {
      if (operand) {
        isNeeded[operand] = 1;
      }
    }
  }
  std::ranges::reverse(needed);
  return needed;
}

class KernelWriter {
 public:
  KernelWriter(const LaneGraph& graph, const LoopEffects& effects, uint32_t lanes, Guard& guard)
      : graph_(graph),
        effects_(effects),
        lanes_(lanes),
        guard_(guard),
        names_(graph.size(), noName) {}

  // What stays the same is made before the loop if `hoists`, and then takes registers throughout.
  auto run(bool hoists) -> std::optional<WrittenKernel> {
    for (const Stream& stream : effects_.streams) {
      emit({Action::Stream, stream.scale});
    }
    for (const Stream& stream : effects_.streams) {
      if (hoists && stream.index.stride < 0 && stream.width != 8) {
        reversingPattern(stream.width);
      }
    }
    for (const Reduction& reduction : effects_.reductions) {
      names_[reduction.gathered] = spread(reduction.initial);
      carried_.emplace_back(names_[reduction.gathered], noName);
    }
    for (const LanesId id : neededIn(graph_, effects_)) {
      prepare(id, hoists);
    }
    const Name loop = emit({.action = Action::Loop, .extra = static_cast<int32_t>(lanes_)});
    writeBody();
    const Name repeat = emit({.action = Action::Repeat, .extra = static_cast<int32_t>(lanes_)});
    for (size_t number = 0; number < effects_.reductions.size(); ++number) {
      combineLanes(effects_.reductions[number], static_cast<int32_t>(number));
    }
    return assignRegisters(loop, repeat) ? std::optional(std::move(kernel_)) : std::nullopt;
  }

 private:
  struct Named {
    Action action;
    uint32_t width = 0;
    uint32_t bytes = 0;
    Name left = noName;
    Name right = noName;
    int32_t extra = 0;
    Name mask = noName;
    // For a copy, the value whose register it takes.
    Name into = noName;
    uint32_t stream = 0;
  };

  auto emit(const Named& step) -> Name {
    steps_.push_back(step);
    return static_cast<Name>(steps_.size() - 1);
  }

  auto spread(ValueId value) -> Name {
    Values& inputs = kernel_.inputs;
    const auto number = static_cast<int32_t>(std::ranges::find(inputs, value) - inputs.begin());
    if (number == std::ssize(inputs)) {
      inputs.push_back(value);
    }
    const uint32_t width = bytesOf(guard_.repOf(value));
    return emit({Action::Spread, width, vectorBytes, noName, noName, number});
  }

  // Sixteen bytes, in both halves.
  template <class ByteAt>
  auto pattern(const ByteAt& byteAt) -> Name {
    std::array<uint64_t, 2> words{};
    for (uint32_t at = 0; at < halfBytes; ++at) {
      words[at / 8] |= uint64_t{static_cast<uint8_t>(byteAt(at))} << at % 8 * 8;
    }
    const auto [found, isNew] = patterns_.try_emplace(std::pair(words[0], words[1]));
    if (isNew) {
      const Name low = spread(guard_.number(Rep::W64, words[0]));
      const Name high = spread(guard_.number(Rep::W64, words[1]));
      found->second = emit({Action::Interleave, 8, vectorBytes, low, high});
    }
    return found->second;
  }

  auto reversingPattern(uint32_t width) -> Name {
    const uint32_t bytes = std::min(lanes_ * width, halfBytes);
    return pattern([&](uint32_t at) { return (bytes - width - at / width * width + at % width); });
  }

  auto narrowingPattern(uint32_t from, uint32_t to) -> Name {
    return pattern([&](uint32_t at) { return at / to * from + at % to; });
  }

  // Makes a series that moves into a value that the loop carries.
  auto startSeries(const Series& series, uint32_t width) -> Name {
    const auto stride = static_cast<uint32_t>(series.stride);
    const Rep rep = guard_.repOf(series.start);
    const uint32_t bytes = lanes_ * width;
    Name offsets = pattern([&](uint32_t at) { return width == 1 ? at * stride : at; });
    if (width != 1) {
      offsets = emit({Action::WidenUnsigned, width, bytes, offsets, noName, 1});
      offsets = timesNumber(offsets, series.stride, rep);
    } else if (lanes_ == vectorBytes) {
      const Name upper = pattern([&](uint32_t at) { return (halfBytes + at) * stride; });
      offsets = emit({Action::JoinHalves, 1, vectorBytes, offsets, upper});
    }
    const Name first = emit({Action::Add, width, bytes, spread(series.start), offsets});
    const auto step = static_cast<uint64_t>(series.stride) * lanes_;
    carried_.emplace_back(first, spread(guard_.number(rep, step)));
    return first;
  }

  // By shifts and sums, which every width has.
  auto timesNumber(Name word, int64_t factor, Rep rep) -> Name {
    const uint32_t width = bytesOf(rep);
    Name product = spread(guard_.number(rep, 0));
    for (auto rest = static_cast<uint64_t>(std::abs(factor)); rest != 0; rest &= rest - 1) {
      const Name part =
          emit({Action::ShiftLeft, width, lanes_ * width, word, noName, std::countr_zero(rest)});
      const Action action = factor > 0 ? Action::Add : Action::Subtract;
      product = emit({action, width, lanes_ * width, product, part});
    }
    return product;
  }

  void prepare(LanesId id, bool hoists) {
    const Lanes& node = graph_[id];
    if (node.kind == Lanes::Kind::Series && !node.isFixed) {
      names_[id] = startSeries(node.series, node.width);
    } else if (node.isFixed && hoists) {
      nameOf(id);
    } else if (node.kind == Lanes::Kind::Narrowed && hoists) {
      narrowingPattern(graph_.widthOf(node.left), node.width);
    }
  }

  auto reversed(Name lanes, uint32_t width) -> Name {
    constexpr int32_t backwards = 0b00'01'10'11;
    constexpr int32_t halvesExchanged = 0b01'00'11'10;
    const uint32_t bytes = lanes_ * width;
    if (width != 8) {
      lanes = emit({Action::Shuffle, 1, bytes, lanes, reversingPattern(width)});
    }
    return bytes < vectorBytes ? lanes
                               : emit({Action::Quarters, 8, bytes, lanes, noName,
                                       width == 8 ? backwards : halvesExchanged});
  }

  auto narrowed(Name lanes, uint32_t from, uint32_t to) -> Name {
    const Name parts = emit({Action::Shuffle, 1, lanes_ * from, lanes, narrowingPattern(from, to)});
    if (lanes_ * from < vectorBytes) {
      return parts;
    }
    const Name upper = emit({Action::UpperHalf, 1, halfBytes, parts});
    return emit({Action::Interleave, lanes_ * to / 2, halfBytes, parts, upper});
  }

  // A stream that goes backwards starts its iterations at their highest address.
  auto access(Action action, uint32_t number, Name value = noName, uint32_t beyond = 0) -> Name {
    const Stream& stream = effects_.streams[number];
    const uint32_t bytes = lanes_ * stream.width;
    const uint32_t before = stream.index.stride < 0 ? bytes - stream.width : 0;
    return emit({.action = action,
                 .width = stream.width,
                 .bytes = bytes,
                 .left = value,
                 .extra = static_cast<int32_t>(beyond - before),
                 .stream = number});
  }

  auto elementsOf(uint32_t number) -> Name {
    constexpr int32_t middleExchanged = 0b11'01'10'00;
    const Stream& stream = effects_.streams[number];
    const uint32_t bytes = lanes_ * stream.width;
    const Name first = access(Action::Load, number);
    if (stream.index.stride < 0) {
      return reversed(first, stream.width);
    }
    if (stream.index.stride * stream.scale == stream.width) {
      return first;
    }
    const Name second = access(Action::Load, number, noName, bytes);
    const Name even = emit({Action::EvenLanes, stream.width, bytes, first, second});
    return bytes < vectorBytes ? even
                               : emit({Action::Quarters, 8, bytes, even, noName, middleExchanged});
  }

  auto nameOf(LanesId id) -> Name {
    if (!id || names_[id] != noName) {
      return id ? names_[id] : noName;
    }
    const Lanes& node = graph_[id];
    const Name mask = nameOf(node.mask);
    const Name left = nameOf(node.left);
    const Name right = nameOf(node.right);
    switch (node.kind) {
      case Lanes::Kind::Series:
        return names_[id] = spread(node.series.start);
      case Lanes::Kind::Elements:
        return names_[id] = elementsOf(static_cast<uint32_t>(node.extra));
      case Lanes::Kind::Narrowed:
        return names_[id] = narrowed(left, graph_.widthOf(node.left), node.width);
      default:
        return names_[id] = emit(
                   {node.action, node.width, lanes_ * node.width, left, right, node.extra, mask});
    }
  }

  // Nothing changes before the last chance to leave, and nothing is stored before the last load.
  void writeBody() {
    for (const uint32_t width : {1, 2, 4, 8}) {
      Name any = noName;
      for (const LanesId failure : effects_.failures) {
        if (graph_.widthOf(failure) == width) {
          const Name next = nameOf(failure);
          any = any == noName ? next : emit({Action::Or, width, lanes_ * width, any, next});
        }
      }
      if (any != noName) {
        emit({Action::Leave, width, lanes_ * width, any});
      }
    }
    std::ranges::for_each(rootsOf(effects_), [&](LanesId root) { nameOf(root); });
    for (uint32_t number = 0; number < effects_.streams.size(); ++number) {
      const Stream& stream = effects_.streams[number];
      if (stream.stored) {
        const Name value = names_[stream.stored];
        access(Action::Store, number,
               stream.index.stride < 0 ? reversed(value, stream.width) : value);
      }
      const int64_t bytes = stream.index.stride * stream.scale * lanes_;
      emit({.action = Action::Advance, .extra = static_cast<int32_t>(bytes), .stream = number});
    }
    for (size_t number = 0; number < carried_.size(); ++number) {
      const auto [value, step] = carried_[number];
      const Named before = steps_[value];
      emit(step != noName
               ? Named{Action::Add, before.width, before.bytes, value, step, 0, noName, value}
               : Named{Action::Copy, before.width, vectorBytes,
                       names_[effects_.reductions[number].next], noName, 0, noName, value});
    }
  }

  void combineLanes(const Reduction& reduction, int32_t number) {
    const uint32_t width = graph_.widthOf(reduction.gathered);
    Name lanes = names_[reduction.gathered];
    for (uint32_t bytes = lanes_ * width / 2; bytes >= width; bytes /= 2) {
      const Name upper = emit({bytes == halfBytes ? Action::UpperHalf : Action::Slide, 1, halfBytes,
                               lanes, noName, static_cast<int32_t>(bytes)});
      lanes = emit({reduction.action, width, halfBytes, lanes, upper});
    }
    emit({Action::Result, width, halfBytes, lanes, noName, number});
  }

  auto assignRegisters(Name loop, Name repeat) -> bool {
    std::vector<Name> lastUses(steps_.size());
    for (Name at = 0; at < steps_.size(); ++at) {
      lastUses[at] = at;
      for (const Name used :
           {steps_[at].left, steps_[at].right, steps_[at].mask, steps_[at].into}) {
        if (used != noName) {
          lastUses[used] = used < loop && at > loop ? std::max(at, repeat) : at;
        }
      }
    }
    std::vector<uint32_t> registers(steps_.size());
    // The step from which each is free.
    std::array<Name, ssa::vectorRegisters> freeFrom{};
    const auto registerOf = [&](Name name) { return name != noName ? registers[name] : 0; };
    for (Name at = 0; at < steps_.size(); ++at) {
      const Named& step = steps_[at];
      if (step.into != noName) {
        registers[at] = registers[step.into];
      } else if (lastUses[at] != at || step.action > Action::Copy ||
                 step.action == Action::Spread) {
        auto* const free = std::ranges::find_if(freeFrom, [&](Name from) { return from <= at; });
        if (free == freeFrom.end()) {
          return false;
        }
        *free = lastUses[at];
        registers[at] = static_cast<uint32_t>(free - freeFrom.begin());
      }
      const bool accesses = step.action >= Action::Load && step.action <= Action::Advance;
      kernel_.steps.push_back(
          {step.action, step.width, step.bytes, registers[at], registerOf(step.left),
           accesses ? step.stream : registerOf(step.right),
           step.mask != noName ? static_cast<int32_t>(registers[step.mask]) : step.extra});
    }
    return true;
  }

  const LaneGraph& graph_;
  const LoopEffects& effects_;
  uint32_t lanes_;
  Guard& guard_;
  std::vector<Named> steps_;
  Store<LanesId, Name> names_;
  Map<std::pair<uint64_t, uint64_t>, Name> patterns_;
  // The reductions, and then the series, each with what it grows by.
  std::vector<std::pair<Name, Name>> carried_;
  WrittenKernel kernel_;
};

}  // namespace

auto countLanes(const LaneGraph& graph, const LoopEffects& effects, uint32_t& lanes) -> Obstacle {
  uint32_t widest = 1;
  for (const LanesId id : neededIn(graph, effects)) {
    if (graph[id].kind == Lanes::Kind::Refused) {
      return graph[id].obstacle;
    }
    widest = std::max(widest, graph.widthOf(id));
  }
  lanes = vectorBytes / widest;
  return {};
}

auto writeKernel(const LaneGraph& graph, const LoopEffects& effects, uint32_t lanes, Guard& guard)
    -> std::optional<WrittenKernel> {
  std::optional<WrittenKernel> kernel = KernelWriter(graph, effects, lanes, guard).run(true);
  return kernel ? kernel : KernelWriter(graph, effects, lanes, guard).run(false);
}

}  // namespace smelt::optimize
