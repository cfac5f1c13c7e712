#include "core/backend/executable/resolution.hpp"

#include <array>

namespace smelt::backend {
namespace {

constexpr auto boundaryNames =
    std::to_array<std::pair<std::string_view, Boundary>>({{"__executable_start", Boundary::Start},
                                                          {"__ehdr_start", Boundary::Start},
                                                          {"etext", Boundary::TextEnd},
                                                          {"_etext", Boundary::TextEnd},
                                                          {"__etext", Boundary::TextEnd},
                                                          {"edata", Boundary::DataEnd},
                                                          {"_edata", Boundary::DataEnd},
                                                          {"__bss_start", Boundary::DataEnd},
                                                          {"end", Boundary::End},
                                                          {"_end", Boundary::End}});

}  // namespace

Resolution::Resolution(const Linked& linked, const Platform& platform)
    : isLive(platform.runtime.atoms.size()),
      platform_(platform),
      runtime_(platform.runtime),
      symbols_(runtime_.symbols.size()),
      isMemberUsed_(runtime_.initialisers.size()) {
  for (uint32_t number = 0; number < linked.definitions.size(); ++number) {
    names_[linked.definitions[number].name] = {Meaning::Kind::Program, number};
  }
  entry = need("_start");
  for (const External& external : linked.externals) {
    externals.push_back(need(external.name.text()));
  }
  // A weak use may find its member used only after others have been followed.
  do {
    drain();
    std::erase_if(undecided_, [&](uint32_t symbol) { return bind(symbol, true); });
  } while (!unvisited_.empty());
}

auto Resolution::need(std::string_view name) -> Meaning {
  if (const auto known = names_.find(name); known != names_.end()) {
    return known->second;
  }
  const uint32_t symbol = runtime_.find(name);
  if (symbol == RuntimeImage::none || runtime_.symbols[symbol].atom == RuntimeImage::none) {
    return outside(name, false);
  }
  reach(runtime_.symbols[symbol].atom);
  return {Meaning::Kind::Runtime, symbol};
}

// Returns whether the symbol now has a meaning.
auto Resolution::bind(uint32_t symbol, bool isWeak) -> bool {
  if (symbols_[symbol]) {
    return true;
  }
  const RuntimeImage::Label& label = runtime_.symbols[symbol];
  const bool isDefined = label.atom != RuntimeImage::none;
  if (!isDefined || (label.isWeak && names_.contains(label.name))) {
    const Meaning meaning = outside(label.name, isWeak);
    if (meaning.kind != Meaning::Kind::Absent) {
      symbols_[symbol] = meaning;
    }
  } else if (!isWeak || isMemberUsed_[runtime_.atoms[label.atom].member]) {
    symbols_[symbol] = {Meaning::Kind::Runtime, symbol};
    reach(label.atom);
  }
  return symbols_[symbol].has_value();
}

// A weak use is no reason to load another library than the first.
auto Resolution::outside(std::string_view name, bool isWeak) -> Meaning {
  if (const auto known = names_.find(name); known != names_.end()) {
    return known->second;
  }
  for (const SharedLibrary& library : platform_.libraries) {
    if (const SharedLibrary::Export* symbol = library.find(name)) {
      imports.push_back({name, &library, *symbol});
      return names_[name] = {Meaning::Kind::Import, static_cast<uint32_t>(imports.size() - 1)};
    }
    if (isWeak) {
      break;
    }
  }
  for (const auto& [spelling, boundary] : boundaryNames) {
    if (spelling == name) {
      return {Meaning::Kind::Boundary, static_cast<uint32_t>(boundary)};
    }
  }
  if (!isWeak) {
    missing.push_back(name);
    names_[name] = {};
  }
  return {};
}

void Resolution::reach(uint32_t atom) {
  if (!isLive[atom]) {
    isLive[atom] = true;
    unvisited_.push_back(atom);
  }
}

void Resolution::drain() {
  while (!unvisited_.empty()) {
    const RuntimeImage::Atom& atom = runtime_.atoms[unvisited_.back()];
    unvisited_.pop_back();
    // Members share their common entries.
    if (atom.area != RuntimeImage::Area::Unwinding && !isMemberUsed_[atom.member]) {
      isMemberUsed_[atom.member] = true;
      for (const uint32_t initialiser : runtime_.initialisers[atom.member]) {
        reach(initialiser);
      }
    }
    for (const uint32_t companion : atom.companions) {
      reach(companion);
    }
    for (const RuntimeImage::Field& field : atom.fields) {
      if (!bind(field.symbol, field.isWeak) && field.isWeak) {
        undecided_.push_back(field.symbol);
      }
    }
  }
}

}  // namespace smelt::backend
