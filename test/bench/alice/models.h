// The ALICe models, read once and analysed in this process.
#pragma once

#include "numan/fixpoint/analyzer.h"

#include <list>
#include <span>
#include <string>

namespace numan::test {

struct Model {
  explicit Model(const std::string &path);

  ir::Program program;
  fixpoint::Analyzer analyzer;
};

/// The models of the folder, or of its folder `alice`, sorted by name.
std::list<Model> readModels(const std::string &folder);
/// What the analyzer uses on a model when given these options, which name a domain or "ppl" first.
fixpoint::PassOptions passOptions(std::span<const std::string> arguments);
/// Prints a line for each location: its disjuncts, not simplified, as the JSON report has them.
void printInvariants(const Model &model, const fixpoint::PassOptions &options);

} // namespace numan::test
