#include "lp/support/input_error.hpp"

namespace eblow {
namespace {

std::string prefix(const Location& where) {
  if (where.file.empty()) return "";
  std::string text = where.file;
  if (where.line > 0) text.append(":").append(std::to_string(where.line));
  if (where.line > 0 && where.column > 0) text.append(":").append(std::to_string(where.column));
  return text + ": ";
}

}  // namespace

InputError::InputError(const Location& where, const std::string& fault, const std::string& mend)
    : std::runtime_error(prefix(where) + "error: " + fault + "\n  fix: " + mend) {}

}  // namespace eblow
