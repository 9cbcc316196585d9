// A first round of passes assumes nothing, and finds the guesses that some entry establishes. Later
// rounds assume those that are left and drop what an entry may break, until a round drops nothing
// (Flanagan and Leino, Houdini, FME 2001). If the work runs out first, no invariant is believed.
#include "entry/beliefs.h"

#include "entry/start.h"
#include "flow/broken_links.h"
#include "flow/walk.h"
#include "semantics/access.h"
#include "semantics/evaluate.h"
#include "semantics/library_invariants.h"
#include "semantics/statements.h"

namespace numan::fixpoint {
namespace {

class BeliefSearch {
public:
  BeliefSearch(const ProgramIndex &index, const std::vector<ir::FunctionId> &entries,
               const std::vector<GlobalRange> &globalRanges)
      : index_(index), program_(index.program), entries_(entries), globalRanges_(globalRanges),
        found_{withoutBrokenLinks(index, StoredPointers(index)), Guesses(program_)},
        looseness_(findLooseness(index, found_.pointers, found_.guesses)) {
    options_.domain = DomainKind::parse("poly");
    options_.domainOptions = {.integers = true,
                              .workBudget = workPerPass,
                              .maxCoefficientBits = coefficientBits,
                              .overBudget = OverBudget::Coarsen};
    options_.wideningDelay = 2;
    options_.maxPaths = paths;
    options_.functionWork = options_.totalWork = workPerPass;
    options_.mostWork = 2 * workPerPass;
    for (GuessId id = 0; id < found_.guesses.all.size(); ++id)
      if (const Guess &guess = found_.guesses.all[id];
          LibraryInvariants::supports(guess) && !program_.cTypes[guess.record].name.empty() &&
          !looseness_.isLoose[id])
        alive_.push_back(id);
  }

  Beliefs run() {
    keepEstablished();
    for (std::size_t count = SIZE_MAX; !alive_.empty() && count != alive_.size();) {
      count = alive_.size();
      found_.buffers.clear();
      for (const ir::FunctionId entry : entries_)
        if (mayWriteMembers(entry))
          drop(examine(entry, true).refuted);
    }
    if (alive_.empty())
      found_.buffers.clear();
    found_.invariants = std::move(alive_);
    describeBuffers();
    return std::move(found_);
  }

private:
  using Evidence = LibraryInvariants::Evidence;
  static constexpr std::uint64_t workPerPass = 250'000, mostWork = 12'000'000;
  static constexpr unsigned paths = 6, coefficientBits = 40;

  template <class F> void forEachStatement(ir::FunctionId entry, F &&visit) const {
    for (const ir::FunctionId id : index_.reach({entry}, true).functions)
      for (const ir::Block &block : program_.functions[id].blocks)
        std::ranges::for_each(block.statements, visit);
  }

  void describeBuffers() {
    for (const auto &[entry, buffers] : found_.buffers) {
      const InputLayout layout = surveyInputs(index_, found_.pointers, entry);
      const ir::Function &function = program_.functions[entry];
      for (const auto &[object, number] : buffers) {
        const std::string &name = layout.objects[object].pointer.name;
        std::string text = layout.objects[object].isNullTested ? "!" + name + " || " : "";
        text.append(layout.numbers[number].slot.name).append(" <= len(").append(name) += ')';
        found_.keptBuffers.push_back({function.position, Assumption::KeptBuffer, std::move(text)});
      }
    }
  }

  /// A cast or a call may write one where no type tells.
  bool mayWriteMembers(ir::FunctionId entry) const {
    bool writes = false;
    forEachStatement(entry, [&](const ir::Statement &statement) {
      writes |= statement.kind == ir::Statement::Store || statement.kind == ir::Statement::Call;
    });
    return writes && !alive_.empty() && std::ranges::any_of(alive_, [&](GuessId id) {
             return handles(entry, found_.guesses.all[id].record);
           });
  }

