#include "flow/guesses.h"

#include "flow/c_types.h"
#include "flow/index_arrays.h"
#include "flow/member_links.h"

#include <functional>
#include <ranges>

namespace numan::fixpoint {
namespace {

constexpr std::size_t mostCounts = 4, mostBuffers = 8, mostPairs = 8, mostTags = 8, mostParts = 16;
/// The globals get as many guesses as so many records.
constexpr std::size_t recordsOfGlobals = 4;

/// Makes the guesses on one record.
class Guesser {
public:
  Guesser(const ir::Program &program, const MemberLinks &links, const IndexArrays &arrays,
          ir::CTypeId record, std::vector<Guess> &out)
      : program_(program), links_(links), arrays_(arrays), record_(record),
        members_(membersOf(record)), width_(record == allGlobals ? recordsOfGlobals : 1),
        out_(out) {}

  void run() {
    std::size_t buffers = 0;
    for (const MemberPlace &member : members_) {
      const bool isArray = typeOf(member).kind == ir::CType::Array;
      if (member.isInUnion && isPointer(member))
        guessTags(member);
      const std::vector<MemberPlace> counts = linkedTo(member, &Guesser::isInteger);
      if (!isArray && isPointer(member))
        guessCursors(member);
      if (counts.empty() || !(isArray || isPointer(member)) || buffers++ >= width_ * mostBuffers)
        continue;
      for (const MemberPlace &count : counts)
        isArray ? guessOnArray(member, count) : guessOnPointer(member, count);
      for (const MemberPlace &a : counts)
        for (const MemberPlace &b : counts)
          if (a < b)
            guessOnPair(member, a, b);
      guessOnElements(member, counts);
    }
  }

private:
  /// Of the globals, only those that meet another.
  std::vector<MemberPlace> membersOf(ir::CTypeId record) const {
    std::vector<MemberPlace> members = links_.places.membersOf(record);
    if (record == allGlobals)
      std::erase_if(members, [&](const MemberPlace &member) {
        const auto link = links_.links.lower_bound({member, {allGlobals, -1}});
        return link == links_.links.end() || link->first.first != member;
      });
    return members;
  }
  const ir::CType &typeOf(const MemberPlace &member) const {
    return program_.cTypes[member.field->type];
  }
  const MemberLinks::Use *useOf(const MemberPlace &member) const {
    const auto use = links_.uses.find(member);
    return use != links_.uses.end() && use->second.isRead && !use->second.isVolatile ? &use->second
                                                                                     : nullptr;
  }
  bool isPointer(const MemberPlace &member) const {
    return typeOf(member).kind == ir::CType::Pointer && useOf(member);
  }
  bool isInteger(const MemberPlace &member) const {
    const ir::CType &type = typeOf(member);
    return (type.kind == ir::CType::Signed || type.kind == ir::CType::Unsigned) && type.size <= 8 &&
           useOf(member);
  }
  Offset elementSizeOf(const MemberPlace &buffer) const {
    const ir::CTypeId element = typeOf(buffer).element;
    return element == ir::none
               ? 1
               : std::max<Offset>(static_cast<Offset>(program_.cTypes[element].size), 1);
  }

  /// The most often linked first.
  std::vector<MemberPlace> linkedTo(const MemberPlace &member,
                                    bool (Guesser::*isWanted)(const MemberPlace &) const) const {
    std::multimap<unsigned, MemberPlace, std::greater<>> ranked;
    const bool isFlexible = typeOf(member).kind == ir::CType::Array && isTrailing(member);
    for (const MemberPlace &other : members_)
      if (const auto link = links_.links.find({member, other});
          (this->*isWanted)(other) && other.offset != member.offset &&
          (!other.isInUnion || member.isInUnion))
        if (link != links_.links.end() || isFlexible)
          ranked.emplace(link == links_.links.end() ? 0 : link->second, other);
    std::vector<MemberPlace> found;
    for (auto next = ranked.begin(); next != ranked.end() && found.size() < mostCounts; ++next)
      found.push_back(next->second);
    return found;
  }
  /// Old code gives a flexible array one element.
  bool isTrailing(const MemberPlace &array) const {
    return record_ != allGlobals && array.field == members_.back().field &&
           static_cast<Offset>(typeOf(array).size) <= elementSizeOf(array);
  }

  /// Whether the two meet directly, or else no other member has more to do with the buffer.
  bool isClosest(const MemberPlace &buffer, const MemberPlace &other) const {
    const auto linksTo = [&](const MemberPlace &member) {
      const auto link = links_.links.find({buffer, member});
      return link == links_.links.end() ? 0 : link->second;
    };
    return links_.closeLinks.contains({buffer, other}) ||
           std::ranges::none_of(members_, [&](const MemberPlace &member) {
             return isInteger(member) && linksTo(member) > linksTo(other);
           });
  }

