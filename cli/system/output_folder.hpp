#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "cli/system/output_file.hpp"

namespace eblow::cli {

// A folder whose results are replaced all at once. Whatever becomes of the process, it shows the
// earlier run's results or this run's, never some of each. Until commit() nothing is in it, and it
// is not even made. A hidden list says which files are results; no other file is touched, unless
// this run writes one of that very name.
//
// A name is a path within the folder, such as "chip/job-1.0.gds". Every failure is an InputError.
class OutputFolder {
 public:
  // Whether a command could have written this name. A listed file that fails it is left alone.
  using NameTest = std::function<bool(const std::string& name)>;

  // Throws if the folder cannot be made or written. Tidies up after a run that was killed.
  OutputFolder(std::string path, NameTest may_be_ours);

  // The file lives as long as this object, which alone commits it. Opening a name anew empties it.
  OutputFile& open(const std::string& name);
  void write(const std::string& name, std::string_view bytes);

  // Puts the new results in place, and removes all the earlier ones. Call it once.
  void commit();

  bool holds_earlier(const std::string& name) const;

  // Whether a commit() of these names would replace or remove the file, under any spelling.
  bool would_spoil(const std::string& file, const std::vector<std::string>& names) const;

  // Throws what open() would for one of the names, or if one of the inputs would be spoilt.
  void check(const std::vector<std::string>& names, const std::vector<std::string>& inputs) const;

  std::string path_of(const std::string& name) const;

 private:
  std::set<std::string> earlier_results() const;
  void check_name(const std::string& name) const;
  void switch_to_new_results();

  std::string path_;
  NameTest may_be_ours_;
  std::string waiting_folder_;  // the folder, or its parent if it is not there yet
  std::map<std::string, OutputFile> files_;
};

// For single files, from any number of processes at once. Returns whether this call made it.
bool make_folder(const std::string& path);

}  // namespace eblow::cli
