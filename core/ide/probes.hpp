// Questions about types and scopes. Each watches the elaboration of the declarations that it is
// about, so nothing is stored for them.
#pragma once

#include <functional>

#include "core/elaborate/context/context.hpp"
#include "core/ide/ide.hpp"

namespace smelt::ide {

// Elaborates the program with an observer.
using Run = std::function<void(elaborate::Observer&)>;

// A name that no program has. It stands for what has not been typed yet.
inline auto placeholderName() -> Symbol {
  static const Symbol name("name'being'typed");
  return name;
}

// Watches the units that touch a span of one file.
class Probe : public elaborate::Observer {
 public:
  Probe(const Source& source, Span span) : source_(source), span_(span) {}

  auto wants(const Source& source, Span unit) const -> bool override {
    return touches(unit) && source.path() == source_.path();
  }

 protected:
  auto source() const -> const Source& { return source_; }
  auto target() const -> Span { return span_; }
  auto touches(Span span) const -> bool {
    return span.begin <= span_.end && span_.begin <= span.end;
  }

 private:
  const Source& source_;
  Span span_;
};

}  // namespace smelt::ide
