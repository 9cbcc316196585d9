// The table of library functions whose behaviour is known. To add one, write its model in the file
// of its header and give it a line in that file's table.
#pragma once

#include <span>
#include <string_view>

namespace numan::fixpoint {

class LibraryCall;
struct Arguments;

struct LibraryModel {
  enum Trait : unsigned {
    allocates = 1,      ///< Its arguments give the size of a new object.
    keepsNoPointer = 2, ///< No argument is stored anywhere, or handed to a callback.
  };

  std::string_view name;
  /// One letter for each fixed parameter: `b` a buffer, which is a check wherever the function is
  /// called; `p` another pointer; `i` an integer; `f` a float. A call that does not match is
  /// treated as that of an unknown function.
  std::string_view signature;
  void (*run)(LibraryCall &call);
  unsigned traits = 0;

  bool has(Trait trait) const { return traits & trait; }
  bool isBuffer(std::size_t index) const {
    return index < signature.size() && signature[index] == 'b';
  }
  bool accepts(const Arguments &arguments) const;
};

/// Null if there is none.
const LibraryModel *findModel(std::string_view name);

std::span<const LibraryModel> allocationModels();
std::span<const LibraryModel> stringModels();

} // namespace numan::fixpoint
