// The sites of an explanation, as a person reads them.
#pragma once

#include <string>
#include <vector>

#include "clients/cli/places.hpp"
#include "protocol/json.hpp"

namespace smelt::cli {

class Explainer {
 public:
  using Sites = std::vector<protocol::Field>;

  // `uri` is that of the sites that have none.
  Explainer(Places& places, std::string uri, bool showsPrimitives)
      : places_(places), uri_(std::move(uri)), showsPrimitives_(showsPrimitives) {}

  // In the order of the text. Primitives are shown if there is nothing else.
  auto describeEach(const Sites& sites) -> std::string;
  // The calls most worth reading about come first.
  auto describeFile(const Sites& sites, const Sites& loops) -> std::string;
  auto describeLoops(const Sites& loops) -> std::string;
  // `remaining` counts those that were left out too.
  auto describeRanking(const Sites& sites, size_t remaining) -> std::string;

 private:
  struct Group {
    std::string verdict;
    std::string details;
    Style style;
    std::string context;
    size_t count;
  };

  auto isHidden(const protocol::Field& site) const -> bool;
  auto section(std::string_view title, const std::string& body) const -> std::string;
  auto evidence(const protocol::Field& instance) -> std::string;
  auto groupsOf(const std::vector<protocol::Field>& instances, bool brief) -> std::vector<Group>;
  auto describe(const protocol::Field& site, bool brief) -> std::string;

  const Terminal& terminal_ = Terminal::output();
  Places& places_;
  std::string uri_;
  bool showsPrimitives_;
};

}  // namespace smelt::cli
