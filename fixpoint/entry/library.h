// What all passes over a program without `main` share. Each part is computed when it is first
// needed, by any thread.
#pragma once

#include "entry/beliefs.h"

#include <algorithm>
#include <mutex>

namespace numan::fixpoint {

class Library {
public:
  explicit Library(const ProgramIndex &index)
      : index_(index), layouts_(index.program.functions.size()) {}

  const InputLayout &layoutOf(ir::FunctionId entry) const {
    Once<InputLayout> &layout = layouts_[entry];
    std::call_once(layout.flag,
                   [&] { layout.value = surveyInputs(index_, storedPointers(), entry); });
    return layout.value;
  }

  const std::vector<GlobalRange> &globalRanges() const {
    std::call_once(ranges_.flag, [&] { ranges_.value = findGlobalRanges(index_); });
    return ranges_.value;
  }

  const Beliefs &beliefs() const {
    std::call_once(beliefs_.flag,
                   [&] { beliefs_.value.emplace(findBeliefs(index_, entries(), globalRanges())); });
    return *beliefs_.value;
  }
  const StoredPointers &storedPointers() const { return beliefs().pointers; }

  const std::vector<ir::FunctionId> &entries() const {
    std::call_once(entries_.flag, [&] { entries_.value = libraryEntries(index_.program); });
    return entries_.value;
  }
  bool isEntry(ir::FunctionId function) const {
    return std::ranges::binary_search(entries(), function);
  }

private:
  template <class T> struct Once {
    std::once_flag flag;
    T value;
  };

  const ProgramIndex &index_;
  mutable std::vector<Once<InputLayout>> layouts_;
  mutable Once<std::optional<Beliefs>> beliefs_;
  mutable Once<std::vector<GlobalRange>> ranges_;
  mutable Once<std::vector<ir::FunctionId>> entries_;
};

} // namespace numan::fixpoint
