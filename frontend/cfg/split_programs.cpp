// Picks units as a linker picks members from an archive, but tries every one that could be picked.
#include "cfg/split_programs.h"

#include "numan/frontend/load.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace numan::frontend {
namespace {

/// Past this many links of one `main`, each definition is still tried, but not each combination.
constexpr std::size_t maxCombinations = 8;

/// The units of one program, by index.
struct Selection {
  std::set<std::size_t> members;
  std::vector<const Symbol *> needs; ///< In the order that they were met.
  std::size_t resolved = 0;          ///< How many of them have been looked up.
};
/// The ways to link one program.
using Family = std::vector<Selection>;

class Splitter {
public:
  explicit Splitter(const std::vector<const Unit *> &units)
      : units_(units), excluded_(units.size()) {
    for (std::size_t unit = 0; unit < units.size(); ++unit)
      for (const Symbol &symbol : units[unit]->symbols)
        if (symbol.strength >= Symbol::Weak)
          define(unit, symbol);
  }

  Split run() {
    for (std::size_t unit = 0; unit < units_.size(); ++unit)
      if (units_[unit]->defines("main"))
        families_.push_back(complete({with({}, unit)}));
    if (families_.empty())
      families_.push_back(complete({wholeLibrary()}));
    for (std::size_t unit = 0; unit < units_.size(); ++unit)
      if (!isPlaced(unit))
        place(unit);
    std::set<std::set<std::size_t>> seen;
    for (const Family &family : families_)
      for (const Selection &selection : family)
        if (!selection.members.empty() && seen.insert(selection.members).second) {
          split_.programs.emplace_back();
          for (const std::size_t unit : selection.members)
            split_.programs.back().push_back(units_[unit]);
        }
    return std::move(split_);
  }

private:
  struct Definition {
    std::size_t unit;
    const Symbol *symbol;
  };

  /// Two builds of one file are never linked together, even where a linker would allow it.
  void define(std::size_t unit, const Symbol &symbol) {
    std::vector<Definition> &known = definitions_[symbol.name];
    for (const auto [other, theirs] : known)
      if (other != unit &&
          ((symbol.strength == Symbol::Strong && theirs->strength == Symbol::Strong) ||
           units_[unit]->path == units_[other]->path)) {
        excluded_[unit].insert(other);
        excluded_[other].insert(unit);
      }
    known.push_back({unit, &symbol});
  }

  bool excludes(std::size_t a, std::size_t b) const {
    const ir::Program &mine = units_[a]->program, &theirs = units_[b]->program;
    return excluded_[a].contains(b) || mine.pointerBits != theirs.pointerBits ||
           mine.isBigEndian != theirs.isBigEndian;
  }

  bool admits(const Selection &selection, std::size_t unit) const {
    return std::ranges::none_of(selection.members, [&](std::size_t member) {
      return member == unit || excludes(member, unit);
    });
  }

  Selection with(Selection selection, std::size_t unit) const {
    selection.members.insert(unit);
    for (const Symbol &symbol : units_[unit]->symbols)
      selection.needs.push_back(&symbol);
    return selection;
  }

  Selection wholeLibrary() const {
    Selection selection;
    for (const Unit *unit : units_)
      for (const Symbol &symbol : unit->symbols)
        selection.needs.push_back(&symbol);
    return selection;
  }

  /// The units of which one must be added next; none once the selection is complete.
  std::vector<Definition> nextChoice(Selection &selection) {
    std::vector<Definition> choice;
    while (choice.empty() && selection.resolved < selection.needs.size()) {
      const std::vector<Definition> &all =
          definitions_[selection.needs[selection.resolved++]->name];
      if (std::ranges::any_of(all, [&](const Definition &known) {
            return known.symbol->strength == Symbol::Strong &&
                   selection.members.contains(known.unit);
          }))
        continue;
      for (const Definition &next : all)
        if (admits(selection, next.unit) && (choice.empty() || excludes(choice[0].unit, next.unit)))
          choice.push_back(next);
    }
    for (std::size_t i = 0; choice.size() > 1 && i < choice.size(); ++i)
      split_.rivals.emplace(units_[choice[i].unit], choice[i].symbol);
    return choice;
  }

  /// Returns false if there are too many.
  bool addCombinations(Selection selection, Family &family) {
    std::vector<Definition> choice;
    while ((choice = nextChoice(selection)).size() == 1)
      selection = with(std::move(selection), choice[0].unit);
    if (choice.empty())
      family.push_back(selection);
    return family.size() <= maxCombinations &&
           std::ranges::all_of(choice, [&](const Definition &next) {
             return addCombinations(with(selection, next.unit), family);
           });
  }

