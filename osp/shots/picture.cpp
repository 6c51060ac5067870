#include "osp/shots/picture.hpp"

#include <algorithm>

namespace eblow::osp::shots {
namespace {

// These keep the page below about 2 MB, and quick to draw.
constexpr std::int64_t kSquaresAcross = 160;
constexpr std::size_t kMostDrawnFields = 20'000;
constexpr std::size_t kMostDrawnShots = 10'000;

bool shows_more(std::size_t shots, std::size_t than) {
  return than > kMostDrawnShots ? shots < than
                                : than == 0 || (shots > than && shots <= kMostDrawnShots);
}

}  // namespace

Picture::Picture(const Job& job)
    : unit(job.unit()),
      extent(job.extent().is_empty() ? layout::Rect{{0, 0}, {1, 1}} : job.extent()),
      characters(job.characters()) {
  pitch = std::max(extent.width(), extent.height()) / kSquaresAcross + 1;
  columns = extent.width() / pitch + 1;
  squares.resize(columns * (extent.height() / pitch + 1));
}

void Picture::add(const Field& field, const Doses& doses) {
  for (const Shot& shot : field.shots) {
    const layout::Point first = (shot.bounds.low - extent.low) / pitch;
    const layout::Point last = (shot.bounds.high - layout::Point{1, 1} - extent.low) / pitch;
    const double dose = doses.dose_of(shot);
    for (std::int64_t row = first.y; row <= last.y; ++row) {
      for (std::int64_t column = first.x; column <= last.x; ++column) {
        Square& square = squares[row * columns + column];
        ++square.shots;
        square.dose_sum += dose;
      }
    }
  }
  if (fields.size() < kMostDrawnFields) {
    fields.push_back({field.window, field.region, std::ssize(field.shots)});
  }
  if (!shows_more(field.shots.size(), close_field_shots)) return;
  close_field = field;
  close_field_shots = field.shots.size();
  close_field.shots.resize(std::min(close_field_shots, kMostDrawnShots));
  close_doses.clear();
  for (const Shot& shot : close_field.shots) close_doses.push_back(doses.dose_of(shot));
}

}  // namespace eblow::osp::shots
