#pragma once

#include <atomic>
#include <string>

// Ctrl-C, SIGTERM and SIGHUP remove unfinished files and end the process at once, so that no phase
// has to poll for them. A command that has a result to save asks for a flag instead.
namespace eblow::cli {

// A signal that the parent ignored stays ignored.
// Also turns a closed pipe and a file-size limit from signals into errors of write().
void install_signal_handlers();

// From here on, the first signal only sets this flag. Another, a second or more later, ends the
// process.
const std::atomic<bool>& stop_gracefully();

// Undoes stop_gracefully(), once the result is safe.
void stop_at_once();

// Undoes it while there is nothing to save. A signal then says so, and ends the process.
void stop_without_result();

// Says that there is no result, and ends the process as the signal that set the flag would have.
[[noreturn]] void die_of_interrupt();

// For exits that skip the destructors.
void remove_unfinished_files();

// A signal that would end the process waits until this is gone. For short steps, one at a time.
class SignalDelay {
 public:
  SignalDelay();
  SignalDelay(const SignalDelay&) = delete;
  SignalDelay& operator=(const SignalDelay&) = delete;
  ~SignalDelay();
};

// While it lives, the file is among the unfinished ones.
class UnfinishedFile {
 public:
  explicit UnfinishedFile(std::string path);
  UnfinishedFile(const UnfinishedFile&) = delete;
  UnfinishedFile& operator=(const UnfinishedFile&) = delete;
  // Removes the file if it is still there.
  ~UnfinishedFile();

  const char* path() const { return path_.c_str(); }

 private:
  std::string path_;
};

}  // namespace eblow::cli