  /// Each round takes the definitions that have had the fewest turns, until none is new.
  void addTurns(const Selection &start, Family &family) {
    std::map<std::size_t, unsigned> turns;
    for (bool isNew = true, isFirst = true; isNew; isFirst = false) {
      Selection selection = start;
      isNew = isFirst;
      for (std::vector<Definition> choice; !(choice = nextChoice(selection)).empty();) {
        const std::size_t unit =
            std::ranges::min(choice, {}, [&](const Definition &d) { return turns[d.unit]; }).unit;
        isNew |= turns[unit]++ == 0;
        selection = with(std::move(selection), unit);
      }
      if (isNew)
        family.push_back(std::move(selection));
    }
  }

  Family complete(const Family &starts) {
    Family family;
    for (const Selection &start : starts) {
      Family own;
      if (!addCombinations(start, own) ||
          (own.size() > 1 && own.size() * starts.size() > maxCombinations)) {
        split_.hasAllCombinations = false;
        own.clear();
        addTurns(start, own);
      }
      family.insert(family.end(), own.begin(), own.end());
    }
    return family;
  }

  bool isPlaced(std::size_t unit) const {
    return std::ranges::any_of(families_, [&](const Family &family) {
      return std::ranges::any_of(family,
                                 [&](const Selection &s) { return s.members.contains(unit); });
    });
  }

  void place(std::size_t unit) {
    for (Family &family : families_) {
      bool fits = false;
      for (Selection &selection : family)
        if (admits(selection, unit)) {
          selection = with(std::move(selection), unit);
          fits = true;
        }
      if (fits) {
        family = complete(family);
        return;
      }
    }
    families_.push_back(complete({with({}, unit)}));
  }

  const std::vector<const Unit *> &units_;
  std::unordered_map<std::string, std::vector<Definition>> definitions_;
  std::vector<std::set<std::size_t>> excluded_; ///< By unit: those that define one of its names.
  std::vector<Family> families_;
  Split split_;
};

template <class Items, class Key> bool agree(const Items &a, const Items &b, Key key) {
  return std::ranges::equal(a, b, {}, key, key);
}

} // namespace

bool Unit::defines(const std::string &name) const {
  return std::ranges::any_of(symbols, [&](const Symbol &symbol) {
    return symbol.strength == Symbol::Strong && symbol.name == name;
  });
}

Split splitPrograms(const std::vector<const Unit *> &units) { return Splitter(units).run(); }

/// The printed program has the code and the data; the rest is what it leaves out.
bool haveSameMeaning(const Unit &a, const Unit &b) {
  const ir::Program &p = a.program, &q = b.program;
  const auto whole = [](const ir::Program &x) {
    return std::tie(x.isBigEndian, x.pointerBits, x.longBits, x.wcharBits, x.assumptions);
  };
  const auto hook = [](const Hook &x) { return std::tie(x.priority, x.function); };
  return whole(p) == whole(q) && agree(a.constructors, b.constructors, hook) &&
         agree(a.destructors, b.destructors, hook) &&
         agree(a.symbols, b.symbols,
               [](const Symbol &x) { return std::tie(x.name, x.strength, x.id, x.definition); }) &&
         agree(p.files, q.files, [](const ir::SourceFile &x) { return x.path; }) &&
         agree(p.exprs, q.exprs,
               [](const ir::Expr &x) { return std::tie(x.type, x.id, x.site); }) &&
         agree(p.sites, q.sites, [](const ir::Site &x) { return std::tie(x.kind, x.position); }) &&
         agree(p.cTypes, q.cTypes, [](const ir::CType &x) { return std::tie(x.kind, x.size); }) &&
         agree(p.variables, q.variables,
               [](const ir::Variable &x) { return std::tie(x.type, x.isRestrict); }) &&
         agree(p.objects, q.objects,
               [](const ir::Object &x) { return std::tie(x.size, x.isConstant, x.isExported); }) &&
         agree(p.functions, q.functions,
               [](const ir::Function &x) {
                 return std::tie(x.isExported, x.isVariadic, x.neverReturns, x.returnsTwice,
                                 x.writesNoMemory, x.clobbersMemory, x.runsOnce);
               }) &&
         printText(p) == printText(q);
}

} // namespace numan::frontend
