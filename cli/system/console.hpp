#pragma once

#include <chrono>
#include <string>
#include <string_view>

// Results go to standard output, everything else to standard error. Use one thread at a time.
namespace eblow::cli {

// Throws InputError if standard output cannot be written.
void print(std::string_view text);

// What a command says of a result that is in a file. A reader that has left does not spoil that
// result, so this is no error. Goes to standard error when an output file is standard output.
void print_summary(std::string_view text);
void reserve_standard_output();

// Each takes a message without its last line end.
void log_line(std::string_view message);
void warn(const std::string& message);
void print_error(std::string_view message);

// Whether standard error is a terminal that can show a live line.
bool is_interactive();
// Replaces the live line, which any other output erases. Does nothing unless is_interactive().
void show_status(std::string_view line);
void clear_status();

std::chrono::steady_clock::time_point process_start();

}  // namespace eblow::cli
