#pragma once

#include "cli/framework/syntax.hpp"
#include "osp/planner.hpp"

// What the commands that search have in common.
namespace eblow::cli {

void describe_search(Syntax& syntax, osp::Options& options);
// The sections that few users need.
void describe_tuning(Syntax& syntax, osp::Options& options);

// Ties the options to this process: its start, Ctrl-C, warnings, and progress unless it is quiet.
void connect_to_console(osp::Options& options, bool is_quiet);

}  // namespace eblow::cli
