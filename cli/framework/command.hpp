#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "cli/framework/syntax.hpp"

namespace eblow::cli {

inline constexpr std::string_view kProgram = "eblow-solve";

enum class ExitCode {
  success = 0,
  negative = 1,   // a plan has a fault, required characters do not fit, or an LP is undecided
  bad_input = 2,  // or bad usage, a file that cannot be read or written, or too little memory
  own_fault = 3,
};

// A command keeps its arguments as members: describe() binds them, and run() finds them filled in.
// For bad input it throws InputError. Ctrl-C ends it at once, unless it calls stop_gracefully().
class Command {
 public:
  virtual ~Command() = default;
  virtual void describe(Syntax& syntax) = 0;
  virtual ExitCode run() = 0;
};

struct CommandEntry {
  std::string_view name;  // empty for the main command
  std::unique_ptr<Command> (*make)();
};

// The main command comes first.
using CommandList = std::span<const CommandEntry>;

// A command with its arguments bound.
struct DescribedCommand {
  explicit DescribedCommand(const CommandEntry& entry) : name(entry.name), command(entry.make()) {
    command->describe(syntax);
  }

  // "eblow-solve verify"
  std::string invocation() const {
    return std::string(kProgram) + (name.empty() ? "" : " " + name);
  }

  std::string name;
  std::unique_ptr<Command> command;
  Syntax syntax;
};

}  // namespace eblow::cli
