// Whatever the input, each place that the front end reports lies within its file.
#pragma once

#include <vector>

#include "core/base/source.hpp"
#include "tests/fuzz/target.hpp"

namespace smelt::fuzz {

inline void expectWithin(Span span, std::string_view text) {
  expect(span.begin <= span.end && span.end <= text.size(), "a span lies within its text");
}

inline void expectPlaced(const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    expect(!diagnostic.message.empty(), "a diagnostic says something");
    if (diagnostic.location.source) {
      expectWithin(diagnostic.location.span, diagnostic.location.source->text());
    }
    for (const Note& note : diagnostic.notes) {
      if (note.location.source) {
        expectWithin(note.location.span, note.location.source->text());
      }
    }
  }
}

}  // namespace smelt::fuzz
