#include <doctest/doctest.h>

#include "core/base/constant.hpp"
#include "core/base/decision.hpp"
#include "core/base/packing.hpp"
#include "core/base/symbol.hpp"

using namespace smelt;

namespace {

struct Part {
  Site site;
  std::variant<Symbol, Constant, std::vector<uint32_t>> content;
  std::optional<PlaceId> place;
};

}  // namespace

TEST_CASE("a packed value comes back as it was") {
  std::vector<Part> parts(3);
  for (uint32_t step = 0; step < 1000; ++step) {
    // More keys than are remembered, and numbers of every length.
    const Site site{keyOf(step % 300), keyOf(step % 7), PlaceId(step * step * 4294U)};
    parts.push_back({site, Symbol(std::to_string(step % 5)), PlaceId()});
    parts.push_back({{}, staticVector(Rep::W8, std::to_string(step)), PlaceId(step)});
    parts.push_back({site, std::vector<uint32_t>{0, 127, 128, ~0U, ~0U - 1, step << 22}});
  }
  const std::vector<Part> unpacked = Packed(parts).unpack();
  CHECK(unpacked.size() == parts.size());
  CHECK(fingerprintOf(unpacked) == fingerprintOf(parts));
  CHECK(std::get<Constant>(unpacked[4].content).object ==
        std::get<Constant>(parts[4].content).object);
}
