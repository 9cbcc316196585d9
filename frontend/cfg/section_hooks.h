// Constructors and destructors that a program registers by placing pointers in a section.
#pragma once

#include "cfg/unit.h"

#include <string_view>

namespace numan::frontend {

/// Adds the functions in an initialised object to the unit's hooks, if its section is for that.
inline void addSectionHooks(Unit &unit, std::string_view section, ir::ObjectId object) {
  constexpr int defaultPriority = 65535;
  const bool isEarly = section.starts_with(".preinit_array");
  const bool isStart =
      isEarly || section.starts_with(".init_array") || section.starts_with(".ctors");
  if (!isStart && !section.starts_with(".fini_array") && !section.starts_with(".dtors"))
    return;
  const ir::Object &table = unit.program.objects[object];
  for (const ir::Initializer &run : table.initializers)
    if (const ir::Expr &entry = unit.program.exprs[run.value]; entry.op == ir::Op::Function)
      (isStart ? unit.constructors : unit.destructors)
          .push_back({isEarly ? 0 : defaultPriority, entry.id});
  unit.program.assumptions.push_back(
      {table.position, "the functions in '" + table.name +
                           "' are assumed to run in the order of their definitions"});
}

} // namespace numan::frontend
