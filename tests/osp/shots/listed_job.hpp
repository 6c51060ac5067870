#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "osp/shots.hpp"
#include "tests/support/gds_builder.hpp"

namespace eblow::osp::testing {

inline Length um(double length) { return Length(std::llround(length * kTicksPerUnit)); }

// One line of a shot list.
struct ListedShot {
  int region = 0;
  int field = 0;
  std::string character;
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;
  std::string corners;
  double dose = 0;
  double field_x = 0;
  double field_y = 0;
};

// Lists hand-made jobs in nm. Their stencil has one character, ELL, in a box of 4 um.
class ListedJob : public ::testing::Test {
 protected:
  // ELL's openings lie in a corner of their bounds, and those off the middle of the box.
  static constexpr std::array<std::array<int, 4>, 2> kEll{
      {{0, 0, 3000, 400}, {0, 900, 1000, 2000}}};
  static constexpr int kEllLeft = 200;
  static constexpr int kEllBottom = 700;

  ListedJob() {
    std::filesystem::create_directories(folder_);
    GdsBuilder stencil;
    stencil.cell("ELL").rect(-kEllLeft, -kEllBottom, 4000 - kEllLeft, 4000 - kEllBottom, 101);
    add_ell(stencil).cell("STENCIL").place("ELL", 1000, 1000);
    std::ofstream(folder_ / "stencil.gds", std::ios::binary) << stencil.bytes();
  }
  ~ListedJob() override { std::filesystem::remove_all(folder_); }

  // Its top cell is open, and may place CP_1.
  static GdsBuilder new_job(bool has_character = true) {
    GdsBuilder job;
    if (has_character) add_ell(job.cell("CP_1"));
    return job.cell("JOB");
  }

  static void mark(GdsBuilder& job, const std::string& text) {
    job.record(GdsBuilder::kText).shorts(GdsBuilder::kLayer, {1}).shorts(22, {0});
    job.longs(GdsBuilder::kXy, {0, 0}).text(GdsBuilder::kString, "eblow:" + text);
    job.record(GdsBuilder::kEndel);
  }

  // A character, a rectangle or nothing in each square of 3.5 um; denser to the right.
  static GdsBuilder random_job(unsigned seed, int across) {
    std::mt19937 random(seed);
    const auto below = [&](int end) { return static_cast<int>(random() % end); };
    GdsBuilder job = new_job().place("CP_1", -20'000, -3000);
    for (int i = 0; i < across * across; ++i) {
      const int x = i % across * 3500 - 15'000 + below(400);
      const int y = i / across * 3500 + below(400);
      if (below(across) > i % across + 2) continue;
      if (below(3) == 0) {
        job.place("CP_1", x, y);
      } else {
        const int width = 1 + below(3100);
        job.rect(x, y, x + width, y + 3100 - below(1500));
      }
    }
    return job;
  }

  std::vector<ListedShot> list(const GdsBuilder& job, const WriterSettings& writer = {}) {
    std::ofstream(folder_ / "job.gds", std::ios::binary) << job.bytes();
    options.writer = writer;
    options.on_warning = [&](const std::string& warning) { warnings.push_back(warning); };
    text.clear();
    warnings.clear();
    summary = list_shots(folder_ / "job.gds", folder_ / "stencil.gds", options,
                         {.list = [&](std::string_view bytes) { text += bytes; }});
    std::istringstream lines(text.substr(text.find('\n') + 1));
    std::vector<ListedShot> shots;
    for (std::string line; std::getline(lines, line);) {
      std::istringstream cells(line);
      std::array<std::string, 11> cell;
      for (std::string& one : cell) std::getline(cells, one, ',');
      const auto number = [&](int i) { return std::stod(cell[i]); };
      shots.push_back({std::stoi(cell[0]), std::stoi(cell[1]), cell[2], number(3), number(4),
                       number(5), number(6), cell[7], number(8), number(9), number(10)});
    }
    return shots;
  }

  // Left, bottom, right and top, in um. Only for characters and rectangles.
  static std::vector<std::array<double, 4>> openings_of(const ListedShot& shot) {
    if (shot.character.empty())
      return {{shot.x, shot.y, shot.x + shot.width, shot.y + shot.height}};
    std::vector<std::array<double, 4>> rects;
    rects.reserve(kEll.size());
    for (const auto& [left, bottom, right, top] : kEll) {
      rects.push_back({shot.x + (kEllLeft + left) / 1e3, shot.y + (kEllBottom + bottom) / 1e3,
                       shot.x + (kEllLeft + right) / 1e3, shot.y + (kEllBottom + top) / 1e3});
    }
    return rects;
  }

  static std::array<double, 2> centre_of(const ListedShot& shot) {
    if (shot.character.empty()) return {shot.x + shot.width / 2, shot.y + shot.height / 2};
    return {shot.x + kEllLeft / 1e3 + 1.5, shot.y + kEllBottom / 1e3 + 1};
  }

  ShotOptions options{.threads = 1};
  ShotSummary summary;
  std::string text;
  std::vector<std::string> warnings;

 private:
  static GdsBuilder& add_ell(GdsBuilder& file) {
    for (const auto& [left, bottom, right, top] : kEll) file.rect(left, bottom, right, top);
    return file;
  }

  std::filesystem::path folder_ =
      std::filesystem::temp_directory_path() / ("eblow-shots-" + std::to_string(::getpid()));
};

// The share of a blur of this range about (x, y) that falls on a rectangle.
inline double blurred_share(const std::array<double, 4>& rect, double x, double y, double range) {
  return (std::erf((rect[2] - x) / range) - std::erf((rect[0] - x) / range)) *
         (std::erf((rect[3] - y) / range) - std::erf((rect[1] - y) / range)) / 4;
}

}  // namespace eblow::osp::testing