  /// Whether the entry's code has a variable that leads to the record, or names a member of it.
  bool handles(ir::FunctionId entry, ir::CTypeId record) const {
    bool found = false;
    for (const ir::FunctionId id : index_.reach({entry}, true).functions)
      for (const ir::VarId variable : index_.functions[id].variables)
        if (const ir::CTypeId type = program_.variables[variable].cType; type != ir::none)
          found |= containsRecord(program_, program_.cTypes[type].element, record);
    forEachStatement(entry, [&](const ir::Statement &statement) {
      if (const Guesses::Bearing *bearing = found_.guesses.bearingOn(statement.address))
        found |= found_.guesses.all[bearing->onWrite.front()].record == record;
      // To write the elements of its array, it need only read a member.
      forEachRoot(program_, statement, [&](ir::ExprId root) {
        forEachNode(program_, root, [&](const ir::Expr &expr) {
          if (const Guesses::Bearing *bearing =
                  expr.op == ir::Op::Load ? found_.guesses.bearingOn(expr.operands[0]) : nullptr)
            found |= std::ranges::any_of(bearing->onRead, [&](GuessId id) {
              const Guess &guess = found_.guesses.all[id];
              return guess.kind == Guess::Below && guess.record == record &&
                     std::ranges::count(alive_, id) > 0;
            });
        });
      });
      if (statement.kind == ir::Statement::Call)
        for (const auto &[site, type] : looseness_.newRecords)
          found |=
              site == program_.calls[statement.id].site && containsRecord(program_, type, record);
    });
    return found;
  }

  bool linksNewObjects(ir::FunctionId entry) const {
    constexpr std::size_t mostFunctions = 12;
    const Reach reach = index_.reach({entry}, true);
    return std::ranges::count_if(reach.functions,
                                 [&](ir::FunctionId id) {
                                   return index_.functions[id].nest.has_value();
                                 }) <= std::ptrdiff_t(mostFunctions) &&
           std::ranges::any_of(reach.functions, [&](ir::FunctionId id) {
             const LibraryModel *model = index_.functions[id].model;
             return model && model->has(LibraryModel::allocates);
           });
  }

  void drop(const std::set<GuessId> &refuted) {
    std::erase_if(alive_, [&](GuessId id) { return refuted.contains(id); });
  }

  /// What an entry does to a struct that it never reads can't rest on any invariant.
  void keepEstablished() {
    std::set<GuessId> established, refuted;
    std::vector<Member> brokenLinks;
    for (const ir::FunctionId entry : entries_) {
      if (!mayWriteMembers(entry) && !linksNewObjects(entry))
        continue;
      const Evidence evidence = examine(entry, false);
      for (const GuessId id : alive_) {
        const ir::CTypeId record = found_.guesses.all[id].record;
        const bool isBlind = evidence.builtBlindly.contains(record);
        if (!evidence.refuted.contains(id) && (isBlind || evidence.built.contains(record)))
          established.insert(id);
        else if (isBlind)
          refuted.insert(id);
      }
      brokenLinks.insert(brokenLinks.end(), evidence.brokenLinks.begin(),
                         evidence.brokenLinks.end());
    }
    for (const Member &link : brokenLinks)
      found_.pointers.noteBrokenLink(link);
    drop(refuted);
    std::erase_if(alive_, [&](GuessId id) { return !established.contains(id); });
  }

  /// Each pointer parameter that an integer follows, with that integer.
  static std::vector<Beliefs::Buffer> buffersOf(const InputLayout &layout) {
    std::vector<Beliefs::Buffer> buffers;
    for (std::uint32_t object = 0; object < layout.objects.size(); ++object)
      for (std::uint32_t number = 0; number < layout.numbers.size(); ++number)
        if (const InputObject &own = layout.objects[object];
            own.pointer.parameter != ir::none && !own.pointer.name.empty() && !own.header &&
            (!own.isAccessed || own.extent == number) &&
            layout.numbers[number].slot.parameter == own.pointer.parameter + 1)
          buffers.emplace_back(object, number);
    return buffers;
  }

  Evidence examine(ir::FunctionId entry, bool assumes) {
    Evidence evidence;
    if (work_ < mostWork && examine(entry, assumes, evidence))
      return evidence;
    evidence = {};
    for (const GuessId id : alive_)
      if (handles(entry, found_.guesses.all[id].record))
        evidence.refuted.insert(id);
    // Nothing that it handles can come to be inductive.
    drop(evidence.refuted);
    return evidence;
  }

