// Any text is either refused or read as a well-formed model.
#include "numan/frontend/load.h"

#include <cstdint>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
  using namespace numan::frontend;
  try {
    const numan::ir::Program model = readAutomaton("fuzz.fst", std::string(data, data + size));
    if (!verify(model).empty() || printDot(model).empty())
      std::abort();
  } catch (const InputError &) {
    return 0;
  }
  return 0;
}
