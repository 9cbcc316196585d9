// The caller's objects are summaries that hold anything, and each entry is called with pointers
// into them that carry the bounds of its contract. The pass is repeated until it has broken no link
// and written to no string that it relied on.
#include "contracts/unknowns.h"
#include "engine/modular.h"
#include "entry/library.h"
#include "entry/start.h"
#include "numan/fixpoint/contracts.h"
#include "semantics/inputs.h"
#include "semantics/sharing.h"

namespace numan::fixpoint {
namespace {

/// What a caller is taken to ensure of a pointer parameter.
enum class Premise { Nothing, Whole, Counted, String, End };

Premise premiseOf(const ir::Program &program, const InputLayout &layout, std::uint32_t id,
                  bool usesCounts, bool usesStrings) {
  const InputObject &object = layout.objects[id];
  if (object.pointer.parameter == ir::none || object.pointer.name.empty() ||
      program.functions[program.variables[object.pointer.parameter].function].hasPrivateName ||
      std::ranges::count(layout.objects, id, &InputObject::anchor) > 0)
    return Premise::Nothing;
  if (object.anchor != ir::none)
    return usesCounts ? Premise::End : Premise::Nothing;
  if (object.extent != ir::none && !object.header && object.view == object.element)
    return usesCounts && layout.numbers[object.extent].slot.holder == ir::none ? Premise::Counted
                                                                               : Premise::Nothing;
  if (object.isString)
    return usesStrings && !object.isStoredTo ? Premise::String : Premise::Nothing;
  return !isBytes(program, object.view) && (object.isAccessed || isRecord(program, object.view))
             ? Premise::Whole
             : Premise::Nothing;
}

Offset wholeSize(const ir::Program &program, const InputObject &object) {
  return object.header                   ? object.header
         : object.view == object.element ? object.stride
                                         : static_cast<Offset>(program.cTypes[object.view].size);
}

std::optional<Constraint> constraintOf(const ir::Program &program, const Unknowns &unknowns,
                                       std::uint32_t id, Premise premise) {
  if (premise == Premise::Nothing)
    return std::nullopt;
  const InputObject &object = unknowns.layout.objects[id];
  const Variable length(*unknowns.lengthOf(id));
  switch (premise) {
  case Premise::Counted:
    return Variable(object.extent) <= length;
  case Premise::String:
    return (Variable(length.index() - 1) < length).tightened();
  case Premise::End:
    return length <= Variable(*unknowns.lengthOf(object.anchor));
  default:
    return object.view == object.element ? unknowns.wholeElement(id)
                                         : length >= wholeSize(program, object);
  }
}

} // namespace

class SharedPass::Start {
public:
  Start(SharedPass &shared, Interpreter &interpreter)
      : shared_(shared), interpreter_(interpreter), pass_(interpreter.pass),
        program_(pass_.program), library_(shared.analyzer_.library()) {}

  void run() {
    inNewState([&](Step &step) { pass_.inputs->share(step); });
    noteReentry(pass_);
    pass_.findings.assume({}, Assumption::NotNullNotEmpty);
    for (const auto *list :
         {&program_.constructors, &program_.destructors, &program_.interruptHandlers})
      for (const ir::FunctionId function : *list)
        if (!program_.functions[function].blocks.empty())
          inNewState([&](Step &step) { interpreter_.callLater(step, function, {}); });
    for (const ir::FunctionId entry : library_.entries())
      inNewState([&](Step &step) {
        pass_.mode.isRelating = interpreter_.mayRelate(entry);
        if (program_.functions[entry].isVariadic || pass_.index.readsPassedList)
          noteVariableArgument(step, Value::any(pass_.pointerType()), pass_.pointerType());
        handOut(step, interpreter_.callBack(step, entry, argumentsOf(step, entry)));
      });
  }

private:
  template <class F> void inNewState(F &&run) {
    State state = pass_.emptyState();
    Step step(pass_, state);
    run(step);
  }

