#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "osp/model/measure.hpp"

// Pieces for writing JSON. A JSON library would pass our exact decimals through doubles.
namespace eblow::osp {

inline constexpr std::string_view kPlanFormat = "eblow-plan";
inline constexpr int kPlanVersion = 1;

// UTF-8 text, quoted and escaped.
std::string json_string(std::string_view text);

// On one line: [13, 12].
std::string json_array(const std::vector<Shots>& shots);

// As the value of a top-level key, with one element on each line.
std::string json_lines(const std::vector<std::string>& elements);

}  // namespace eblow::osp
