#include "osp/report/stencil_json.hpp"

#include <gtest/gtest.h>

#include "osp/io/table_file.hpp"

namespace eblow::osp::report {
namespace {

TEST(StencilJson, KeepsEveryCharacterButOnlyThePatternsThatItHasRoomFor) {
  const Table table =
      parse_table("name,width,height,vsb_shots,repeats\na,4,4,9,2\nb,4,4,5,2\n", "two.csv");
  Plan plan;
  layout::Artwork artwork{table, plan};
  for (const CharId id : table.characters.ids()) {
    plan.placements.push_back({table.characters[id].name});
    const layout::Coord side = kTicksPerUnit * std::ssize(plan.placements);
    artwork.characters.push_back({.id = id,
                                  .openings = {{layout::Rect{{}, {side, side}}.corners()}},
                                  .layer = layout::Layer{}});
  }
  EXPECT_NE(stencil_json(artwork).find("M0 0H2V2H0Z"), std::string::npos);

  const std::string cut_short = stencil_json(artwork, 5);
  EXPECT_NE(cut_short.find("M0 0H1V1H0Z"), std::string::npos);
  EXPECT_EQ(cut_short.find("M0 0H2V2H0Z"), std::string::npos);
  EXPECT_NE(cut_short.find("[\"b\",5,8,"), std::string::npos);
}

}  // namespace
}  // namespace eblow::osp::report
