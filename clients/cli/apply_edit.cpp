#include "clients/cli/apply_edit.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <deque>

#include "protocol/edit.hpp"
#include "protocol/error.hpp"
#include "protocol/os/staged_file.hpp"
#include "protocol/os/system.hpp"
#include "protocol/uri.hpp"

namespace smelt::cli {
namespace {

struct EditedFile {
  EditedFile(const std::string& path, const protocol::Field& changes, FileTime asked)
      : staged(path) {
    const protocol::Descriptor file(open(path.c_str(), O_RDWR | O_CLOEXEC));
    struct stat status {};
    if (!file || fstat(file.get(), &status) != 0) {
      protocol::refuse("cannot change " + path + ": " + std::generic_category().message(errno));
    }
    mode = status.st_mode & ALLPERMS;
    text = protocol::readAll(file.get());
    if (const FileTime written = std::filesystem::last_write_time(path);
        asked < written && written <= FileTime::clock::now()) {
      protocol::refuse(path + " was changed while the fix was tried; ask again");
    }
    std::vector<protocol::Edit> edits;
    for (const protocol::Field& change : changes.elements()) {
      edits.push_back({change["range"].range(), change["newText"].string()});
    }
    std::ranges::reverse(edits);
    // Positions do not count it.
    const std::string_view mark =
        text.starts_with(protocol::byteOrderMark) ? protocol::byteOrderMark : "";
    text.erase(0, mark.size());
    protocol::applyEdits(edits, protocol::Encoding::Utf16, text);
    text.insert(0, mark);
  }

  protocol::StagedFile staged;
  std::string text;
  mode_t mode = 0;
};

}  // namespace

void applyWorkspaceEdit(const protocol::Field& edit, FileTime asked) {
  const protocol::Field changes = edit["changes"];
  std::deque<EditedFile> files;
  for (const std::string& uri : changes.keys()) {
    files.emplace_back(protocol::pathOf(uri).value(), changes[uri], asked);
  }
  for (EditedFile& file : files) {
    file.staged.commit(file.text, file.mode);
  }
}

}  // namespace smelt::cli
