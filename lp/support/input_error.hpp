#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace eblow {

// A place in a user's file. Lines and columns count from 1; 0 means that it has none.
struct Location {
  std::string file{};
  std::int64_t line = 0;
  std::int64_t column = 0;
};

// A fault in what the user gave us. what() reads:
//   chip.csv:14:22: error: blanks of 'nand2' total 46 but its width is 40
//     fix: shrink the blanks, or count them in the width
class InputError : public std::runtime_error {
 public:
  InputError(const Location& where, const std::string& fault, const std::string& mend);
};

}  // namespace eblow
