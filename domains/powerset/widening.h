// Extrapolation and widening of lists of disjuncts.
#pragma once

#include "powerset/disjuncts.h"

namespace numan::powerset {

/// In each function, `older` and `larger` are omega-reduced and not empty, every disjunct of
/// `older` lies within one of `larger`, and `base` asks for the widening of the base domain.

/// Merges pairwise, then widens each disjunct that grew (Bultan, Gerber and Pugh, 1999). Chains
/// need not be finite.
Disjuncts extrapolateBgp99(const Disjuncts &older, Disjuncts larger, const WideningRequest &base);

/// The first of several ever coarser guesses that makes progress by the certificates of the base
/// domain (Bagnara, Hill and Zaffanella, "Widening Operators for Powerset Domains", 2004).
Disjuncts widenPlainBhz03(const Disjuncts &older, Disjuncts larger, const WideningRequest &base);

/// The same with one more guess, and with every guess cut down to widenHulls().
Disjuncts widenBhz03(const Disjuncts &older, Disjuncts larger, const WideningRequest &base);

/// The base widening of the two hulls.
DomainPtr widenHulls(const Disjuncts &older, const Disjuncts &larger, const WideningRequest &base);

} // namespace numan::powerset
