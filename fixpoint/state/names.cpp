#include "state/names.h"

#include <algorithm>

namespace numan::fixpoint {

Names::Names(const ir::Program &program)
    : firstCode_(static_cast<RegionId>(program.objects.size())),
      dead_(firstCode_ + static_cast<RegionId>(program.functions.size())),
      firstTemporary_(program.variables.size()), declared_(dead_) {
  added_.push_back({RegionInfo::Dead});
  added_.push_back({RegionInfo::Forgotten});
}

RegionInfo &Names::region(RegionId id) {
  if (id >= dead_)
    return added_[id - dead_];
  if (!declared_[id])
    declared_[id] =
        &storage_.emplace_back(RegionInfo{kindOf(id), id < firstCode_ ? id : functionOf(id)});
  return *declared_[id];
}

RegionId Names::intern(RegionInfo::Kind kind, std::uint32_t id, std::uint64_t key) {
  const auto [at, isNew] =
      regionsByKey_.try_emplace({kind, id, key}, dead_ + static_cast<RegionId>(added_.size()));
  if (isNew)
    added_.push_back({kind, id});
  return at->second;
}

RegionId Names::older(RegionId recent) {
  RegionInfo &info = region(recent);
  if (info.older == ir::none) {
    info.older = dead_ + static_cast<RegionId>(added_.size());
    // Older instances are nobody's declared object, so they count as heap.
    added_.push_back(
        {RegionInfo::Heap, info.kind == RegionInfo::Heap ? info.id : ir::none, ir::none, recent});
  }
  return info.older;
}

DimInfo Names::dim(Dim dim) const {
  if (dim >= companionDistance)
    return {};
  if (dim < firstTemporary_ + maxTemporaries)
    return {isVariable(dim) ? DimInfo::Variable : DimInfo::Temporary};
  return dims_[dim - firstTemporary_ - maxTemporaries];
}

Dim Names::find(const DimInfo &info) {
  for (const Dim candidate : region(info.region).dims)
    if (const DimInfo other = dim(candidate);
        other.kind == info.kind && other.offset == info.offset &&
        other.type.kind == info.type.kind && other.type.bits == info.type.bits)
      return candidate;
  return noDim;
}

Dim Names::intern(const DimInfo &info) {
  constexpr std::ptrdiff_t maxCells = 16;
  if (const Dim known = find(info); known != noDim)
    return known;
  std::vector<Dim> &dims = region(info.region).dims;
  if (info.kind == DimInfo::Cell && std::count_if(dims.begin(), dims.end(), [&](Dim other) {
                                      return dim(other).kind == DimInfo::Cell;
                                    }) == maxCells)
    return noDim;
  dims.push_back(newGhost());
  dims_.back() = info;
  return dims.back();
}

Dim Names::newGhost() {
  dims_.emplace_back();
  return firstTemporary_ + maxTemporaries + dims_.size() - 1;
}

Dim Names::ghost(std::uint64_t key) {
  const auto known = ghosts_.find(key);
  return known != ghosts_.end() ? known->second : ghosts_[key] = newGhost();
}

} // namespace numan::fixpoint
