#include "synth/flow/output.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <deque>
#include <fstream>
#include <iterator>
#include <ostream>
#include <streambuf>
#include <system_error>

#include "synth/error.h"

namespace synth {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path, int cause) {
  throw WriteError(
      fmt::format("cannot write '{}': {}", path.string(), std::generic_category().message(cause)));
}

/// What writing to `path` replaces: the end of its symbolic links, which need not exist yet.
fs::path end_of_links(const fs::path& path) {
  constexpr int most_links = 40;  // as Linux allows
  fs::path end = path;
  std::error_code ignored;
  for (int links = 0; is_symlink(end, ignored); ++links) {
    if (links == most_links) fail(path, ELOOP);
    end = end.parent_path() / read_symlink(end, ignored);
  }
  if (is_directory(end, ignored)) fail(path, EISDIR);
  if (exists(end, ignored) && !is_regular_file(end, ignored)) {
    throw WriteError(fmt::format(
        "cannot write '{}': it is not a regular file; '-o -' writes to a pipe", path.string()));
  }
  return end;
}

/// Gives the file at `path` a second name. An earlier backup moves on to the first free number.
fs::path back_up(const fs::path& path) {
  fs::path backup = path.string() + ".bak";
  std::error_code error;
  if (exists(symlink_status(backup, error))) {
    if (is_regular_file(symlink_status(backup, error)) && have_same_bytes(path, backup)) {
      return backup;
    }
    const auto numbered = [&](int number) { return fmt::format("{}.{}", backup.string(), number); };
    int number = 1;
    while (exists(fs::symlink_status(numbered(number), error))) ++number;
    fs::rename(backup, numbered(number), error);
    if (error) fail(numbered(number), error.value());
  }
  create_hard_link(path, backup, error);
  if (error) copy_file(path, backup, error);
  if (error) fail(backup, error.value());
  return backup;
}

/// A file that is being written. Where the system allows, it has no name until it is whole, so that
/// even a kill leaves nothing behind; elsewhere it has a hidden one.
class PendingFile : public std::streambuf {
 public:
  PendingFile(const fs::path& path, std::optional<HeldSignals>& held)
      : path_(end_of_links(path)), held_(held) {
    // It is no more open to others than the file that it replaces, even while it is written.
    if (struct stat earlier = {}; stat(path_.c_str(), &earlier) == 0) earlier_ = earlier;
    const mode_t mode = earlier_ ? S_IRUSR | S_IWUSR : DEFFILEMODE;
#ifdef O_TMPFILE
    if (access("/proc/self/fd", X_OK) == 0) {
      file_ = open(folder().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
    }
#endif
    if (file_ >= 0) return;
    take_hidden_name([&](const char* name) {
      return file_ = open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
    });
  }
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile() override {
    if (file_ >= 0) close(file_);
    if (!hidden_.empty()) unlink(hidden_.c_str());
  }

  [[nodiscard]] const fs::path& path() const { return path_; }

  void finish() {
    if (earlier_) {
      // Where the group cannot be kept, its rights do not pass to another.
      const bool keeps_group = fchown(file_, earlier_->st_uid, earlier_->st_gid) == 0 ||
                               fchown(file_, geteuid(), earlier_->st_gid) == 0;
      fchmod(file_, earlier_->st_mode & (S_IRWXU | S_IRWXO | (keeps_group ? S_IRWXG : 0)));
    }
    if (cause_ == 0 && fdatasync(file_) != 0 && errno != EINVAL) cause_ = errno;
    if (cause_ != 0) fail(path_, cause_);
  }

  /// The last step that can run out of room.
  void link() {
    if (!hidden_.empty()) return;
    const std::string self = fmt::format("/proc/self/fd/{}", file_);
    take_hidden_name([&](const char* name) {
      return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW);
    });
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// After `link`.
  [[nodiscard]] bool replaces_other_bytes() const {
    std::error_code ignored;
    return is_regular_file(path_, ignored) && !have_same_bytes(path_, hidden_);
  }

  void publish() {
    if (rename(hidden_.c_str(), path_.c_str()) != 0) fail(path_, errno);
    hidden_.clear();
  }

 protected:
  // Writers buffer their own text, and may flush in a destructor, so a failure waits for `finish`.
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    for (std::streamsize done = 0; done < size && cause_ == 0;) {
      const ssize_t written = write(file_, text + done, static_cast<std::size_t>(size - done));
      if (written >= 0) {
        done += written;
      } else if (errno != EINTR) {
        cause_ = errno;
      }
    }
    size_ += static_cast<std::size_t>(size);
    return size;
  }