  /// Keeps the buffers that the entry's evidence rests on. False if a pass was given up.
  bool examine(ir::FunctionId entry, bool assumes, Evidence &evidence) {
    const InputLayout layout = surveyInputs(index_, found_.pointers, entry);
    std::vector<Beliefs::Buffer> buffers, kept;
    if (!program_.functions[entry].hasPrivateName)
      buffers = buffersOf(layout);
    if (!examine(entry, layout, buffers, assumes, evidence))
      return false;
    std::ranges::copy_if(buffers, std::back_inserter(kept), [&](const Beliefs::Buffer &buffer) {
      return evidence.buffers.contains(buffer.first);
    });
    // A count that fits a buffer is not huge, which is worth asking only of one that is used.
    if (assumes && kept != buffers) {
      Evidence without;
      if (!examine(entry, layout, kept, assumes, without))
        return false;
      if (without.refuted != evidence.refuted &&
          std::ranges::all_of(buffers, [&](const Beliefs::Buffer &buffer) {
            return layout.objects[buffer.first].isAccessed || std::ranges::count(kept, buffer) > 0;
          }))
        kept = buffers;
      else
        evidence = std::move(without);
    }
    if (!kept.empty())
      found_.buffers[entry] = std::move(kept);
    return true;
  }

  /// A null pointer that the entry tests for may come with any count.
  static void assumeBuffer(Pass &pass, const Beliefs::Buffer &buffer, States &states) {
    const InputLayout &layout = pass.inputs->layout;
    const InputObject &object = layout.objects[buffer.first];
    States withNull = object.isNullTested ? states : States();
    for (State &state : withNull) {
      Step step(pass, state);
      assignVariable(step, object.pointer.parameter, {Value::constant(0)});
    }
    for (State &state : states) {
      Step step(pass, state);
      assumeAtMost(
          step,
          scale(readVariable(step, layout.numbers[buffer.second].slot.parameter), object.stride),
          sizeOfRegion(step, pass.inputs->regionOf(buffer.first)));
      step.finish();
    }
    std::ranges::move(withNull, std::back_inserter(states));
  }

  bool examine(ir::FunctionId entry, const InputLayout &layout,
               const std::vector<Beliefs::Buffer> &buffers, bool assumes, Evidence &evidence) {
    Pass pass(index_, entry, options_);
    Interpreter interpreter(pass);
    State state = pass.emptyState();
    Step step(pass, state);
    initializeGlobals(step);
    ageGlobals(step, globalRanges_);
    pass.mode.isRelating = true;
    Inputs &inputs =
        *(pass.inputs = std::make_shared<Inputs>(pass, layout, found_.pointers, entries_));
    inputs.invariants = std::make_shared<LibraryInvariants>(
        inputs, program_, found_.guesses, alive_, &evidence, &looseness_.newRecords);
    inputs.bind(step);
    if (assumes)
      inputs.invariants->assume(step);
    step.finish();
    States states{std::move(state)};
    for (const Beliefs::Buffer &buffer : buffers)
      assumeBuffer(pass, buffer, states);
    bool isFinished = true;
    try {
      for (State &leaving :
           interpreter.runBody(entry, interpreter.assumeContract(entry, std::move(states)))) {
        Step last(pass, leaving);
        inputs.invariants->checkAtExit(last, found_.pointers);
      }
    } catch (const Interrupted &) {
      isFinished = false;
    }
    work_ += pass.work;
    return isFinished;
  }

  const ProgramIndex &index_;
  const ir::Program &program_;
  const std::vector<ir::FunctionId> &entries_;
  const std::vector<GlobalRange> &globalRanges_;
  Beliefs found_;
  const Looseness looseness_;
  PassOptions options_;
  std::vector<GuessId> alive_;
  std::uint64_t work_ = 0;
};

} // namespace

Beliefs findBeliefs(const ProgramIndex &index, const std::vector<ir::FunctionId> &entries,
                    const std::vector<GlobalRange> &globalRanges) {
  return BeliefSearch(index, entries, globalRanges).run();
}

} // namespace numan::fixpoint