  std::uint32_t summaryOf(const InputObject &object, Premise premise) const {
    const std::vector<InputObject> &all = pass_.inputs->layout.objects;
    const auto found = std::ranges::find_if(all, [&](const InputObject &summary) {
      return !summary.isLinked && summary.isString == (premise == Premise::String) &&
             (summary.isString || isSameType(program_, summary.element, object.view));
    });
    return static_cast<std::uint32_t>(found - all.begin());
  }

  /// Gives the pointer dimensions for its end and its object.
  static bool relate(Step &step, Operand &pointer) {
    if (pointer.source == noDim && (pointer.source = newTemporaryDim(step)) != noDim)
      assumeRelation(step, Variable(endDimOf(pointer.source)) >= 0);
    return pointer.source != noDim;
  }

  /// A null pointer may come with any count.
  void bound(Step &step, Operand &pointer, Operand &count, const InputObject &object) const {
    const Offset stride = object.stride;
    count = fresh(
        step, meet(count.range(),
                   Range::atMost(object.isNullTested ? infinity : pass_.maxObjectSize() / stride)));
    pointer.value.room = Room::ofObject(Range::atLeast(0).congruent(stride, 0));
  }

  void markEnd(Step &step, Operand &end, Operand &cursor) const {
    const Range offsets(0, pass_.maxObjectSize());
    end = {cursor.value.within(offsets), fresh(step, offsets).form};
    end.value.room.move(offsets);
    if (!end.form || !relate(step, cursor))
      return;
    end.source = end.form->terms().front().variable;
    assumeRelation(step, *end.form <= Variable(endDimOf(cursor.source)));
    for (const auto companion : {endDimOf, objectDimOf})
      step.state.relations->assign(Variable(companion(end.source)),
                                   Variable(companion(cursor.source)));
  }

  Arguments argumentsOf(Step &step, ir::FunctionId entry) {
    const ir::Function &function = program_.functions[entry];
    const InputLayout &layout = library_.layoutOf(entry);
    Arguments arguments;
    for (const ir::VarId parameter : function.parameters) {
      arguments.types.push_back(program_.variables[parameter].type);
      arguments.values.push_back({Value::any(arguments.types.back())});
    }
    const auto argumentAt = [&](const InputSlot &slot) -> Operand & {
      return arguments.values[std::ranges::find(function.parameters, slot.parameter) -
                              function.parameters.begin()];
    };
    std::vector<Premise> premises;
    for (std::uint32_t id = 0;
         id < layout.objects.size() && layout.objects[id].pointer.parameter != ir::none; ++id) {
      const InputObject &object = layout.objects[id];
      const Premise premise = premises.emplace_back(
          premiseOf(program_, layout, id, shared_.usesCounts_, shared_.usesStrings_));
      const Offset least =
          premise == Premise::Whole ? wholeSize(program_, object) : premise == Premise::String;
      const std::uint32_t summary = shared_.summaries_[{entry, id}] = summaryOf(object, premise);
      argumentAt(object.pointer) = {
          Value::start(pass_.inputs->regionOf(summary), Range::atLeast(least))};
      if (premise == Premise::Counted)
        bound(step, argumentAt(object.pointer), argumentAt(layout.numbers[object.extent].slot),
              object);
      else if (premise == Premise::String)
        pass_.findings.assume(function.position, Assumption::StringKeepsLength,
                              object.pointer.name);
    }
    for (std::uint32_t id = 0; id < premises.size(); ++id) {
      const InputObject &object = layout.objects[id];
      Operand &pointer = argumentAt(object.pointer);
      if (premises[id] == Premise::End) {
        markEnd(step, pointer, argumentAt(layout.objects[object.anchor].pointer));
        pass_.findings.assume(function.position, Assumption::OneObject, object.pointer.name);
      } else if (premises[id] == Premise::Counted && relate(step, pointer)) {
        assumeAtMost(step, scale(argumentAt(layout.numbers[object.extent].slot), object.stride),
                     {Value::number(Range::atLeast(0)), Variable(endDimOf(pointer.source))});
      }
    }
    return arguments;
  }