  void add(Guess guess, std::initializer_list<MemberPlace> members) {
    guess.record = record_;
    if (const MemberPlace *first = members.begin(); members.size() == 2 && guess.kind != Guess::Tag)
      guess.isTelling = guess.kind == Guess::Order
                            ? links_.closeLinks.contains({first[0], first[1]})
                            : isClosest(first[0], first[1]);
    // A function passes its callees the relations on globals that it knows, telling or not.
    if (record_ == allGlobals && !guess.isTelling)
      return;
    for (const MemberPlace &member : members)
      guess.members.push_back(
          {member.offset, scalarType(typeOf(member)), member.field->name, member.global});
    out_.push_back(std::move(guess));
  }
  void addBoth(Guess guess, std::initializer_list<MemberPlace> members) {
    add(guess, members);
    guess.isStrict = true;
    add(guess, members);
  }

  void guessNatural(const MemberPlace &count) {
    if (typeOf(count).kind == ir::CType::Signed && naturals_.insert(count).second)
      add({.kind = Guess::Bounded, .range = Range::atLeast(0)}, {count});
  }

  void guessOnArray(const MemberPlace &array, const MemberPlace &count) {
    const Offset size = elementSizeOf(array),
                 length = static_cast<Offset>(typeOf(array).size) / size;
    guessNatural(count);
    if (isTrailing(array))
      return addBoth({.kind = Guess::Flexible,
                      .elementSize = size,
                      .header = array.offset,
                      .array = array.field->name},
                     {count});
    for (const Offset most : {length, length - 1})
      add({.kind = Guess::Bounded, .range = Range::atMost(most)}, {count});
  }

  /// None if the elements hold no pointer, since only garbage in one of those is an alarm.
  std::vector<Slots> partsOf(ir::CTypeId element) const {
    std::vector<Slots> parts;
    bool hasPointer = false;
    for (const Member &part : fixpoint::membersOf(program_, element))
      if (part.slots.isSingle() && (parts.empty() || parts.back().end() <= part.slots.first)) {
        parts.push_back(part.slots);
        hasPointer |= program_.cTypes[part.type].kind == ir::CType::Pointer;
      }
    return hasPointer && parts.size() <= mostParts ? parts : std::vector<Slots>();
  }

  void guessOnPointer(const MemberPlace &pointer, const MemberPlace &count) {
    constexpr Offset largestMultiple = 4;
    const Offset size = elementSizeOf(pointer);
    guessNatural(count);
    addBoth({.elementSize = size}, {pointer, count});
    for (const Offset multiple : useOf(count)->multiples)
      if (multiple > 1 && multiple <= largestMultiple && multiple != size)
        add({.elementSize = size, .multiple = multiple}, {pointer, count});
    if (typeOf(count).kind == ir::CType::Signed)
      add({.kind = Guess::Bounded, .range = Range::atLeast(0)}, {pointer, count});
    if (typeOf(count).size == typeOf(pointer).size)
      add({.kind = Guess::Fits, .elementSize = size}, {pointer, count});
    if (std::vector<Slots> parts = partsOf(typeOf(pointer).element); !parts.empty())
      add({.kind = Guess::Filled, .elementSize = size, .parts = std::move(parts)},
          {pointer, count});
  }

  void guessOnPair(const MemberPlace &buffer, const MemberPlace &a, const MemberPlace &b) {
    if (isPointer(buffer) && (useOf(a)->isFactor || useOf(b)->isFactor))
      add({.elementSize = elementSizeOf(buffer)}, {buffer, a, b});
    if (links_.links.contains({a, b}) && pairs_.size() < width_ * mostPairs &&
        pairs_.emplace(a, b).second) {
      addBoth({.kind = Guess::Order}, {a, b});
      addBoth({.kind = Guess::Order}, {b, a});
    }
  }

  /// An array of subscripts for itself is below its own count, and one for another array below a
  /// count of that.
  void guessOnElements(const MemberPlace &array, std::vector<MemberPlace> counts) {
    constexpr std::size_t mostRanked = 2, mostOfArray = 4;
    const auto subscripted = arrays_.subscripted.find(array);
    if (subscripted == arrays_.subscripted.end())
      return;
    const auto isStepped = [&](const MemberPlace &count) {
      return arrays_.stepped.contains(count);
    };
    const bool grows = std::ranges::any_of(counts, isStepped);
    if (grows)
      std::erase_if(counts, std::not_fn(isStepped));
    std::set<std::pair<MemberPlace, MemberPlace>> pairs;
    for (const MemberPlace &other : subscripted->second) {
      const std::vector<MemberPlace> limits = linkedTo(other, &Guesser::isInteger);
      for (const MemberPlace &count : counts | std::views::take(mostRanked))
        for (const MemberPlace &limit : limits | std::views::take(mostRanked))
          if (pairs.size() < mostOfArray)
            pairs.emplace(count, subscripted->second.contains(array) ? count : limit);
    }
    const ir::Type element = scalarType(program_.cTypes[typeOf(array).element]);
    const bool hasSentinel = element.isSigned && arrays_.holdingMinusOne.contains(array);
    for (const auto &[count, limit] : pairs)
      add({.kind = Guess::Below,
           .elementSize = elementSizeOf(array),
           .range = Range::atLeast(hasSentinel ? -1 : 0),
           .element = element,
           .grows = grows,
           .leaks = arrays_.returned.contains(array) || arrays_.untypedReads.contains(array.offset),
           .givers = arrays_.givers.contains(array) ? arrays_.givers.at(array)
                                                    : std::set<ir::FunctionId>()},
          {array, count, limit});
  }

