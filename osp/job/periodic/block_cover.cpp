#include "osp/job/periodic/block_cover.hpp"

#include <map>
#include <optional>

#include "osp/fracture/rect_cutter.hpp"

namespace eblow::osp::layout::periodic {
namespace {

class ImprintReader {
 public:
  explicit ImprintReader(const Framing& framing) : framing_(framing) {
    for (std::int32_t i = 0; i < std::ssize(framing.parts()); ++i)
      numbers_[key_of(framing.parts()[i], {})] = i;
  }

  // With the pattern's first part on each part of the motif in turn.
  void read(const Pattern& pattern, std::int32_t number, std::vector<Imprint>& imprints) const {
    std::vector<MotifPart> parts;
    for (const Rect& bar : pattern.parts.bars) parts.push_back({bar});
    for (const PlacedPiece& placed : pattern.parts.pieces)
      parts.push_back({placed.bounds(), placed.piece});
    for (const MotifPart& first : framing_.parts()) {
      std::optional<Imprint> imprint = laid_at(parts, first.box.low - parts.front().box.low);
      if (!imprint) continue;
      imprint->pattern = number;
      imprints.push_back(*std::move(imprint));
    }
  }

 private:
  using Key = std::tuple<Point, Point, std::uint64_t>;

  Key key_of(const MotifPart& part, Point shift) const {
    return {framing_.lattice().phase_of(part.box.low + shift), part.box.high - part.box.low,
            part.piece ? part.piece->hash : 0};
  }

  std::optional<Imprint> laid_at(const std::vector<MotifPart>& parts, Point shift) const {
    std::vector<std::pair<Point, std::int32_t>> found;
    Rect range;
    for (const MotifPart& part : parts) {
      const auto number = numbers_.find(key_of(part, shift));
      if (number == numbers_.end()) return std::nullopt;
      const Point step = part.box.low + shift - framing_.parts()[number->second].box.low;
      found.emplace_back(framing_.lattice().site_of(step), number->second);
      range.include(one_site(found.back().first));
    }
    Imprint imprint{{range.high - range.low}, 0, shift - framing_.lattice().at(range.low)};
    for (const auto& [site, part] : found) {
      imprint.filling.spots.push_back({static_cast<std::int32_t>(site.y - range.low.y),
                                       static_cast<std::int32_t>(site.x - range.low.x), part});
    }
    std::ranges::sort(imprint.filling.spots);
    return imprint;
  }

  const Framing& framing_;
  std::map<Key, std::int32_t> numbers_;
};

// The spots of a block that are yet to be written.
class OpenSpots {
 public:
  OpenSpots(const Filling& filling, Coord parts)
      : columns_(filling.size.x),
        parts_(parts),
        is_open_(filling.size.x * filling.size.y * parts),
        count_(filling.spots.size()) {
    for (const Spot& spot : filling.spots) is_open_[place_of(spot, {})] = 1;
  }

  std::size_t count() const { return count_; }
  bool has(const Spot& spot, Point site = {}) const { return is_open_[place_of(spot, site)] != 0; }

  bool try_take(const std::vector<Spot>& spots, Point site) {
    const auto is_there = [&](const Spot& spot) { return has(spot, site); };
    if (!is_there(spots.back()) || !std::ranges::all_of(spots, is_there)) return false;
    for (const Spot& spot : spots) is_open_[place_of(spot, site)] = 0;
    count_ -= spots.size();
    return true;
  }

 private:
  Coord place_of(const Spot& spot, Point site) const {
    return ((site.y + spot.row) * columns_ + site.x + spot.column) * parts_ + spot.part;
  }

  Coord columns_;
  Coord parts_;
  std::vector<std::uint8_t> is_open_;
  std::size_t count_;
};

}  // namespace

std::vector<Imprint> imprints_of(const Framing& framing, std::span<const Pattern> patterns) {
  const ImprintReader reader(framing);
  std::vector<Imprint> imprints;
  for (std::int32_t i = 0; i < std::ssize(patterns); ++i) reader.read(patterns[i], i, imprints);
  std::ranges::stable_sort(imprints, std::greater(),
                           [](const Imprint& one) { return one.filling.spots.size(); });
  return imprints;
}

BlockCover cover_block(const Framing& framing, const Filling& filling,
                       std::span<const Imprint> imprints, Coord max_shot) {
  BlockCover cover;
  OpenSpots open(filling, std::ssize(framing.parts()));
  for (std::size_t i = 0; i < imprints.size() && open.count() > 0; ++i) {
    const auto& [size, spots] = imprints[i].filling;
    for (Coord row = 0; row + size.y <= filling.size.y && spots.size() <= open.count(); ++row) {
      for (Coord column = 0; column + size.x <= filling.size.x; ++column) {
        if (open.try_take(spots, {column, row})) cover.uses.push_back({i, {column, row}});
      }
    }
  }
  cover.shots = std::ssize(cover.uses);
  RectCutter cutter(max_shot);
  for (const Spot& spot : filling.spots) {
    if (!open.has(spot)) continue;
    cover.left.push_back(spot);
    const MotifPart& part = framing.parts()[spot.part];
    cover.shots += part.piece ? std::ssize(part.piece->shots) : cutter.shots(part.box);
  }
  return cover;
}

}  // namespace eblow::osp::layout::periodic
