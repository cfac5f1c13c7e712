#include "core/backend/link_stage.hpp"

#include "core/backend/codegen_stage.hpp"
#include "core/backend/executable/executable.hpp"
#include "core/backend/mir/bytes.hpp"
#include "core/backend/object/layout.hpp"
#include "core/backend/object/relocatable.hpp"
#include "core/backend/x64/listing.hpp"
#include "core/base/options.hpp"
#include "core/memo/largest_first.hpp"
#include "core/memo/parallel_if.hpp"

namespace smelt::backend {

using memo::Stage;

namespace {

void defineSamplerTable(Linked& linked, const std::string& table) {
  const size_t end = linked.end(Section::ReadOnly).offset;
  const size_t padding = roundUp(end, sizeof(uint64_t)) - end;
  SectionOffset start =
      linked.add(Section::ReadOnly, padding + table.size(), [&table, padding](Pen& pen) {
        pen.fill(padding);
        pen.copy(table);
      });
  start.offset += static_cast<uint32_t>(padding);
  // This brings the sampler in.
  linked.externals.push_back({Symbol("smelt_sampling_start")});
  linked.definitions.push_back(
      {"smelt_sampling", start, static_cast<uint32_t>(table.size()), true});
}

}  // namespace

struct LinkStage::State {
  State(memo::Table<ssa::Function>& table, Key entry, Addressing chosen)
      : functions(table), main(entry), addressing(chosen) {}

  void generate(memo::Request& request) {
    request.enter(Stage::Codegen);
    std::vector<Linkage::Change> changes;
    size_t changed = 0;
    for (auto& [key, before, after] : functions.changes()) {
      changed += after ? 1 : 0;
      changes.push_back({key, std::move(after)});
    }
    const auto sizeOf = [&](size_t number) {
      return changes[number].function ? changes[number].function->values.size() : 0;
    };
    memo::forEachLargestFirst(request, changes.size(), sizeOf, [&](size_t number) {
      if (Linkage::Change& change = changes[number]; change.function) {
        change.code = codeOf(request, *change.function, addressing);
      }
    });
    request.count(Stage::Codegen, 0, functions.table().size() - changed);
    request.enter(Stage::Link);
    linkage.apply(std::move(changes));
    functions.clear();
  }

  // Returns whether the result is new.
  auto link(memo::Request& request, const LinkTask& task) -> bool {
    const Hash code = hashOf(linkage.hash(), fingerprintOf(task.format),
                             task.platform != nullptr ? task.platform->hash : 0);
    if (asked == hashOf(code, task.sourcesHash)) {
      return false;
    }
    asked.reset();
    Layout layout(linkage, task.format);
    constexpr size_t manyFunctions = 500;
    memo::parallelIf(linkage.units().size() >= manyFunctions, 2, [&](size_t half) {
      half == 0 ? debug.refresh(request, layout.linked.functions, task.sources)
                : layout.complete(main);
    });
    Description description = debug.describe(layout.linked.functions, task.sources,
                                             [&](Key global) { return layout.slotOf(global); });
    const std::string table = task.samplerTable ? task.samplerTable(layout.linked.functions) : "";
    const Hash content = hashOf(code, description.hash, table);
    const bool isNew = written != content;
    if (isNew) {
      written.reset();
      if (!table.empty()) {
        defineSamplerTable(layout.linked, table);
      }
      layout.linked.describe(std::move(description));
      // A first result may well be on the disk already.
      write(request, layout.linked, task.platform, bytes ? task.outlet : nullptr);
      written = content;
    }
    asked = hashOf(code, task.sourcesHash);
    return isNew;
  }

  void write(memo::Request& request, const Linked& linked, const Platform* platform,
             Outlet* outlet) {
    // Fresh memory costs as much as filling it, so the last result's serves if it is free.
    if (bytes.use_count() != 1) {
      bytes = std::make_shared<std::string>();
    }
    missing.clear();
    if (platform != nullptr) {
      missing = writeExecutable(request, linked, *platform, *bytes, outlet);
    }
    if (platform == nullptr || !missing.empty()) {
      writeObject(request, linked, *bytes);
    }
  }

  memo::Table<ssa::Function>::Reader functions;
  Key main;
  Addressing addressing;
  Linkage linkage;
  DebugSections debug;
  // The last result, with a hash of what was asked for, and one of what of that shows in it.
  std::shared_ptr<std::string> bytes;
  std::vector<std::string> missing;
  std::optional<Hash> asked;
  std::optional<Hash> written;
};

LinkStage::LinkStage(memo::Table<ssa::Function>& functions, Key main, Addressing addressing)
    : state_(std::make_unique<State>(functions, main, addressing)) {}

LinkStage::~LinkStage() = default;

auto LinkStage::addressing() const -> Addressing { return state_->addressing; }

auto LinkStage::emit(memo::Request& request, const LinkTask& task) -> LinkResult {
  state_->generate(request);
  const bool isNew = state_->link(request, task);
  request.count(Stage::Link, isNew ? 1 : 0, isNew ? 0 : 1);
  return {state_->bytes, state_->missing};
}

auto emitListing(memo::Request& request, const ssa::Program& program, const Sources& sources,
                 const std::function<bool(Key)>& isShown, Addressing addressing)
    -> std::shared_ptr<const std::string> {
  const auto codes = generateAll(request, program, addressing);
  request.enter(Stage::Link);
  return std::make_shared<const std::string>(listingOf(program, codes, sources, isShown));
}

}  // namespace smelt::backend
