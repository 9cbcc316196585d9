// What all passes over a program without `main` share. Each part is computed when it is first
// needed, by any thread.
#pragma once

#include "entry/global_ranges.h"
#include "flow/layout.h"

#include <algorithm>
#include <mutex>

namespace numan::fixpoint {

class Library {
public:
  explicit Library(const ProgramIndex &index)
      : index_(index), layouts_(index.program.functions.size()) {}

  const InputLayout &layoutOf(ir::FunctionId entry) const {
    Once<InputLayout> &layout = layouts_[entry];
    std::call_once(layout.flag, [&] { layout.value = surveyInputs(index_, entry); });
    return layout.value;
  }

  const std::vector<GlobalRange> &globalRanges() const {
    std::call_once(ranges_.flag, [&] { ranges_.value = findGlobalRanges(index_); });
    return ranges_.value;
  }

  bool isEntry(ir::FunctionId function) const {
    std::call_once(entries_.flag, [&] { entries_.value = libraryEntries(index_.program); });
    return std::ranges::binary_search(entries_.value, function);
  }

private:
  template <class T> struct Once {
    std::once_flag flag;
    T value;
  };

  const ProgramIndex &index_;
  mutable std::vector<Once<InputLayout>> layouts_;
  mutable Once<std::vector<GlobalRange>> ranges_;
  mutable Once<std::vector<ir::FunctionId>> entries_;
};

} // namespace numan::fixpoint
