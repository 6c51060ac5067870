#include "osp/model/table.hpp"

namespace eblow::osp {

Shots Character::total_saving() const {
  Shots total;
  for (std::size_t region = 0; region < repeats.size(); ++region) total += saving(region);
  return total;
}

bool is_choosable(const Character& character, Size stencil) {
  if (character.use != Use::optional) return character.use == Use::always;
  return character.box.fits(stencil) && character.total_saving() > Shots{};
}

std::vector<Shots> vsb_region_shots(const Table& table) {
  std::vector<Shots> shots(table.regions.size());
  for (const Character& character : table.characters) {
    for (std::size_t region = 0; region < shots.size(); ++region) {
      shots[region] += character.vsb_shots * character.repeats[region];
    }
  }
  return shots;
}

}  // namespace eblow::osp
