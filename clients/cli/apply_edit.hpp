// Makes an edit from the daemon to the files on disk.
#pragma once

#include <filesystem>

#include "protocol/json.hpp"

namespace smelt::cli {

using FileTime = std::filesystem::file_time_type;

// `edit` is a `WorkspaceEdit` with `changes` in the order of the text. It is refused whole if a
// file cannot be written, or was changed after the daemon was `asked`. Files keep their modes and
// links.
void applyWorkspaceEdit(const protocol::Field& edit, FileTime asked);

}  // namespace smelt::cli