  SharedPass &shared_;
  Interpreter &interpreter_;
  Pass &pass_;
  const ir::Program &program_;
  const Library &library_;
};

SharedPass::SharedPass(const Analyzer &analyzer, const PassOptions &options)
    : analyzer_(analyzer), usesCounts_(options.domain.has_value()), usesStrings_(usesCounts_) {
  const Library &library = analyzer.library();
  StoredPointers pointers = library.storedPointers();
  for (bool isBroken = true; isBroken;) {
    const InputLayout layout = summariseInputs(
        analyzer.index(), pointers, library.entries(),
        [&](ir::FunctionId entry) -> const InputLayout & { return library.layoutOf(entry); });
    Pass pass(analyzer.index(), library.entries().front(), options);
    Interpreter interpreter(pass);
    const std::uint64_t before = result_.work;
    try {
      Modular modular(interpreter);
      pass.inputs = std::make_shared<Inputs>(pass, layout, pointers, library.entries());
      State nothing;
      Step step(pass, nothing);
      initializeGlobals(step);
      result_ = modular.run([&] { Start(*this, interpreter).run(); });
    } catch (const Interrupted &cause) {
      result_ = {.work = before + pass.work,
                 .wasInterrupted = !cause.isForWork,
                 .wasGivenUp = cause.isForWork};
      return;
    }
    result_.work = before + pass.work;
    checkedAgainst_ = std::move(pass.inputs->checkedAgainst);
    for (const Member &link : pass.inputs->brokenLinks)
      pointers.noteBrokenLink(link);
    isBroken = !pass.inputs->brokenLinks.empty() || pass.inputs->writesStrings;
    usesStrings_ &= !pass.inputs->writesStrings;
  }
  for (Check &check : result_.checks)
    if (check.reason) {
      const std::vector<ir::SiteId> &chain = check.reason->callChain;
      check.reason->entry =
          analyzer.index().program.sites[chain.empty() ? check.site : chain.front()].function;
    }
}

/// A count that fits an object is not huge, which may bear on any check.
Requirement SharedPass::requirementOf(ir::FunctionId entry, ir::SiteId site) const {
  const ir::Program &program = analyzer_.index().program;
  const Unknowns unknowns(analyzer_.library().layoutOf(entry), maxObjectSizeOf(program));
  const auto checked = checkedAgainst_.find(site);
  Formula formula;
  for (std::uint32_t id = 0; id < unknowns.layout.objects.size(); ++id) {
    const Premise premise = premiseOf(program, unknowns.layout, id, usesCounts_, usesStrings_);
    if (const auto constraint = constraintOf(program, unknowns, id, premise);
        constraint &&
        (premise != Premise::Whole || (checked != checkedAgainst_.end() &&
                                       checked->second.contains(summaries_.at({entry, id})))))
      formula.push_back({*constraint});
  }
  return unknowns.requirementOf(std::move(formula));
}

/// The pass takes any of the pointers to be null, so that one which is tested may be.
Requirement SharedPass::contractOf(ir::FunctionId entry) const {
  const ir::Program &program = analyzer_.index().program;
  const Unknowns unknowns(analyzer_.library().layoutOf(entry), maxObjectSizeOf(program));
  Formula formula;
  for (std::uint32_t id = 0; id < unknowns.layout.objects.size(); ++id) {
    const Premise premise = premiseOf(program, unknowns.layout, id, usesCounts_, usesStrings_);
    const auto constraint = constraintOf(program, unknowns, id, premise);
    if (constraint && (!unknowns.layout.objects[id].isNullTested || premise == Premise::End))
      formula.push_back({*constraint});
    else if (constraint && *constraint != unknowns.wholeElement(id))
      formula.push_back({*constraint, unknowns.wholeElement(id).negated().tightened()});
  }
  return unknowns.requirementOf(std::move(formula));
}

} // namespace numan::fixpoint
