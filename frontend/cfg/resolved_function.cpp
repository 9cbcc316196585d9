#include "cfg/resolved_function.h"

#include "cfg/function_builder.h"

namespace numan::frontend {

void defineByResolver(Unit &unit, Expressions &exprs, FunctionId function, FunctionId resolver) {
  ir::Program &program = unit.program;
  const ir::Function declared = program.functions[function];
  const ObjectId choice = append(program.objects, {.size = program.pointerBits / 8});
  const auto siteIn = [&](FunctionId owner) {
    return append(program.sites, {ir::Site::Call, declared.position, 0, owner, declared.name});
  };
  const auto resolve = [&](FunctionBuilder &builder, FunctionId owner) {
    const VarId chosen = builder.temporary(exprs.pointerType());
    builder.call({.callee = exprs.function(resolver), .results = {chosen}, .site = siteIn(owner)});
    builder.store(exprs.address(choice), exprs.variable(chosen), none);
  };

  const FunctionId loader =
      append(program.functions, {.name = declared.name + ".load", .position = declared.position});
  FunctionBuilder atStart(program, exprs, loader);
  resolve(atStart, loader);
  atStart.terminate({ir::Terminator::Return});
  program.functions[loader].blocks = atStart.takeBlocks();
  unit.constructors.push_back({INT32_MIN, loader});

  FunctionBuilder body(program, exprs, function);
  const BlockId lazily = body.newBlock(), forward = body.newBlock();
  body.terminate({.targets = {lazily, forward}});
  body.startAt(lazily);
  resolve(body, function);
  body.startAt(forward);
  ir::Call call{.callee = exprs.load(exprs.pointerType(), exprs.address(choice), none),
                .results = declared.results,
                .site = siteIn(function)};
  for (const VarId parameter : declared.parameters)
    call.arguments.push_back(exprs.variable(parameter));
  body.call(std::move(call));
  body.terminate({ir::Terminator::Return});
  program.functions[function].blocks = body.takeBlocks();
}

} // namespace numan::frontend
