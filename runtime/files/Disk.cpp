#include "runtime/files/Disk.h"

#include "runtime/Numbers.h"
#include "runtime/Output.h"
#include "runtime/Progress.h"
#include "runtime/Streams.h"

#include <array>
#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <memory>
#include <sys/random.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utility>

namespace mgs::runtime {
namespace {

namespace fs = std::filesystem;

constexpr size_t blockBytes = size_t{64} << 10;
constexpr std::string_view descriptorFolder = "/proc/self/fd/";

std::string checkedPath(std::string_view path) {
  if (path.empty() || isOneOf('\0', path))
    fail("expected the name of a file, found " + excerpt(path));
  return std::string(path);
}

/// The descriptor of which the path is the entry, as in `/dev/fd/3`.
std::optional<int64_t> descriptorAt(const fs::path &path) {
  std::error_code absent;
  bool isEntry = fs::equivalent(path.parent_path(), descriptorFolder, absent);
  return isEntry ? parseInt(path.filename().string()) : std::nullopt;
}

/// The last link may lead to a file that is not there yet. `stat` has ruled out a cycle.
fs::path followLinks(fs::path path) {
  for (std::error_code notLink;;) {
    fs::path next = fs::read_symlink(path, notLink);
    if (notLink || descriptorAt(path))
      return path;
    path = path.parent_path() / next;
  }
}

/// Replacing the file behind an open stream would lose what it holds, and all that follows.
std::optional<int> streamBehind(const fs::path &path, const struct stat &file) {
  if (const std::optional<int64_t> named = descriptorAt(path))
    return named;
  for (int stream : {STDOUT_FILENO, STDERR_FILENO})
    if (struct stat open{};
        fstat(stream, &open) == 0 && open.st_dev == file.st_dev && open.st_ino == file.st_ino)
      return stream;
  return std::nullopt;
}

std::string freshNameBeside(fs::path target) {
  uint64_t number = getpid();
  getentropy(&number, sizeof number);
  return target.replace_filename(".mgs-" + std::to_string(number));
}

} // namespace

std::string inputName(std::string_view path) { return std::string(path == "-" ? "<stdin>" : path); }

std::string readBytes(std::string_view path, size_t maxMegabytes) {
  std::string name = checkedPath(path);
  auto failBecause = [&](const std::string &reason) {
    fail("cannot read " + inputName(path) + ": " + reason);
  };
  auto requireRoomFor = [&](size_t size) {
    if (size > maxMegabytes << 20)
      failBecause("it is larger than " + std::to_string(maxMegabytes) + " MB, the limit");
  };
  // A prompt must be seen before its answer is awaited.
  if (name == "-")
    flushOutput();
  std::unique_ptr<std::FILE, int (*)(std::FILE *)> opened(
      name == "-" ? nullptr : std::fopen(name.c_str(), "rb"), std::fclose);
  std::FILE *file = name == "-" ? stdin : opened.get();
  struct stat status{};
  if (!file || fstat(fileno(file), &status) != 0)
    failBecause(std::strerror(errno));
  requireRoomFor(status.st_size);

  std::string bytes;
  bytes.reserve(status.st_size);
  std::array<char, blockBytes> block;
  while (!std::feof(file)) {
    size_t count = readBlock(file, block);
    if (std::ferror(file))
      failBecause(std::strerror(errno));
    requireRoomFor(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  // A terminal has more to give after each Ctrl-D.
  std::clearerr(file);
  return bytes;
}

OutputFile::OutputFile(std::string_view path, bool isExecutable) : name(checkedPath(path)) {
  struct stat old{};
  bool exists = name == "-" || stat(name.c_str(), &old) == 0;
  check(exists || errno == ENOENT);
  const std::optional<int> stream = name == "-" ? STDOUT_FILENO
                                    : exists    ? streamBehind(followLinks(name), old)
                                                : std::nullopt;
  if (stream || (exists && !S_ISREG(old.st_mode))) {
    descriptor =
        stream ? fcntl(*stream, F_DUPFD_CLOEXEC, 0) : open(name.c_str(), O_WRONLY | O_CLOEXEC);
    check(descriptor >= 0);
    return;
  }
  check(!exists || access(name.c_str(), W_OK) == 0);
  target = followLinks(name);
  openDraft(isExecutable ? ACCESSPERMS : DEFFILEMODE);
  if (exists && !isExecutable)
    fchmod(descriptor, old.st_mode & ACCESSPERMS);
}

void OutputFile::openDraft(unsigned mode) {
  descriptor =
      open(fs::path(target).replace_filename(".").c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
  if (descriptor >= 0)
    return;
  descriptor = createNamedDraft(mode);
  unlink(std::exchange(draft, {}).c_str());
}

int OutputFile::createNamedDraft(unsigned mode) {
  draft = freshNameBeside(target);
  int created = open(draft.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, mode);
  check(created >= 0);
  return created;
}

void OutputFile::nameDraft() {
  draft = freshNameBeside(target);
  std::string entry = std::string(descriptorFolder) + std::to_string(descriptor);
  if (linkat(AT_FDCWD, entry.c_str(), AT_FDCWD, draft.c_str(), AT_SYMLINK_FOLLOW) == 0)
    return;
  // Without O_TMPFILE or /proc, only a copy can have a name.
  struct stat status{};
  check(fstat(descriptor, &status) == 0);
  int nameless = std::exchange(descriptor, createNamedDraft(S_IRUSR | S_IWUSR));
  fchmod(descriptor, status.st_mode & ACCESSPERMS);
  off_t copied = 0;
  while (sendfile(descriptor, nameless, &copied, status.st_size - copied) > 0) {
  }
  close(nameless);
  check(copied == status.st_size);
  sync();
}

OutputFile::~OutputFile() {
  if (descriptor >= 0)
    close(descriptor);
  if (!draft.empty())
    unlink(draft.c_str());
}

void OutputFile::write(std::string_view bytes) {
  pending += bytes;
  if (pending.size() >= blockBytes)
    flush();
}

void OutputFile::flush() {
  std::optional<ProgressPause> pause;
  // What is written directly may end up beside what was printed before.
  if (target.empty()) {
    pause.emplace();
    flushOutput();
  }
  check(writeAll(descriptor, pending));
  pending.clear();
}

/// Some file systems find out only now that they are full.
void OutputFile::sync() const { check(fdatasync(descriptor) == 0 || errno == EINVAL); }

void OutputFile::commit() {
  flush();
  if (target.empty())
    return;
  sync();
  nameDraft();
  check(rename(draft.c_str(), target.c_str()) == 0);
  draft.clear();
}

void OutputFile::failBecause(std::string_view reason) const {
  fail(("cannot write " + (name == "-" ? "to standard output" : name) + ": ").append(reason));
}

void OutputFile::check(bool succeeded) const {
  if (!succeeded)
    failBecause(std::strerror(errno));
}

void writeFile(std::string_view path, std::string_view bytes, bool isExecutable) {
  OutputFile file(path, isExecutable);
  file.write(bytes);
  file.commit();
}

} // namespace mgs::runtime
