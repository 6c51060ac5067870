#include "cli/system/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <utility>

#include "cli/system/output_file.hpp"

namespace eblow::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";
constexpr std::string_view kRed = "\x1b[1;31m";
constexpr std::string_view kYellow = "\x1b[1;33m";
constexpr std::string_view kPlain = "\x1b[0m";

const std::chrono::steady_clock::time_point kProcessStart = std::chrono::steady_clock::now();
bool shows_status = false;
bool is_output_reserved = false;

// There is nowhere to report that standard error fails.
void write_error_stream(std::string_view text) { write_fully(STDERR_FILENO, text); }

// Allocates nothing, since it also reports that memory has run out.
void write_label(std::string_view label, std::string_view colour) {
  const char* const no_colour = std::getenv("NO_COLOR");
  const bool in_colour = is_interactive() && (no_colour == nullptr || *no_colour == '\0');
  if (in_colour) write_error_stream(colour);
  write_error_stream(label);
  if (in_colour) write_error_stream(kPlain);
}

}  // namespace

void print(std::string_view text) {
  clear_status();
  write_output(std::string(kStandardOutput), text);
}

void print_summary(std::string_view text) {
  clear_status();
  if (is_output_reserved) return write_error_stream(text);
  if (!write_fully(STDOUT_FILENO, text) && errno != EPIPE) warn("cannot write to standard output");
}

void reserve_standard_output() { is_output_reserved = true; }

void log_line(std::string_view message) {
  clear_status();
  write_error_stream(message);
  write_error_stream("\n");
}

void warn(const std::string& message) {
  clear_status();
  write_label("warning: ", kYellow);
  log_line(message);
}

void print_error(std::string_view message) {
  constexpr std::string_view kLabel = "error: ";
  clear_status();
  if (const std::size_t at = message.find(kLabel); at != std::string_view::npos) {
    write_error_stream(message.substr(0, at));
    write_label(kLabel, kRed);
    message.remove_prefix(at + kLabel.size());
  }
  log_line(message);
}

bool is_interactive() {
  const char* const terminal = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) == 1 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void show_status(std::string_view line) {
  if (!is_interactive()) return;
  // A line that wraps could not be erased.
  winsize size{};
  if (::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0) {
    line = line.substr(0, size.ws_col - 1);
  }
  write_error_stream(std::string(kEraseLine) += line);
  shows_status = true;
}

void clear_status() {
  if (std::exchange(shows_status, false)) write_error_stream(kEraseLine);
}

std::chrono::steady_clock::time_point process_start() { return kProcessStart; }

}  // namespace eblow::cli
