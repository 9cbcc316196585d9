#include "bitcode/read.h"

namespace numan::frontend::bitcode {

Unit read(const std::string &path, Points) { throw InputError(path + ": LLVM IR is not read yet"); }

Unit lowerGenerated(const std::string &path, Points points, const Generator &) {
  return read(path, points);
}

} // namespace numan::frontend::bitcode
