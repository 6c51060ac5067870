#pragma once

// The solver, and the files that hold its models and bases.
#include "lp/io/mps_file.hpp"
#include "lp/solver.hpp"
