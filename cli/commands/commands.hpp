#pragma once

#include <array>
#include <memory>

#include "cli/framework/command.hpp"

namespace eblow::cli {

std::unique_ptr<Command> make_check_command();
std::unique_ptr<Command> make_design_command();
std::unique_ptr<Command> make_draw_command();
std::unique_ptr<Command> make_export_command();
std::unique_ptr<Command> make_expose_command();
std::unique_ptr<Command> make_extract_command();
std::unique_ptr<Command> make_generate_command();
std::unique_ptr<Command> make_lp_command();
std::unique_ptr<Command> make_plan_command();
std::unique_ptr<Command> make_score_command();
std::unique_ptr<Command> make_shots_command();
std::unique_ptr<Command> make_sweep_command();
std::unique_ptr<Command> make_verify_command();

// In the order of the help.
inline constexpr auto kCommands = std::to_array<CommandEntry>({
    {"", make_plan_command},
    {"design", make_design_command},
    {"expose", make_expose_command},
    {"check", make_check_command},
    {"shots", make_shots_command},
    {"extract", make_extract_command},
    {"verify", make_verify_command},
    {"draw", make_draw_command},
    {"score", make_score_command},
    {"sweep", make_sweep_command},
    {"generate", make_generate_command},
    {"export", make_export_command},
    {"lp", make_lp_command},
});

}  // namespace eblow::cli
