#include "entry/global_ranges.h"

#include "engine/external.h"
#include "entry/start.h"
#include "flow/c_types.h"
#include "flow/constants.h"
#include "flow/walk.h"
#include "semantics/clobber.h"
#include "semantics/memory.h"
#include "value/machine_range.h"

#include <numeric>

namespace numan::fixpoint {
namespace {

/// Adds the last byte of each array of characters in the objects of the type that start at `at`.
void collectLastBytes(const ir::Program &program, ir::CTypeId id, Slots at,
                      std::vector<Slots> &out) {
  if (id == ir::none)
    return;
  const ir::CType &type = program.cTypes[id];
  for (const ir::CType::Field &field : type.fields) {
    const auto offset = static_cast<Offset>(field.offset);
    collectLastBytes(program, field.type, {at.first + offset, at.last + offset, at.stride}, out);
  }
  if (type.kind != ir::CType::Array || type.size == 0 || type.element == ir::none)
    return;
  const auto step = static_cast<Offset>(program.cTypes[type.element].size);
  const Offset span = static_cast<Offset>(type.size) - step;
  if (step == 1)
    out.push_back({at.first + span, at.last + span, at.stride});
  else
    collectLastBytes(program, type.element,
                     {at.first, at.last + span, span > 0 ? std::gcd(at.stride, step) : at.stride},
                     out);
}

class RangeSearch {
public:
  explicit RangeSearch(const ProgramIndex &index) : index_(index), program_(index.program) {
    options_.functionWork = options_.totalWork = workPerCall;
  }

  std::vector<GlobalRange> run() {
    if (leavesEarly())
      return {};
    listMembers();
    dropThoseSeenByCallbacks();
    findWriters();
    for (WideningSchedule schedule(joins, patience);
         schedule.widenings() < mostWidenings && work_ < mostWork; schedule.advance()) {
      bool grew = false;
      for (const ir::FunctionId writer : writers_)
        grew |= work_ >= mostWork || call(writer, schedule);
      std::erase_if(ranges_, [](const GlobalRange &known) {
        return known.isTerminator ? known.range.hi() > 0
                                  : known.range.contains(Value::any(known.type).range);
      });
      if (!grew || ranges_.empty())
        return ranges_;
    }
    return {};
  }

private:
  static constexpr unsigned joins = 2, patience = 22, mostWidenings = 38;
  static constexpr std::uint64_t mostWork = 16'000'000, workPerCall = 1'000'000;

  /// A function that is left by a jump has not put its globals back in order.
  bool leavesEarly() const {
    return std::ranges::any_of(program_.functions, [](const ir::Function &function) {
      return function.name.find("longjmp") != std::string::npos || function.name == "pthread_exit";
    });
  }

  /// Slots with gaps between them become one cell each.
  void listMembers() {
    constexpr Offset mostNumbers = 64, mostTerminators = 1024;
    for (ir::ObjectId id = 0; id < program_.objects.size(); ++id) {
      if (!index_.isPrivateVariable(id))
        continue;
      for (const Member &member : membersOf(program_, program_.objects[id].cType))
        if (const ir::Type type = scalarType(program_.cTypes[member.type]);
            type.kind == ir::Type::Int && type.bits <= 64 &&
            (member.slots.count() <= mostNumbers || member.slots.stride == member.slots.size))
          ranges_.push_back({id, member.slots, type, Range::none()});
      std::vector<Slots> lastBytes;
      collectLastBytes(program_, program_.objects[id].cType, {}, lastBytes);
      for (const Slots &slots : lastBytes)
        if (slots.count() <= mostTerminators)
          ranges_.push_back({id, slots, {ir::Type::Int, false, 8}, Range::none(), true});
    }
  }

  /// The caller's comparator may use the library while a function that sorts is half done.
  void dropThoseSeenByCallbacks() {
    const auto handsOver = [&](ir::FunctionId id) {
      return index_.functions[id].handsOverUnknownCallback;
    };
    if (std::ranges::none_of(index_.functions, &FunctionIndex::handsOverUnknownCallback))
      return;
    for (ir::FunctionId id = 0; id < program_.functions.size(); ++id)
      if (const Reach reach = index_.reach({id}, true);
          std::ranges::any_of(reach.functions, handsOver))
        std::erase_if(ranges_, [&](const GlobalRange &known) {
          return std::ranges::binary_search(reach.globals, known.object);
        });
  }

