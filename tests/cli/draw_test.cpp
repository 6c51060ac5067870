#include "tests/cli/harness.hpp"
#include "tests/support/gds_builder.hpp"

namespace eblow::cli::testing {
namespace {

constexpr std::string_view kTable =
    "# stencil: 100 x 40\n"
    "name,width,height,blank_left,blank_right,blank_bottom,blank_top,vsb_shots,repeats\n"
    "</script>,40,40,9,4,5,5,71,6\n"
    "a&b {title},40,40,5,10,5,5,169,7\n"
    "left off,40,40,5,10,5,5,3,1\n";

class Draw : public CliTest {
 protected:
  Draw() { write("t.csv", kTable); }
};

TEST_F(Draw, MakesFromASavedPlanWhatTheMainCommandMakes) {
  succeed(words("t.csv -o plan.json --gds 1.gds --svg 1.svg --report 1.html"));
  succeed(words("draw t.csv plan.json --gds 2.gds --svg 2.svg --report 2.html"));
  EXPECT_EQ(read("1.gds"), read("2.gds"));
  EXPECT_EQ(read("1.svg"), read("2.svg"));
  EXPECT_TRUE(contains(read("1.html"), "\"history\":[{"));
  EXPECT_TRUE(contains(read("2.html"), "\"history\":[]"));
}

TEST_F(Draw, NamesStayText) {
  succeed(words("t.csv --svg s.svg --report r.html"));
  EXPECT_TRUE(contains(read("s.svg"), "<title>&#60;/script&#62;</title>"));
  EXPECT_TRUE(contains(read("s.svg"), "<title>a&amp;b {title}</title>"));
  EXPECT_TRUE(contains(read("r.html"), "\"\\u003c/script>\""));
  EXPECT_TRUE(contains(read("r.html"), "\"a&b {title}\""));
}

TEST_F(Draw, DrawsNoPlanThatIsNotLegal) {
  write("plan.json", R"({"placements": [{"name": "left off", "x": 61, "y": 0}]})");
  const Outcome outcome = run(words("draw t.csv plan.json --gds s.gds"));
  EXPECT_EQ(outcome.code, 1);
  EXPECT_TRUE(contains(outcome.err, "left off")) << outcome.err;
  EXPECT_FALSE(exists("s.gds"));
  expect_refusal(words("draw t.csv plan.json"), {"nothing to draw"});
}

TEST_F(Draw, RefusesPatternsOfAnotherTableBeforeTheSearch) {
  write("p.gds", osp::testing::GdsBuilder().cell("other").rect(0, 0, 9, 9).bytes());
  expect_refusal(words("t.csv -o plan.json --gds s.gds --patterns p.gds"),
                 {"p.gds", "'</script>' is not in this file"});
  expect_refusal(words("t.csv -o plan.json --patterns p.gds"), {"--gds"});
  EXPECT_FALSE(exists("plan.json"));
}

TEST_F(Draw, KeepsThePlanWhenGdsiiCannotHoldIt) {
  expect_refusal(words("t.csv -o plan.json --stencil 9000.000001x40 --gds s.gds"), {"32 bits"});
  EXPECT_FALSE(exists("s.gds"));
  expect_legal("t.csv", "plan.json");
}

}  // namespace
}  // namespace eblow::cli::testing