  void guessCursors(const MemberPlace &pointer) {
    const ir::CTypeId element = typeOf(pointer).element;
    if (record_ == allGlobals ? isRecord(program_, element)
                              : element != ir::none && isSameRecord(program_, element, record_))
      return;
    for (const MemberPlace &other : linkedTo(pointer, &Guesser::isPointer))
      if (elementSizeOf(other) == elementSizeOf(pointer) && cursors_++ < 2 * width_ * mostPairs)
        add({.kind = Guess::Cursor}, {pointer, other});
  }

  void guessTags(const MemberPlace &pointer) {
    if (!tagged_.insert(pointer).second)
      return;
    for (const MemberPlace &tag : members_)
      if (isInteger(tag) && !tag.isInUnion && useOf(tag)->constants.size() > 1) {
        const std::set<Offset> &values = useOf(tag)->constants;
        for (auto value = values.begin(); value != values.end() && values.size() <= 2 * mostTags;
             ++value)
          add({.kind = Guess::Tag, .range = Range::constant(*value)}, {pointer, tag});
        return;
      }
  }

  const ir::Program &program_;
  const MemberLinks &links_;
  const IndexArrays &arrays_;
  const ir::CTypeId record_;
  const std::vector<MemberPlace> members_;
  const std::size_t width_;
  std::vector<Guess> &out_;
  std::set<MemberPlace> naturals_, tagged_;
  std::set<std::pair<MemberPlace, MemberPlace>> pairs_;
  std::size_t cursors_ = 0;
};

/// Among the guesses from `first` on, which are those of the member's record.
Guesses::Bearing bearingOf(const std::vector<Guess> &all, GuessId first, Offset member) {
  Guesses::Bearing bearing{member};
  std::set<Offset> near;
  bool isPointer = false;
  const auto isMember = [&](const Guess::Scalar &scalar) { return scalar.offset == member; };
  for (GuessId id = first; id < all.size(); ++id)
    if (std::ranges::any_of(all[id].members, isMember))
      for (const Guess::Scalar &scalar : all[id].members) {
        near.insert(scalar.offset);
        isPointer |= isMember(scalar) && scalar.type.kind == ir::Type::Pointer;
      }
  for (GuessId id = first; id < all.size(); ++id) {
    const Guess &guess = all[id];
    if (!std::ranges::all_of(guess.members, [&](const Guess::Scalar &scalar) {
          return near.contains(scalar.offset);
        }))
      continue;
    bearing.onWrite.push_back(id);
    if (isPointer || (std::ranges::any_of(guess.members, isMember) &&
                      (!guess.hasPointer() || guess.kind == Guess::Fits)))
      bearing.onRead.push_back(id);
  }
  return bearing;
}

} // namespace

Offset Guess::begin() const { return std::ranges::min(members, {}, &Scalar::offset).offset; }

Offset Guess::end() const {
  Offset end = 0;
  for (const Scalar &member : members)
    end = std::max<Offset>(end, member.offset + member.type.bits / 8);
  return end;
}

Guesses::Guesses(const ir::Program &program, bool withGlobals) {
  guess(program, false);
  if (withGlobals)
    guess(program, true);
}

void Guesses::guess(const ir::Program &program, bool isOfGlobals) {
  const MemberLinks links(program, isOfGlobals);
  const IndexArrays arrays(program, links.places);
  std::map<MemberPlace, std::uint32_t> bearingOfMember;
  ir::CTypeId latest = ir::none;
  for (const auto &[used, use] : links.uses) {
    if (std::exchange(latest, used.record) == used.record)
      continue;
    const auto first = static_cast<GuessId>(all.size());
    Guesser(program, links, arrays, used.record, all).run();
    for (const MemberPlace &member : links.places.membersOf(used.record))
      if (Bearing bearing = bearingOf(all, first, member.offset); !bearing.onWrite.empty())
        if (bearingOfMember.emplace(member, bearings_.size()).second)
          bearings_.push_back(std::move(bearing));
  }
  for (const auto &[address, member] : links.scalarAt)
    if (const auto found = bearingOfMember.find(member); found != bearingOfMember.end())
      bearingAt_.emplace(address, found->second);
}

const Guesses::Bearing *Guesses::bearingOn(ir::ExprId address) const {
  const auto found = bearingAt_.find(address);
  return found == bearingAt_.end() ? nullptr : &bearings_[found->second];
}

} // namespace numan::fixpoint
