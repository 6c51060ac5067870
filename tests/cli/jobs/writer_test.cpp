#include <gtest/gtest.h>

#include "tests/cli/jobs/job_commands.hpp"

namespace eblow::cli::testing {
namespace {

class WriterFile : public JobCommands {
 protected:
  static constexpr const char* kPlain = "aperture = 4\nstencil = \"9x9\"\nmax-shot = 1\n";

  Words design_by(const std::string& text, const std::string& more = "") const {
    write("w.toml", text);
    return words("design chip.gds --layer 1 --effort 0.01 --threads 1 --writer w.toml -o out" +
                 more);
  }
  std::string job_by(const std::string& text, const std::string& more = "") const {
    succeed(design_by(text, more));
    return read("out/job-1.0.gds");
  }
};

TEST_F(WriterFile, ReadsAsItsFlagsDoHoweverItWasSaved) {
  const std::string job = job_by("", " --aperture 4 --stencil 9x9 --max-shot 1");
  for (const char* text :
       {kPlain,
        "\xEF\xBB\xBF"
        "aperture = 4.0\r\nstencil = '9 x 9'\r\nmax_shot = 1 # um\r\n",
        "# \xB5m\n\tAperture=[4]\n\nstencil=\"9X9\"\nmax-shot=1e0\ndose_classes = 8"}) {
    EXPECT_TRUE(job_by(text) == job) << text;
  }
}

TEST_F(WriterFile, YieldsToAFlag) {
  const std::string job = job_by(kPlain);
  const std::string other = "aperture = [2, 5]\nstencil = \"9x9\"\nmax-shot = 0.5\n";
  EXPECT_FALSE(job_by(other) == job);
  EXPECT_TRUE(job_by(other, " --aperture 4 --max-shot 1") == job);
}

TEST_F(WriterFile, EachFaultHasItsLineAndItsMend) {
  for (const auto& [line, mend] : {std::pair("min-brige = 1", "nearest known key is 'min-bridge'"),
                                   {"margin = \"0.1\"", "without quotes"},
                                   {"margin = true", "without quotes"},
                                   {"margin = [1, 2]", "takes one number"},
                                   {"regions = 2", "put it in quotes"},
                                   {"regions = \"2\"", "such as 3x2"},
                                   {"clearance = -0.1", "give 0 or more"},
                                   {"field = 0", "give more than 0"},
                                   {"reduction = 0.25", "give 1 or more"},
                                   {"dose = nan", "not a number"},
                                   {"dose-classes = 2.5", "a whole number"},
                                   {"mode = \"grid\"", "'rows'"},
                                   {"max_shot = 2", "keep one of the lines"},
                                   {"max-shot = 2", "keep one of the lines"},
                                   {"[rules]", "each key by itself"},
                                   {"margin = 0,1", "decimal point"},
                                   {"margin = 100 nm", "no unit"}}) {
    SCOPED_TRACE(line);
    expect_nothing_written(design_by(std::string(kPlain) + line), {"w.toml:4", mend});
  }
  expect_nothing_written(design_by("aperture = []"), {"w.toml:1", "give a value"});
  expect_nothing_written(design_by("aperture = 4\nmax-shot = 1"), {"the key stencil"});
}

TEST_F(WriterFile, AGivenValueThatLeavesNoRoomIsRefused) {
  for (const std::string key : {"margin", "clearance", "min-bridge", "min-opening", "min-shot"}) {
    SCOPED_TRACE(key);
    expect_nothing_written(design_by(kPlain + key + " = 4.5"), {key});
  }
  expect_nothing_written(design_by(kPlain, " --min-opening 1 --max-open-area 0.5"),
                         {"max-open-area"});
}

TEST_F(WriterFile, ADefaultIsNeverAnError) {
  write("chip.gds", GdsBuilder().cell("TOP").rect(0, 0, 2, 2).rect(4, 0, 6, 2).bytes());
  for (const char* text : {"aperture = 0.001\nstencil = \"0.01x0.01\"\nmax-shot = 0.001",
                           "aperture = 0.002\nstencil = \"0.002x0.002\"\nmax-shot = 0.001",
                           "aperture = 4\nstencil = \"4x4\"\nmax-shot = 1\nmargin = 1.999",
                           "aperture = 4\nstencil = \"4x4\"\nmax-shot = 1\nmin-opening = 3.99",
                           "aperture = 4\nstencil = \"4x4\"\nmax-shot = 1\nmax-open-area = 1e-5",
                           "aperture = [0.01, 4]\nstencil = \"4x4\"\nmax-shot = 0.002"}) {
    SCOPED_TRACE(text);
    succeed(design_by(text));
  }
}

}  // namespace
}  // namespace eblow::cli::testing
