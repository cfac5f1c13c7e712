#include "protocol/os/staged_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <system_error>
#include <thread>

#include "protocol/error.hpp"
#include "protocol/os/paths.hpp"
#include "protocol/os/process.hpp"

namespace smelt::protocol {
namespace {

// Without O_NONBLOCK, opening a pipe that nobody reads would wait for ever.
auto overwrite(const std::string& path, std::string_view bytes) -> bool {
  Descriptor file(open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK));
  return file && writeAll(file.get(), bytes) && close(file.release()) == 0;
}

// From this size on, what the file system does besides copying the bytes is worth avoiding.
constexpr size_t largeBytes = size_t{1} << 20;

// Closing the last descriptor of a file that has been replaced frees all its pages and blocks.
void closeMeanwhile(Descriptor file) {
  try {
    std::thread([closing = std::move(file)] {}).detach();
  } catch (const std::system_error&) {
    return;
  }
}

}  // namespace

StagedFile::StagedFile(const std::string& destination) : destination_(canonicalPath(destination)) {
  struct stat status {};
  if (stat(destination_.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) {
    if (S_ISDIR(status.st_mode)) {
      refuse("cannot write " + destination_ + ": it is a folder");
    }
    return;
  }
  const std::string folder = folderOf(destination_);
  file_ = Descriptor(open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, S_IRUSR | S_IWUSR));
  if (file_) {
    return;
  }
  temporaryName_ = joinPath(folder, ".smelt-XXXXXX");
  file_ = Descriptor(mkostemp(temporaryName_.data(), O_CLOEXEC));
  if (!file_) {
    if (errno == ENOENT || errno == ENOTDIR || errno == EACCES || errno == EROFS) {
      refuse("cannot write " + destination_ + ": " + std::generic_category().message(errno));
    }
    failSystem("cannot write " + destination_);
  }
}

StagedFile::~StagedFile() {
  if (!temporaryName_.empty()) {
    unlink(temporaryName_.c_str());
  }
}

// No two files of a file system have one inode, so no other writer wants this name.
auto StagedFile::giveTemporaryName() -> bool {
  struct stat status {};
  if (fstat(file_.get(), &status) != 0) {
    return false;
  }
  const std::string self = "/proc/self/fd/" + std::to_string(file_.get());
  std::string name = joinPath(folderOf(destination_), ".smelt-" + std::to_string(status.st_ino));
  if (linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) {
    return false;
  }
  temporaryName_ = std::move(name);
  return true;
}

void StagedFile::commit(std::string_view bytes, mode_t mode) {
  if (!file_) {
    if (!overwrite(destination_, bytes)) {
      failSystem("cannot write " + destination_);
    }
    return;
  }
  reserve(bytes.size());
  if (!put(0, bytes)) {
    failSystem("cannot write " + destination_);
  }
  commit(mode);
}

void StagedFile::reserve(size_t size) {
  isLarge_ = size >= largeBytes;
  if (file_ && isLarge_) {
    // With its blocks reserved, ext4 does not send the file to the disk in the course of `rename`.
    // If they cannot be, the write says what is wrong.
    (void)fallocate(file_.get(), FALLOC_FL_KEEP_SIZE, 0, static_cast<off_t>(size));
  }
}

auto StagedFile::put(size_t offset, std::string_view bytes) -> bool {
  return file_ && lseek(file_.get(), static_cast<off_t>(offset), SEEK_SET) >= 0 &&
         writeAll(file_.get(), bytes);
}

void StagedFile::commit(mode_t mode) {
  // Some file systems have no modes, and that is no reason to fail.
  fchmod(file_.get(), mode);
  Descriptor replaced(isLarge_ ? open(destination_.c_str(), O_PATH | O_CLOEXEC) : -1);
  if ((temporaryName_.empty() && !giveTemporaryName()) || close(file_.release()) != 0 ||
      std::rename(temporaryName_.c_str(), destination_.c_str()) != 0) {
    failSystem("cannot write " + destination_);
  }
  temporaryName_.clear();
  // An executable cannot be run while anyone has it open for writing.
  awaitStarts();
  if (replaced) {
    closeMeanwhile(std::move(replaced));
  }
}

}  // namespace smelt::protocol
