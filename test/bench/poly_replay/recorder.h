// A domain that behaves as `poly`, and keeps an even sample of the operations it is asked for.
#pragma once

#include "core/domain.h"
#include "support/random.h"

#include <array>

namespace numan::test {

enum class Action {
  Copy,
  Guard,
  Assign,
  Forget,
  Remap,
  Concatenate,
  Join,
  Meet,
  Widen,
  Includes,
  Entails,
  Bounds,
  Range,
  Read,
};
inline constexpr std::size_t actionCount = static_cast<std::size_t>(Action::Read) + 1;

std::string_view nameOf(Action action);

/// The arguments of an operation; each action uses some of them.
struct Operation {
  std::shared_ptr<const Domain> value, other;
  Constraint constraint;
  LinearExpr expr;
  Integer denominator = 1;
  /// The variable, or for Remap the new dimension.
  Dim variable = 0;
  std::vector<Dim> target;
};

/// For each action, a sample in which every call had the same chance to be (Vitter, 1985).
class Recording {
public:
  static constexpr std::size_t sampleSize = 1000;

  /// The domain that records here. It must not outlive the recording.
  DomainKind kind();
  /// Counts a call, and returns where to describe it if it is drawn.
  Operation *draw(Action action);
  std::uint64_t calls(Action action) const { return calls_[static_cast<std::size_t>(action)]; }
  const std::vector<Operation> &sample(Action action) const {
    return samples_[static_cast<std::size_t>(action)];
  }

private:
  Random random_{1};
  std::array<std::uint64_t, actionCount> calls_{};
  std::array<std::vector<Operation>, actionCount> samples_;
};

} // namespace numan::test
