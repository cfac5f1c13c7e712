#include "core/pipeline/profiling/sampler_table.hpp"

#include <algorithm>

#include "core/backend/mir/bytes.hpp"
#include "core/pipeline/profiling/describer.hpp"
#include "core/profile/format.hpp"
#include "runtime/profile/table.h"

namespace smelt::pipeline {
namespace {

using backend::Code;

auto storedActivityOf(backend::Activity activity) -> profile::Activity {
  switch (activity) {
    case backend::Activity::Allocation:
      return profile::Activity::Allocation;
    case backend::Activity::Test:
      return profile::Activity::Test;
    case backend::Activity::Call:
      return profile::Activity::Call;
    default:
      return profile::Activity::Other;
  }
}

class SamplerTable {
 public:
  SamplerTable(Compilation& compilation, const backend::Sources& sources)
      : describer_(compilation, sources, functions_) {
    addFixedNode(smeltCollectorNode, "(collector)", profile::Role::Collector);
    addFixedNode(smeltForeignNode, "(C code)", profile::Role::Foreign);
    addFixedNode(smeltRuntimeNode, "(runtime)", profile::Role::Runtime);
    addFixedNode(smeltOmittedNode, "(more calls)", profile::Role::Omitted);
  }

  void add(const backend::PlacedFunction& placed) {
    code_ = placed.code;
    ofPlaces_.clear();
    inner_.clear();
    root_ = nodeIn(smeltNoNode, profile::encodeRoutine(describer_.routineOf(*placed.function)));
    addRanges(placed.start);
    for (const Code::Allocation& each : code_->allocations) {
      allocations_.push_back({placed.start + code_->safepoints[each.safepoint].offset, each.start,
                              each.bytes, each.header, nodeOf(each.line)});
      header_.longestRun = std::max(header_.longestRun, each.start + each.bytes);
    }
    header_.codeBytes = placed.start + placed.size;
  }

  auto finish(backend::Sampling sampling) -> std::string {
    std::ranges::stable_sort(allocations_, {}, &SmeltAllocation::check);
    const std::string preamble = profile::encodePreamble(functions_);
    for (uint32_t& end : pieceEnds_) {
      end += static_cast<uint32_t>(preamble.size());
    }
    header_.samplesTime = sampling.time ? 1 : 0;
    header_.samplesAllocation = sampling.allocation ? 1 : 0;
    header_.ranges = static_cast<uint32_t>(ranges_.size());
    header_.allocations = static_cast<uint32_t>(allocations_.size());
    header_.nodes = static_cast<uint32_t>(nodes_.size());
    header_.pieces = static_cast<uint32_t>(pieceEnds_.size());
    std::string bytes;
    backend::append(bytes, header_);
    bytes.append(backend::bytesOfAll(ranges_)).append(backend::bytesOfAll(allocations_));
    bytes.append(backend::bytesOfAll(nodes_)).append(backend::bytesOfAll(pieceEnds_));
    bytes.append(preamble).append(pieces_);
    return bytes;
  }

 private:
  auto pieceOf(const std::string& bytes) -> uint32_t {
    const auto [found, isNew] = pieceNumbers_.try_emplace(hashText(bytes), pieceEnds_.size());
    if (isNew) {
      pieces_ += bytes;
      pieceEnds_.push_back(static_cast<uint32_t>(pieces_.size()));
    }
    return found->second;
  }

  void addFixedNode(SmeltFixedNode node, const char* name, profile::Role role) {
    const profile::Line line{static_cast<uint32_t>(functions_.size())};
    functions_.push_back({.name = name, .role = role});
    nodes_[node].piece = pieceOf(profile::encodeLine(line) + profile::encodeRoutine({}));
  }

  auto nodeIn(uint32_t outer, const std::string& bytes) -> uint32_t {
    const uint32_t piece = pieceOf(bytes);
    const auto [found, isNew] = inner_.try_emplace(std::pair(outer, piece), nodes_.size());
    if (isNew) {
      nodes_.push_back({outer, piece});
    }
    return found->second;
  }

  auto nodeAt(debug::Place place) -> uint32_t {
    if (!place) {
      return root_;
    }
    if (const auto found = ofPlaces_.find(place.hash()); found != ofPlaces_.end()) {
      return found->second;
    }
    const debug::Scopes& scopes = code_->scopes;
    const uint32_t outer = nodeAt(scopes[debug::functionAround(scopes, place.scope)].outer);
    const profile::Line line = describer_.lineOf(debug::frameOf(scopes, place));
    return ofPlaces_[place.hash()] = nodeIn(outer, profile::encodeLine(line));
  }

  auto nodeOf(const Code::Line& line) -> uint32_t {
    const uint32_t node = nodeAt(line.place);
    return line.activity == backend::Activity::Other
               ? node
               : nodeIn(node,
                        profile::encodeActivity(storedActivityOf(line.activity), line.subject));
  }

  // A range ends wherever the line or the frame changes.
  void addRanges(uint32_t start) {
    const std::vector<Code::Line>& lines = code_->lines;
    const std::vector<Code::Unwinding>& frames = code_->unwinding;
    SmeltRange range{};
    for (size_t line = 0, frame = 0; line < lines.size() || frame < frames.size();) {
      const uint32_t offset = std::min(line < lines.size() ? lines[line].offset : UINT32_MAX,
                                       frame < frames.size() ? frames[frame].offset : UINT32_MAX);
      for (; line < lines.size() && lines[line].offset == offset; ++line) {
        range.node = nodeOf(lines[line]);
      }
      for (; frame < frames.size() && frames[frame].offset == offset; ++frame) {
        range.frame = 2 * frames[frame].words + (frames[frame].fromRbp ? 1 : 0);
      }
      range.offset = start + offset;
      ranges_.push_back(range);
    }
  }

  std::vector<profile::Function> functions_;
  Describer describer_;
  SmeltSampling header_{};
  std::vector<SmeltRange> ranges_;
  std::vector<SmeltAllocation> allocations_;
  std::vector<SmeltNode> nodes_ = std::vector<SmeltNode>(smeltFixedNodes);
  // Without the preamble, which is the first.
  std::vector<uint32_t> pieceEnds_{0};
  std::string pieces_;
  Map<Hash, uint32_t> pieceNumbers_;

  // Of the function at hand.
  const Code* code_ = nullptr;
  uint32_t root_ = smeltNoNode;
  Map<Hash, uint32_t> ofPlaces_;
  Map<std::pair<uint32_t, uint32_t>, uint32_t> inner_;
};

}  // namespace

auto samplerTableOf(Compilation& compilation, const backend::Sources& sources,
                    std::span<const backend::PlacedFunction> functions, backend::Sampling sampling)
    -> std::string {
  SamplerTable table(compilation, sources);
  for (const backend::PlacedFunction& function : functions) {
    compilation.request.poll();
    table.add(function);
  }
  return table.finish(sampling);
}

}  // namespace smelt::pipeline
