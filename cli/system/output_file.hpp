#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/system/signals.hpp"

namespace eblow::cli {

// The name of standard output as an output file.
inline constexpr std::string_view kStandardOutput = "-";

// A file that takes its target's place only when it is whole. Until commit() the target is
// untouched, whatever becomes of the process. Links are followed, and permissions kept.
// A pipe, a device or an open descriptor, such as /dev/fd/3, is written directly. Every failure is
// an InputError.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  // One that waits in the folder for move_to(), and that commit() leaves alone.
  OutputFile(std::string path, const std::string& waiting_folder);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  // Unbuffered.
  void write(std::string_view bytes);
  // When it returns, the file outlasts a power cut.
  void commit();

  // The two steps of commit(), for a file that waits. The first may take long.
  void flush();
  void move_to(const std::string& place);

 private:
  void open_in(const std::string& folder);
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;  // empty when it is written directly, or waits
  std::optional<UnfinishedFile> temporary_;
  bool is_unnamed_ = false;
  int descriptor_ = -1;
};

// Writes a whole OutputFile.
void write_output(const std::string& path, std::string_view bytes);

// Throws what an OutputFile would when opened. Changes nothing.
void check_writable(const std::string& path);

// Whether writing the output would spoil the other file, through any link or spelling.
bool would_overwrite(const std::string& output, const std::string& other);

// Throws InputError if it would overwrite one of the others. Empty names are skipped.
void check_distinct(const std::string& output, const std::vector<std::string>& others);

bool is_standard_output(const std::string& path);

// False for open descriptors, pipes and devices.
bool is_disk_file(const std::string& path);

// Makes the folder's entries outlast a power cut. Returns false, with errno set, on an error.
bool sync_folder(const std::string& folder);

// Removes what killed processes left of their OutputFiles in the folder.
void remove_abandoned_files(const std::string& folder);

// What the user can do about this errno of a write.
const char* mend_for_write_error(int error);

// Returns false, with errno set, on an error.
bool write_fully(int descriptor, std::string_view bytes);

}  // namespace eblow::cli
