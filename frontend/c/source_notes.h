// What is learnt while a file is read that Clang's syntax tree does not keep.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

namespace numan::frontend::c {

/// GCC's `access(mode, pointer, size)`. Parameters count from 1; 0 is absent.
struct AccessAttribute {
  bool isModeNone = false, isModeReadOnly = false;
  unsigned pointer = 0, size = 0;
};

struct SourceNotes {
  /// By the raw location of the declared name.
  std::map<unsigned, std::vector<AccessAttribute>> accessAttributes;
  bool hasLatin1File = false;
  /// The functions that are declared as `void name();` before the file is read again.
  std::set<std::string> calledEarly;
};

} // namespace numan::frontend::c
