// The "shard" member of a JSON report, which holds a shard's findings, and their merge.
#pragma once

#include "cli/options.h"
#include "report/findings.h"

namespace numan::driver {

struct ShardFindings {
  Shard shard;
  /// A digest of the version, the options and the programs: all that shards must have in common.
  std::string run;
  Findings findings;
};

/// The member's value, as JSON.
std::string encodeShard(const ShardFindings &shard);
/// Reads a JSON report. Throws UserError, which calls it `name`.
ShardFindings decodeShard(std::string_view report, std::string_view name);

/// The findings of the whole run, whatever the order of the files. Throws UserError if a shard is
/// missing, repeated or of another run.
Findings mergeShards(const std::vector<std::string> &paths);

/// The items of `total` that a shard takes: the first, and one past the last. They are consecutive,
/// so that merging in order breaks ties as a single run does.
std::pair<std::size_t, std::size_t> shareOf(Shard shard, std::size_t total);

} // namespace numan::driver
