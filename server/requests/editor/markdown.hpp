// Users' text within the Markdown of an answer.
#pragma once

#include <string>
#include <string_view>

namespace smelt::server {

auto codeBlock(std::string_view code, std::string_view language = "sml") -> std::string;

// A comment's Markdown, made unable to affect what stands around it: its code blocks are closed,
// and HTML, images and definitions of links are shown as text.
auto containedMarkdown(std::string_view comment) -> std::string;

}  // namespace smelt::server
