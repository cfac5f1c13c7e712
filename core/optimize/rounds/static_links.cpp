#include "core/optimize/rounds/static_links.hpp"

#include <utility>

namespace smelt::optimize {

void StaticLinks::replace(Key function, const std::vector<StaticPtr>& objects) {
  auto before = mentions_.extract(function);
  if (!objects.empty()) {
    hold(objects);
    mentions_.emplace(function, objects);
  }
  if (before) {
    release(std::move(before.mapped()));
  }
}

void StaticLinks::hold(std::vector<StaticPtr> objects) {
  while (!objects.empty()) {
    const StaticPtr object = std::move(objects.back());
    objects.pop_back();
    const Key node = nodeOf(*object);
    if (holders_[node]++ > 0) {
      continue;
    }
    std::vector<memo::Link> links;
    for (const Constant& field : object->fields) {
      if (field.kind == Constant::Kind::CodeTag) {
        links.push_back({node, tagOf(Key{field.bits})});
      } else if (mentionsCode(field)) {
        links.push_back({node, nodeOf(*objects.emplace_back(field.object))});
      }
    }
    graph_.replace(node, {}, links);
  }
}

void StaticLinks::release(std::vector<StaticPtr> objects) {
  while (!objects.empty()) {
    const StaticPtr object = std::move(objects.back());
    objects.pop_back();
    const Key node = nodeOf(*object);
    if (--holders_.at(node) > 0) {
      continue;
    }
    holders_.erase(node);
    graph_.replace(node, {}, {});
    for (const Constant& field : object->fields) {
      if (field.object && mentionsCode(field)) {
        objects.push_back(field.object);
      }
    }
  }
}

}  // namespace smelt::optimize
