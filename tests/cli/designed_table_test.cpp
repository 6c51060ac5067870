#include "tests/cli/harness.hpp"

namespace eblow::cli::testing {
namespace {

class DesignedTable : public CliTest {
 protected:
  // As `design` writes it, but for the first name.
  void write_table(const std::string& first_name) const {
    write("t.csv",
          "# stencil: 20 x 20\n"
          "name,width,height,blank_left,blank_right,blank_bottom,blank_top,vsb_shots,repeats_1\n" +
              first_name +
              ",4,4,1,1,1,1,5,100\n"
              "CP_RECT_3,4,4,1,1,1,1,4,25\n"
              "(uncovered),4,4,0,0,0,0,1,75\n");
  }
  Outcome sweep() const {
    return succeed(words("sweep t.csv --stencil 20x20 -q -o c.csv --report sweep.html"));
  }
  bool is_marked(const std::string& report) const {
    const std::string page = read(report);
    const std::size_t key = page.find("\"isDesigned\"");
    return key != std::string::npos &&
           contains(page.substr(key, page.find(',', key) - key), "true");
  }
};

TEST_F(DesignedTable, EveryCommandSaysWhatItsBoundCovers) {
  write_table("CP_1");
  for (const char* command : {"t.csv -q -o p.json", "score t.csv p.json"}) {
    const std::string out = succeed(words(command)).out;
    EXPECT_TRUE(contains(out, "run 'eblow-solve design'")) << out;
    EXPECT_TRUE(contains(out, "675 shots, with each character cut by itself")) << out;
    EXPECT_TRUE(contains(out, "200 shots for these characters")) << out;
    EXPECT_FALSE(contains(out, "no plan has fewer") || contains(out, "(proved)")) << out;
  }
  EXPECT_TRUE(contains(read("p.json"), R"("status": "optimal")"));
  EXPECT_TRUE(contains(succeed(words("score t.csv p.json --json")).err, "table is design's"));
  EXPECT_TRUE(contains(sweep().err, "table is design's"));
  succeed(words("draw t.csv p.json --report plan.html"));
  EXPECT_TRUE(is_marked("plan.html") && is_marked("sweep.html"));
}

TEST_F(DesignedTable, OneOtherNameMakesItAnOrdinaryTable) {
  for (const char* name : {"CP_1/67.20/R0/1", "CP_", "nand2"}) {
    write_table(name);
    const std::string out = succeed(words("t.csv -q --report plan.html")).out;
    EXPECT_TRUE(contains(out, "0%: no plan has fewer shots")) << out;
    EXPECT_FALSE(contains(out, "design")) << out;
    EXPECT_EQ(sweep().err, "");
    EXPECT_FALSE(is_marked("plan.html") || is_marked("sweep.html"));
  }
}

TEST_F(DesignedTable, SpeedIsClaimedOnlyWithSeconds) {
  write_table("nand2");
  EXPECT_TRUE(contains(succeed(words("t.csv -q")).out, "times fewer shots"));
  EXPECT_TRUE(contains(succeed(words("t.csv -q --shot-time 100")).out, "times as fast"));
}

}  // namespace
}  // namespace eblow::cli::testing
