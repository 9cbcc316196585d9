// Reading the driver's own inputs and writing its report. Failures throw UserError.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace numan::driver {

bool fileExists(const std::string &path);
/// The text of a file, without a UTF-8 byte-order mark.
std::string readFile(const std::string &path);

/// Refuses an output path that cannot be written or that is one of the inputs, so that a long run
/// does not fail at its end.
void checkOutputPath(const std::string &path, const std::vector<std::string> &inputs);
/// Replaces the file in one step: after a failure it holds what it held before. An empty path is
/// standard output.
void writeOutput(const std::string &path, std::string_view text);

/// The normal form of a path as seen from the working directory.
std::string relativePath(const std::string &path);

/// Whether the file descriptor is a terminal that understands escape sequences.
bool isTerminal(int descriptor);

} // namespace numan::driver
