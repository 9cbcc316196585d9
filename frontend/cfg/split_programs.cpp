// Finds the programs in a project's units, as a linker picks members from an archive.
#include "cfg/unit.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace numan::frontend {
namespace {

using Definers = std::unordered_map<std::string, std::vector<const Unit *>>;

class Selection {
public:
  bool contains(const Unit *unit) const { return members_.contains(unit); }

  bool admits(const Unit &unit) const {
    return std::ranges::none_of(unit.symbols, [&](const Symbol &symbol) {
      return symbol.strength == Symbol::Strong && defined_.contains(symbol.name);
    });
  }

  /// Adds `root` and, for each name that is still undefined, the nearest unit that defines it.
  void addWithNeeds(const Unit &root, const Definers &definers) {
    std::vector<const Unit *> queue{&root};
    add(root);
    for (std::size_t next = 0; next < queue.size(); ++next)
      for (const Symbol &symbol : queue[next]->symbols) {
        const auto candidates = definers.find(symbol.name);
        if (defined_.contains(symbol.name) || candidates == definers.end())
          continue;
        if (const Unit *chosen = nearest(root, candidates->second)) {
          add(*chosen);
          queue.push_back(chosen);
        }
      }
  }

private:
  void add(const Unit &unit) {
    members_.insert(&unit);
    for (const Symbol &symbol : unit.symbols)
      if (symbol.strength == Symbol::Strong)
        defined_.insert(symbol.name);
  }

  const Unit *nearest(const Unit &root, const std::vector<const Unit *> &candidates) const {
    const auto sharedPath = [&](const Unit *unit) {
      return std::ranges::mismatch(root.path, unit->path).in1 - root.path.begin();
    };
    const Unit *best = nullptr;
    for (const Unit *unit : candidates)
      if (!contains(unit) && (!best || sharedPath(unit) > sharedPath(best)) && admits(*unit))
        best = unit;
    return best;
  }

  std::unordered_set<const Unit *> members_;
  std::unordered_set<std::string> defined_;
};

} // namespace

bool Unit::defines(const std::string &name) const {
  return std::ranges::any_of(symbols, [&](const Symbol &symbol) {
    return symbol.strength == Symbol::Strong && symbol.name == name;
  });
}

std::vector<std::vector<const Unit *>> splitPrograms(const std::vector<const Unit *> &units) {
  Definers definers;
  for (const Unit *unit : units)
    for (const Symbol &symbol : unit->symbols)
      if (symbol.strength >= Symbol::Weak)
        definers[symbol.name].push_back(unit);

  std::vector<Selection> selections;
  for (const Unit *unit : units)
    if (unit->defines("main"))
      selections.emplace_back().addWithNeeds(*unit, definers);
  for (const Unit *unit : units) {
    if (std::ranges::any_of(selections, [&](const Selection &s) { return s.contains(unit); }))
      continue;
    const auto fit =
        std::ranges::find_if(selections, [&](const Selection &s) { return s.admits(*unit); });
    (fit == selections.end() ? selections.emplace_back() : *fit).addWithNeeds(*unit, definers);
  }

  std::vector<std::vector<const Unit *>> programs(selections.size());
  for (std::size_t i = 0; i < selections.size(); ++i)
    for (const Unit *unit : units)
      if (selections[i].contains(unit))
        programs[i].push_back(unit);
  return programs;
}

} // namespace numan::frontend
