// What an editor shows about calls.
#pragma once

#include <span>
#include <string>

#include "core/pipeline/pipeline.hpp"
#include "server/workspace/lsp_conversion.hpp"

namespace smelt::server {

// Each different verdict among the call's instances, with its evidence. In Markdown, the evidence
// has links, and nothing that comes from the program is taken for markup.
auto hoverText(const pipeline::CallSite& site, const Presenter& presenter, bool markdown)
    -> std::string;

// A word or two on why a call remains. Empty if it does not, or only on the way to an exception.
// With a profile it starts with the call's cost, and is empty if that is too small to matter.
auto rejectionLabel(const pipeline::CallSite& site) -> std::string;

// Such as "12% of time, 3% of allocation". Empty if both are too small to matter.
auto shareText(const pipeline::Share& share) -> std::string;

// Such as "3 calls: 2 inlined, 1 direct". A call counts by the slowest of its instances.
auto summaryOf(std::span<const pipeline::CallSite> sites) -> std::string;

}  // namespace smelt::server
