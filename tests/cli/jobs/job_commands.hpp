#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "tests/cli/harness.hpp"
#include "tests/support/gds_builder.hpp"

namespace eblow::cli::testing {

using osp::testing::GdsBuilder;

// Its folder holds chip.gds: an array of one cell, which has shapes on layers 1/0 and 2/0.
class JobCommands : public CliTest {
 protected:
  using Files = std::map<std::string, std::string>;

  JobCommands() { write("chip.gds", array_of_cells(12).bytes()); }

  static GdsBuilder array_of_cells(int across, int pitch = 3000) {
    GdsBuilder file;
    file.cell("BIT").rect(0, 0, 2000, 200).rect(300, 0, 500, 1300).rect(900, 500, 1200, 1700);
    file.rect(0, 0, 300, 300, 2).rect(600, 600, 900, 900, 2);
    const std::int64_t side = std::int64_t{across} * pitch;
    return file.cell("TOP").array("BIT", across, across, {0, 0, side, 0, 0, side});
  }

  // An option in `more` takes the place of the usual one.
  static Words command(const std::string& more, const std::string& usual) {
    Words line = words(more);
    const Words pairs = words(usual + " --layer 1 --max-shot 1 --threads 1 -o out");
    for (std::size_t i = 0; i < pairs.size(); i += 2) {
      if (!contains(more + ' ', pairs[i] + ' ')) line.insert(line.end(), {pairs[i], pairs[i + 1]});
    }
    return line;
  }
  static Words design(const std::string& more) {
    return command("design " + more, "--aperture 4 --stencil 20x20 --effort 0.05");
  }
  static Words expose(const std::string& more) { return command("expose " + more, ""); }

  // All that a user sees in it, at any depth.
  Files files_in(const std::string& folder) const {
    Files found;
    if (!exists(folder)) return found;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(path(folder))) {
      const std::string name = entry.path().lexically_relative(path(folder));
      if (entry.is_regular_file() && !name.starts_with('.')) found[name] = read(entry.path());
    }
    return found;
  }

  Words names_in(const std::string& folder) const {
    Words names;
    for (const auto& [name, bytes] : files_in(folder)) names.push_back(name);
    return names;
  }

  void expect_nothing_written(const Words& arguments, const Words& parts,
                              const Setting& setting = {}) const {
    const Words before = files();
    const Files results = files_in("out");
    expect_refusal(arguments, parts, setting);
    EXPECT_EQ(files(), before);
    EXPECT_TRUE(files_in("out") == results);
  }

  static std::int64_t json_number(const std::string& json, const std::string& key) {
    return std::stoll(json.substr(json.find('"' + key + "\": ") + key.size() + 4));
  }
};

}  // namespace eblow::cli::testing
