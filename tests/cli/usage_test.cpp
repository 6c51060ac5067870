#include "tests/cli/harness.hpp"

namespace eblow::cli::testing {
namespace {

using Usage = CliTest;

TEST_F(Usage, VersionNamesTheProgram) {
  EXPECT_TRUE(succeed({"--version"}).out.starts_with("eblow-solve 1."));
}

}  // namespace
}  // namespace eblow::cli::testing
