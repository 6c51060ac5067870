#include "cli/framework/program.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <exception>
#include <new>

#include "cli/framework/help.hpp"
#include "cli/framework/parser.hpp"
#include "cli/system/console.hpp"
#include "cli/system/signals.hpp"
#include "lp/support/interrupt.hpp"

namespace eblow::cli {
namespace {

ExitCode dispatch(CommandList commands, std::vector<std::string> words) {
  if (!words.empty() && words.front() == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  const auto named = std::find_if(
      commands.begin() + 1, commands.end(),
      [&](const CommandEntry& entry) { return !words.empty() && entry.name == words.front(); });
  if (named != commands.end()) words.erase(words.begin());
  const DescribedCommand command(named != commands.end() ? *named : commands.front());

  const Request request = parse_arguments(command, std::move(words));
  if (request == Request::run) return command.command->run();
  print_summary(request == Request::help ? help_text(command, commands)
                                         : fmt::format("{} {}\n", kProgram, EBLOW_VERSION));
  return ExitCode::success;
}

ExitCode report_shortage() {
  print_error(
      "error: out of memory\n"
      "  fix: allow the process more memory, or give it a smaller input or fewer --threads");
  return ExitCode::bad_input;
}

ExitCode report_own_fault(std::string_view what) {
  print_error("error: a fault of the program, not of its input:");
  log_line(what);
  log_line("  fix: keep the input and the command line, and report them");
  return ExitCode::own_fault;
}

ExitCode report_current_exception() {
  if (std::current_exception() == nullptr) return report_own_fault("it was terminated");
  try {
    throw;
  } catch (const InputError& error) {
    print_error(error.what());
    return ExitCode::bad_input;
  } catch (const Interrupted&) {
    clear_status();
    die_of_interrupt();
  } catch (const std::bad_alloc&) {
    return report_shortage();
  } catch (const std::exception& error) {
    // That is how TBB says that there is no room for a thread's stack.
    if (std::string_view(error.what()).starts_with("pthread_create")) return report_shortage();
    return report_own_fault(error.what());
  } catch (...) {
    return report_own_fault("an unknown exception");
  }
}

// For exceptions that cannot reach run_program(), such as those of a thread that is starting.
[[noreturn]] void on_terminate() {
  remove_unfinished_files();
  std::_Exit(static_cast<int>(report_current_exception()));
}

// Otherwise the first file that we open would take a closed stream's place, and get our messages.
void occupy_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(stream, F_GETFD) < 0) ::open("/dev/null", O_RDONLY);
  }
}

}  // namespace

ExitCode run_program(CommandList commands, int argc, char** argv) {
  occupy_closed_streams();
  install_signal_handlers();
  std::set_terminate(on_terminate);
  try {
    const ExitCode code = dispatch(commands, {argv + std::min(argc, 1), argv + argc});
    clear_status();
    return code;
  } catch (...) {
    return report_current_exception();
  }
}

}  // namespace eblow::cli
