#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>

namespace eblow::cli {

// Replaces several files of a folder in one step. The folder and its other entries stay as they
// are, so it may be the current one, a mount point, or on NFS.
//
// A hidden subfolder holds old/, new/ and a link, current. Each name first becomes a link through
// current, which leads to old/. One rename points current at new/. Then files take the links'
// places again. So at any moment all names read as the old files, or all as the new ones.
//
// On a file system without links, all old files leave before the first new one comes.
//
// Every failure is a std::system_error.
class FolderSwitch {
 public:
  // Whether another switch is under way, or was cut short.
  static bool is_unfinished(const std::filesystem::path& folder);

  // Waits for another process's switch to end.
  explicit FolderSwitch(std::filesystem::path folder);
  FolderSwitch(const FolderSwitch&) = delete;
  FolderSwitch& operator=(const FolderSwitch&) = delete;
  // Settles, as far as it can.
  ~FolderSwitch();

  // Completes a switch that has passed its one step, and undoes any other.
  void settle();

  // Where to put the new file of this name.
  std::filesystem::path place_for(const std::string& name);

  // `leaving` has every old file that is to go or to be replaced.
  void replace(const std::set<std::string>& leaving);

 private:
  void switch_by_links(const std::set<std::string>& leaving);
  void switch_by_moves(const std::set<std::string>& leaving);
  bool is_our_link(const std::string& name) const;
  void sync(const std::set<std::string>& names) const;

  std::filesystem::path folder_;
  std::filesystem::path work_;
  int lock_ = -1;
};

// A file or link that stands where the name needs a subfolder.
std::optional<std::filesystem::path> obstacle_above(const std::filesystem::path& folder,
                                                    const std::filesystem::path& name);

}  // namespace eblow::cli
