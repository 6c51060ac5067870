#include "cli/system/output_folder.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <utility>

#include "cli/system/folder_switch.hpp"
#include "lp/support/input_error.hpp"

namespace eblow::cli {
namespace {

namespace fs = std::filesystem;

// One name a line. It is switched with the results, as one of them.
constexpr const char* kResultList = ".eblow-results";
constexpr mode_t kNewFolderMode = 0777;  // less the umask

[[noreturn]] void refuse_folder(const std::string& path, int error) {
  const char* mend = mend_for_write_error(error);
  if (error == ENOENT) mend = "create the folder above it, or check the spelling";
  if (error == ENOTDIR) mend = "name a folder, not a file";
  throw InputError({path}, fmt::format("cannot write to the folder: {}", std::strerror(error)),
                   mend);
}

fs::file_type type_of(const fs::path& path) {
  std::error_code ignored;
  return fs::symlink_status(path, ignored).type();
}

bool stays_inside(const fs::path& name) {
  return name.is_relative() && name.has_filename() &&
         std::none_of(name.begin(), name.end(),
                      [](const fs::path& part) { return part == ".." || part == "."; });
}

// The folder in which a new file of this folder can be made now.
std::string nearest_folder(const std::string& path) {
  std::error_code error;
  if (fs::is_directory(path, error)) return path;
  if (path.empty()) refuse_folder(path, ENOENT);
  if (error && error.value() != ENOENT) refuse_folder(path, error.value());
  if (type_of(path) != fs::file_type::not_found) refuse_folder(path, ENOTDIR);
  std::string parent = fs::path(path).has_parent_path() ? fs::path(path).parent_path() : ".";
  if (!fs::is_directory(parent, error)) refuse_folder(path, ENOENT);
  return parent;
}

}  // namespace

OutputFolder::OutputFolder(std::string path, NameTest may_be_ours)
    : path_(std::move(path)), may_be_ours_(std::move(may_be_ours)) {
  while (path_.size() > 1 && path_.back() == '/') path_.pop_back();
  waiting_folder_ = nearest_folder(path_);
  try {
    if (FolderSwitch::is_unfinished(path_)) FolderSwitch(path_).settle();
  } catch (const std::system_error& error) {
    refuse_folder(path_, error.code().value());
  }
  remove_abandoned_files(waiting_folder_);
  OutputFile(path_, waiting_folder_).write("\n");  // finds a disk that is already full
  check_name(kResultList);
}

OutputFile& OutputFolder::open(const std::string& name) {
  check_name(name);
  files_.erase(name);
  return files_.try_emplace(name, path_of(name), waiting_folder_).first->second;
}

void OutputFolder::write(const std::string& name, std::string_view bytes) {
  open(name).write(bytes);
}

void OutputFolder::commit() {
  std::string list;
  for (const auto& [name, file] : files_) list += name + '\n';
  write(kResultList, list);
  for (auto& [name, file] : files_) file.flush();

  const SignalDelay delay;
  const bool is_new = make_folder(path_);
  try {
    switch_to_new_results();
  } catch (...) {
    if (is_new) ::rmdir(path_.c_str());
    throw;
  }
}

void OutputFolder::switch_to_new_results() {
  try {
    FolderSwitch change(path_);
    change.settle();
    std::set<std::string> leaving = earlier_results();
    for (auto& [name, file] : files_) {
      check_name(name);
      if (type_of(path_of(name)) != fs::file_type::not_found) leaving.insert(name);
      file.move_to(change.place_for(name));
    }
    change.replace(leaving);
  } catch (const std::system_error& error) {
    refuse_folder(path_, error.code().value());
  }
}

bool OutputFolder::holds_earlier(const std::string& name) const {
  return earlier_results().contains(name);
}

bool OutputFolder::would_spoil(const std::string& file,
                               const std::vector<std::string>& names) const {
  std::set<std::string> touched = earlier_results();
  touched.insert(names.begin(), names.end());
  return std::any_of(touched.begin(), touched.end(),
                     [&](const std::string& name) { return would_overwrite(path_of(name), file); });
}

void OutputFolder::check(const std::vector<std::string>& names,
                         const std::vector<std::string>& inputs) const {
  for (const std::string& name : names) check_name(name);
  for (const std::string& input : inputs) {
    if (!would_spoil(input, names)) continue;
    throw InputError({input},
                     fmt::format("the new results in {} would replace or remove this input", path_),
                     "write to another folder, or move the input out of this one");
  }
}

std::string OutputFolder::path_of(const std::string& name) const { return fs::path(path_) / name; }

std::set<std::string> OutputFolder::earlier_results() const {
  std::set<std::string> names;
  if (std::error_code ignored; !fs::is_regular_file(path_of(kResultList), ignored)) return names;
  std::ifstream list(path_of(kResultList));
  if (!list) refuse_folder(path_, errno);
  for (std::string name; std::getline(list, name);) {
    if (!stays_inside(name) || !may_be_ours_(name) || obstacle_above(path_, name)) continue;
    const fs::file_type type = type_of(path_of(name));
    if (type == fs::file_type::regular || type == fs::file_type::symlink) names.insert(name);
  }
  return names;
}

void OutputFolder::check_name(const std::string& name) const {
  if (!stays_inside(name) || name.find('\n') != std::string::npos) {
    throw InputError({path_}, fmt::format("a result cannot be named '{}'", name),
                     "rename the input that it is named after");
  }
  std::optional<fs::path> obstacle = obstacle_above(path_, name);
  if (type_of(path_of(name)) == fs::file_type::directory) obstacle = path_of(name);
  if (!obstacle) return;
  throw InputError({*obstacle}, fmt::format("this is in the way of the result {}", name),
                   "move it, or write to another folder");
}

bool make_folder(const std::string& path) {
  if (::mkdir(path.c_str(), kNewFolderMode) == 0) {
    if (!sync_folder(path + "/..")) refuse_folder(path, errno);
    return true;
  }
  const int error = errno;
  if (std::error_code ignored; fs::is_directory(path, ignored)) return false;
  refuse_folder(path, error == EEXIST ? ENOTDIR : error);
}

}  // namespace eblow::cli