  int_type overflow(int_type c) override {
    const char byte = traits_type::to_char_type(c);
    if (c != traits_type::eof()) xsputn(&byte, 1);
    return traits_type::not_eof(c);
  }

 private:
  [[nodiscard]] fs::path folder() const {
    return path_.has_parent_path() ? path_.parent_path() : ".";
  }

  void take_hidden_name(const std::function<int(const char*)>& create) {
    if (!held_) held_.emplace();
    for (int attempt = 0; hidden_.empty(); ++attempt) {
      const fs::path name = folder() / fmt::format(".mixsynth-{}-{}.tmp", getpid(), attempt);
      if (create(name.c_str()) >= 0) {
        hidden_ = name;
      } else if (errno != EEXIST) {
        fail(path_, errno);
      }
    }
  }

  fs::path path_;
  std::optional<HeldSignals>& held_;
  fs::path hidden_;
  std::optional<struct stat> earlier_;
  int file_ = -1;
  int cause_ = 0;
  std::size_t size_ = 0;
};

}  // namespace

bool have_same_bytes(const fs::path& a, const fs::path& b) {
  if (std::error_code ignored; file_size(a, ignored) != file_size(b, ignored)) return false;
  std::ifstream first(a, std::ios::binary);
  std::ifstream second(b, std::ios::binary);
  using Bytes = std::istreambuf_iterator<char>;
  return first && second && std::equal(Bytes(first), Bytes(), Bytes(second), Bytes());
}

void check_folder(const fs::path& folder) {
  std::error_code ignored;
  fs::path nearest = absolute(folder, ignored);
  while (!exists(nearest, ignored) && nearest.has_relative_path()) nearest = nearest.parent_path();
  if (!is_directory(nearest, ignored)) fail(folder, ENOTDIR);
  if (access(nearest.c_str(), W_OK | X_OK) != 0) fail(folder, errno);
}

void require_size(const Output& output, std::size_t bytes) {
  if (bytes <= output.most_bytes.value_or(bytes)) return;
  throw BadInput("", fmt::format("'{}' would take {} MB, and none over {} MB can be read back; use "
                                 "a smaller job",
                                 output.path.string(), bytes >> 20, *output.most_bytes >> 20));
}

std::vector<fs::path> write_all(const std::vector<Output>& outputs,
                                const std::vector<fs::path>& stale) {
  // From the first hidden name until none is left, so that a signal leaves all of the files or
  // none.
  std::optional<HeldSignals> held;
  std::deque<PendingFile> files;
  for (const Output& output : outputs) {
    std::error_code error;
    if (output.path.has_parent_path()) create_directories(output.path.parent_path(), error);
    if (error) fail(output.path.parent_path(), error.value());
    std::ostream stream(&files.emplace_back(output.path, held));
    output.write(stream);
    require_size(output, files.back().size());
    files.back().finish();
  }
  for (PendingFile& file : files) file.link();
  std::vector<fs::path> backups;
  for (std::size_t f = 0; f < files.size(); ++f) {
    if (outputs[f].backs_up && files[f].replaces_other_bytes()) {
      backups.push_back(back_up(files[f].path()));
    }
  }
  for (const fs::path& path : stale) backups.push_back(back_up(path));
  for (PendingFile& file : files) file.publish();
  for (const fs::path& path : stale) {
    if (unlink(path.c_str()) != 0 && errno != ENOENT) fail(path, errno);
  }
  return backups;
}

}  // namespace synth
