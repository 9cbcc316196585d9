// A scratch folder of input files, and ways to load them.
#pragma once

#include "numan/frontend/load.h"

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace numan::test {

class Frontend : public testing::Test {
protected:
  Frontend() {
    folder = testing::TempDir() + "numan test é XXXXXX";
    EXPECT_NE(mkdtemp(folder.data()), nullptr);
  }
  ~Frontend() override { std::filesystem::remove_all(folder); }

  std::string write(const std::string &name, const std::string &bytes) {
    std::ofstream(folder + '/' + name, std::ios::binary) << bytes;
    return folder + '/' + name;
  }
  void add(const std::string &name, const std::string &bytes) {
    options.files.push_back({write(name, bytes)});
  }
  ir::Program load() {
    ir::Program program = frontend::load(options).program;
    EXPECT_EQ(frontend::verify(program), std::vector<std::string>());
    options.files.clear();
    return program;
  }
  ir::Program load(const std::string &source) {
    add("a.c", source);
    return load();
  }
  std::string lowered(const std::string &source) { return frontend::printText(load(source)); }
  /// The message with which the added files are refused.
  std::string refusal() {
    try {
      load();
    } catch (const frontend::InputError &error) {
      options.files.clear();
      return error.what();
    }
    return "accepted";
  }
  /// Runs Clang on `source`, and returns the path of its output.
  std::string compile(const std::string &source, const std::string &flags,
                      const std::string &name) {
    const std::string output = folder + '/' + name;
    EXPECT_EQ(std::system((CLANG " -w " + flags + " '" + source + "' -o '" + output + "'").c_str()),
              0);
    return output;
  }

  std::string folder;
  frontend::LoadOptions options;
};

inline testing::AssertionResult has(const std::string &text, const std::string &part) {
  if (text.find(part) != std::string::npos)
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << "no '" << part << "' in:\n" << text.substr(0, 3000);
}

} // namespace numan::test
