#pragma once

#include <cstdint>
#include <string>

#include "osp/layout/library.hpp"

// A small GDSII file can describe endless work. Extraction prices each phase before it runs it.
namespace eblow::osp::layout {

// An allowance of one kind of work.
class Quota {
 public:
  // `what` completes "more than the limit of N ...".
  Quota(std::string file, std::int64_t limit, std::string what, std::string mend)
      : file_(std::move(file)), limit_(limit), what_(std::move(what)), mend_(std::move(mend)) {}

  // Throws InputError, and names the cell, once the limit is passed.
  void spend(double amount, const Cell& cell) {
    spent_ += amount;
    if (spent_ > static_cast<double>(limit_)) refuse(cell);
  }

 private:
  [[noreturn]] void refuse(const Cell& cell) const;

  std::string file_;
  std::int64_t limit_;
  std::string what_;
  std::string mend_;
  double spent_ = 0;
};

// Merging n shapes can give n^2 corners. Throws InputError if a sample of the edges shows far more
// crossings than any chip has. Takes linear time.
void check_crossings(const Library& library, const Cell& cell, const Shapes& shapes);

}  // namespace eblow::osp::layout
