#include "cli/system/folder_switch.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "cli/system/output_file.hpp"

namespace eblow::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* kWork = ".eblow-switch";
constexpr const char* kOld = "old";
constexpr const char* kNew = "new";
constexpr const char* kCurrent = "current";

constexpr int kLockTries = 3000;
constexpr useconds_t kMicrosecondsBetweenTries = 10'000;

bool is_present(const fs::path& path) { return fs::exists(fs::symlink_status(path)); }

bool is_real_folder(const fs::path& path) { return fs::is_directory(fs::symlink_status(path)); }

fs::path with_its_folder(fs::path file) {
  fs::create_directories(file.parent_path());
  return file;
}

std::set<std::string> names_under(const fs::path& folder) {
  std::set<std::string> names;
  if (!is_real_folder(folder)) return names;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (!is_real_folder(entry)) names.insert(entry.path().lexically_relative(folder));
  }
  return names;
}

// Relative, so that it holds wherever the folder is mounted or moved.
fs::path link_through_current(const fs::path& name) {
  return (fs::path(kWork) / kCurrent / name).lexically_relative(name.parent_path());
}

void remove_empty_folders_above(const fs::path& folder, const fs::path& name) {
  for (fs::path above = name.parent_path(); !above.empty(); above = above.parent_path()) {
    ::rmdir((folder / above).c_str());
  }
}

}  // namespace

bool FolderSwitch::is_unfinished(const fs::path& folder) { return is_real_folder(folder / kWork); }

// Where the file system has no locks, it goes on without.
FolderSwitch::FolderSwitch(fs::path folder)
    : folder_(std::move(folder)),
      work_(folder_ / kWork),
      lock_(::open(folder_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
  for (int tries = 0; ::flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK; ++tries) {
    if (tries == kLockTries) {
      ::close(lock_);
      throw std::system_error(EBUSY, std::generic_category());
    }
    ::usleep(kMicrosecondsBetweenTries);
  }
}

FolderSwitch::~FolderSwitch() {
  try {
    settle();
  } catch (const std::exception&) {
    // The links still show one run's files, and the next switch settles them.
  }
  ::close(lock_);
}

void FolderSwitch::settle() {
  if (!is_unfinished(folder_)) {
    fs::remove(work_);
    return;
  }
  fs::path chosen = work_ / kOld;
  if (is_real_folder(work_ / kCurrent)) chosen = work_ / kCurrent;
  if (std::error_code none; fs::read_symlink(work_ / kCurrent, none) == kNew) chosen = work_ / kNew;

  const std::set<std::string> staying = names_under(chosen);
  std::set<std::string> names = staying;
  for (const char* side : {kOld, kNew}) names.merge(names_under(work_ / side));
  for (const std::string& name : names) {
    // Any other file has yet to be switched, or is not ours.
    if (obstacle_above(folder_, name) || (is_present(folder_ / name) && !is_our_link(name)))
      continue;
    if (staying.contains(name)) {
      fs::rename(chosen / name, with_its_folder(folder_ / name));
    } else {
      fs::remove(folder_ / name);
      remove_empty_folders_above(folder_, name);
    }
  }
  sync(names);
  // While there is an old/ without a current, its files would come back.
  fs::remove_all(work_ / kOld);
  fs::remove_all(work_);
}

fs::path FolderSwitch::place_for(const std::string& name) {
  return with_its_folder(work_ / kNew / name);
}

void FolderSwitch::replace(const std::set<std::string>& leaving) {
  fs::create_directories(work_ / kOld);
  if (::symlink(kOld, (work_ / kCurrent).c_str()) == 0) {
    switch_by_links(leaving);
  } else if (errno == EPERM || errno == ENOTSUP || errno == ENOSYS) {
    switch_by_moves(leaving);
  } else {
    throw std::system_error(errno, std::generic_category());
  }
  sync({});
  settle();
}

void FolderSwitch::switch_by_links(const std::set<std::string>& leaving) {
  for (const std::string& name : leaving) {
    std::error_code refused;  // as it is for another user's file
    fs::create_hard_link(folder_ / name, with_its_folder(work_ / kOld / name), refused);
    if (refused) fs::copy_file(folder_ / name, work_ / kOld / name);
  }
  std::set<std::string> names = names_under(work_ / kNew);
  names.insert(leaving.begin(), leaving.end());
  sync(names);

  const auto put_link = [&](const fs::path& target, const fs::path& place) {
    fs::create_symlink(target, work_ / "link");
    fs::rename(work_ / "link", with_its_folder(place));
  };
  for (const std::string& name : names) put_link(link_through_current(name), folder_ / name);
  sync(names);
  put_link(kNew, work_ / kCurrent);
}

void FolderSwitch::switch_by_moves(const std::set<std::string>& leaving) {
  for (const std::string& name : leaving) {
    fs::rename(folder_ / name, with_its_folder(work_ / kOld / name));
  }
  std::set<std::string> names = names_under(work_ / kNew);
  names.insert(leaving.begin(), leaving.end());
  sync(names);
  fs::rename(work_ / kNew, work_ / kCurrent);
}

bool FolderSwitch::is_our_link(const std::string& name) const {
  std::error_code none;
  return fs::read_symlink(folder_ / name, none) == link_through_current(name);
}

// So that the steps reach the disk in their order, should the power fail.
void FolderSwitch::sync(const std::set<std::string>& names) const {
  std::set<fs::path> folders = {work_};
  for (fs::path above : names) {
    while (!above.empty()) {
      above = above.parent_path();
      folders.insert({folder_ / above, work_ / kOld / above, work_ / kNew / above});
    }
  }
  for (const fs::path& folder : folders) {
    if (is_real_folder(folder) && !sync_folder(folder)) {
      throw std::system_error(errno, std::generic_category());
    }
  }
}

std::optional<fs::path> obstacle_above(const fs::path& folder, const fs::path& name) {
  fs::path above = folder;
  for (const fs::path& part : name.parent_path()) {
    std::error_code absent;
    const fs::file_status status = fs::symlink_status(above /= part, absent);
    if (fs::exists(status) && !fs::is_directory(status)) return above;
  }
  return std::nullopt;
}

}  // namespace eblow::cli