  void findWriters() {
    std::vector<bool> writes(program_.functions.size());
    for (ir::FunctionId id = 0; id < program_.functions.size(); ++id)
      for (const ir::ObjectId global : index_.functions[id].globals)
        if (std::ranges::count(ranges_, global, &GlobalRange::object) > 0) {
          writes[id] = true;
          std::ranges::copy(boundsIn(program_, program_.functions[id]),
                            std::back_inserter(thresholds_[global]));
        }
    for (ir::FunctionId id = 0; id < program_.functions.size(); ++id) {
      const ir::Function &function = program_.functions[id];
      const bool runsUnasked = std::ranges::count(program_.constructors, id) > 0 ||
                               std::ranges::count(program_.destructors, id) > 0 ||
                               std::ranges::count(program_.interruptHandlers, id) > 0;
      if (!function.blocks.empty() &&
          (function.isExported || index_.functions[id].isAddressTaken || runsUnasked) &&
          std::ranges::any_of(index_.reach({id}, true).functions,
                              [&](ir::FunctionId callee) { return writes[callee]; }))
        writers_.push_back(id);
    }
  }

  /// Says whether a range grew.
  bool call(ir::FunctionId function, const WideningSchedule &schedule) {
    Pass pass(index_, function, options_);
    pass.mode.isRecording = false;
    Interpreter interpreter(pass);
    State state = pass.emptyState();
    Step step(pass, state);
    initializeGlobals(step);
    bool grew = cover(pass, state, WideningSchedule(joins));
    ageGlobals(step, ranges_);
    bindParameters(step, program_.functions[function], {});
    States entering{std::move(state)};
    if (!index_.functions[function].mayRunUnchecked)
      entering = interpreter.assumeContract(function, std::move(entering));
    for (const State &leaving : interpreter.runBody(function, std::move(entering)))
      grew |= cover(pass, leaving, schedule);
    work_ += pass.work + pass.reach.functions.size();
    return grew;
  }

  bool cover(Pass &pass, const State &state, const WideningSchedule &schedule) {
    bool grew = false;
    for (GlobalRange &known : ranges_) {
      const Region *region = state.regions.find(known.object);
      if (!region)
        continue;
      const ir::Type &type = known.type;
      const Value value = region->contents.read(known.slots, type, pass.memory());
      const bool isSmall = isInformative(value.range.lo()) && isInformative(value.range.hi());
      const Range found = value.targets.empty() || (isSmall && value.kind == Value::Number)
                              ? wrap(value.asNumber(type.bits).range, type.bits, type.isSigned)
                              : Value::any(type).range;
      const RangeThresholds thresholds{schedule.isFinal() ? std::span<const Wide>()
                                                          : thresholds_[known.object]};
      grew |= absorb(known.range, found, schedule.widens() ? &thresholds : nullptr);
      known.range = meet(known.range, Value::any(type).range);
    }
    return grew;
  }

  const ProgramIndex &index_;
  const ir::Program &program_;
  PassOptions options_;
  std::vector<GlobalRange> ranges_;
  std::vector<ir::FunctionId> writers_;
  std::map<ir::ObjectId, std::vector<Wide>> thresholds_;
  std::uint64_t work_ = 0;
};

} // namespace

std::vector<GlobalRange> findGlobalRanges(const ProgramIndex &index) {
  return RangeSearch(index).run();
}

void ageGlobals(Step &step, const std::vector<GlobalRange> &ranges) {
  forgetChangeableMemory(step, ir::none);
  clobberEscaped(step, true);
  for (const GlobalRange &known : ranges) {
    if (!step.state.regions.find(known.object) || known.range.isEmpty())
      continue;
    Contents &contents = editRegion(step, known.object).contents;
    const Value value = Value::number(known.range);
    const Slots &slots = known.slots;
    if (slots.stride == slots.size)
      contents.write({Patch::Scalars, slots, value}, step.pass.memory());
    else
      for (Offset at = slots.first; at <= slots.last; at += std::max(slots.stride, slots.size))
        contents.write(at, slots.size, value, step.pass.memory());
  }
}

} // namespace numan::fixpoint
