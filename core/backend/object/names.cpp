#include "core/backend/object/names.hpp"

#include <array>

namespace smelt::backend {
namespace {

constexpr auto runtimeNames = std::to_array<std::string_view>(
    {"smelt_heap_limit",   "smelt_heap_pointer",  "smelt_array_header", "smelt_globals_changed",
     "smelt_collect",      "smelt_reserve",       "smelt_collect_all",  "smelt_new_array",
     "smelt_remember",     "smelt_equal_bytes",   "smelt_copy_objects", "memmove",
     "smelt_switch_stack", "smelt_interrupt_due", "smelt_interrupt",    "smelt_note_raise",
     "smelt_keep_trace",   "smelt_callback",      "smelt_library_open", "smelt_library_close",
     "smelt_has_vectors"});

}  // namespace

auto nameOf(RuntimeSymbol symbol) -> std::string_view {
  return runtimeNames[static_cast<size_t>(symbol)];
}

auto nameOf(const ssa::Function& function) -> std::string_view {
  return function.name.empty() ? "fn" : function.name.text();
}

}  // namespace smelt::backend
