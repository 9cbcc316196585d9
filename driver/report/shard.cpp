// A record is stored as the array of its fields, which fieldsOf lists once for both directions.
// New fields go at the end, so that a shard of an earlier version is read without them.
#include "report/shard.h"

#include "support/errors.h"
#include "support/files.h"
#include "support/json.h"
#include "support/text.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <tuple>

namespace numan::driver {
namespace {

using llvm::json::Value;

constexpr int formatVersion = 2;

auto fieldsOf(Place &x) { return std::tie(x.file, x.line, x.column); }
auto fieldsOf(Note &x) { return std::tie(x.place, x.message); }
auto fieldsOf(CallStep &x) { return std::tie(x.place, x.caller); }
auto fieldsOf(Origin &x) { return std::tie(x.key, x.place, x.message, x.advice, x.urgency); }
auto fieldsOf(Check &x) {
  return std::tie(x.place, x.kind, x.status, x.length, x.function, x.expression, x.provedBy,
                  x.requirements, x.reason, x.callChain, x.program, x.site, x.origin, x.isUnvisited,
                  x.needsReaching);
}
auto fieldsOf(fixpoint::Relation::Term &x) { return std::tie(x.quantity, x.coefficient); }
auto fieldsOf(fixpoint::Relation &x) { return std::tie(x.terms, x.kind, x.constant, x.modulus); }
auto fieldsOf(fixpoint::Quantity &x) { return std::tie(x.name, x.typeMin, x.typeMax, x.isDerived); }
auto fieldsOf(PointFacts &x) {
  return std::tie(x.place, x.kind, x.function, x.location, x.facts.quantities, x.facts.disjuncts);
}
auto fieldsOf(Contract &x) { return std::tie(x.place, x.function, x.requirement); }
auto fieldsOf(TypeInvariant &x) { return std::tie(x.place, x.type, x.text); }
auto fieldsOf(Graph::Node &x) { return std::tie(x.statements, x.targets, x.firstLine, x.lastLine); }
auto fieldsOf(Graph &x) { return std::tie(x.place, x.function, x.nodes); }
template <class Path> auto fieldsOf(std::pair<Path, Source> &x) {
  return std::tie(x.first, x.second.text, x.second.isSystemHeader);
}
auto fieldsOf(Settings &x) { return std::tie(x.checks, x.integers, x.listsInvariants, x.strict); }
auto fieldsOf(Findings &x) {
  return std::tie(x.settings, x.checks, x.points, x.contracts, x.assumptions, x.fallbacks,
                  x.notAnalyzed, x.sources, x.graphs, x.wasInterrupted, x.uncalled,
                  x.typeInvariants);
}

constexpr std::uint32_t largest(std::uint32_t) { return UINT32_MAX; }
constexpr std::uint32_t largest(bool) { return 1; }
constexpr std::uint32_t largest(CheckKind) { return fixpoint::checkKindCount - 1; }
constexpr std::uint32_t largest(Status) { return static_cast<std::uint32_t>(Status::Error); }
constexpr std::uint32_t largest(ir::Point::Kind) { return ir::Point::Location; }
constexpr std::uint32_t largest(fixpoint::Relation::Kind) { return fixpoint::Relation::Equal; }

/// The type that an item of a container is read into.
template <class Container> struct ItemOf {
  using Type = typename Container::value_type;
};
template <class Key, class Mapped> struct ItemOf<std::map<Key, Mapped>> {
  using Type = std::pair<Key, Mapped>;
};

template <class T>
concept Container = requires(T container) { container.begin(); };

template <class T> void encode(JsonWriter &json, const T &value) {
  if constexpr (std::is_scalar_v<T>) {
    json.value(static_cast<std::int64_t>(value));
  } else if constexpr (std::is_same_v<T, std::string>) {
    // A path need not be UTF-8, and its bytes decide its place in a report and its fingerprints.
    llvm::json::isUTF8(value) ? json.value(llvm::StringRef(value))
                              : json.object([&] { json.attribute("hex", llvm::toHex(value)); });
  } else if constexpr (Container<T>) {
    json.arrayBegin();
    for (const auto &item : value)
      encode(json, item);
    json.arrayEnd();
  } else {
    json.arrayBegin();
    std::apply([&](const auto &...fields) { (encode(json, fields), ...); },
               fieldsOf(const_cast<T &>(value)));
    json.arrayEnd();
  }
}

template <class T> bool decode(const Value &json, T &value) {
  [[maybe_unused]] const llvm::json::Array *items = json.getAsArray();
  if constexpr (std::is_scalar_v<T>) {
    const std::int64_t number = json.getAsInteger().value_or(-1);
    if (number < 0 || number > largest(T()))
      return false;
    value = static_cast<T>(number);
    return true;
  } else if constexpr (std::is_same_v<T, std::string>) {
    if (const llvm::json::Object *bytes = json.getAsObject())
      return llvm::tryGetFromHex(bytes->getString("hex").value_or("?"), value);
    value = json.getAsString().value_or("");
    return json.kind() == Value::String;
  } else if constexpr (Container<T>) {
    for (std::size_t i = 0; items && i < items->size(); ++i) {
      typename ItemOf<T>::Type item{};
      if (!decode((*items)[i], item))
        return false;
      value.insert(value.end(), std::move(item));
    }
    return items != nullptr;
  } else {
    std::size_t i = 0;
    return items && items->size() <= std::tuple_size_v<decltype(fieldsOf(value))> &&
           std::apply(
               [&](auto &...fields) {
                 return ((i == items->size() || decode((*items)[i++], fields)) && ...);
               },
               fieldsOf(value));
  }
}

} // namespace

std::string encodeShard(const ShardFindings &shard) {
  const std::string findings =
      writeJson(JsonStyle::Embedded, [&](JsonWriter &json) { encode(json, shard.findings); });
  return fmt::format(
      R"({{"version":{},"index":{},"count":{},"run":"{}","digest":"{}","findings":{}}})",
      formatVersion, shard.shard.index, shard.shard.count, shard.run, digest(findings), findings);
}

ShardFindings decodeShard(std::string_view report, std::string_view name) {
  const llvm::json::Object parsed = parseReport(report, name);
  const llvm::json::Object *member = parsed.getObject("shard");
  if (!member)
    throw UserError(fmt::format("'{}' is not a shard: it was written without --shard", name));
  if (const std::int64_t version = member->getInteger("version").value_or(0);
      version < 1 || version > formatVersion)
    throw UserError(fmt::format("'{}' is a shard of another version of numan", name));
  ShardFindings result;
  const auto read = [&](llvm::StringRef key, auto &value) {
    return member->get(key) && decode(*member->get(key), value);
  };
  auto &[index, count] = result.shard;
  // The digest vouches for the numbers and indices inside the findings.
  if (!read("index", index) || !read("count", count) || index < 1 || index > count ||
      !read("run", result.run) || !read("findings", result.findings) ||
      member->getString("digest") != digest(writeJson(JsonStyle::Embedded, [&](JsonWriter &json) {
        json.value(*member->get("findings"));
      })))
    throw UserError(fmt::format("'{}' is a damaged shard", name));
  return result;
}

Findings mergeShards(const std::vector<std::string> &paths) {
  std::map<unsigned, std::pair<std::string, ShardFindings>> shards;
  for (const std::string &path : paths) {
    ShardFindings next = decodeShard(readFile(path), path);
    const auto [index, count] = next.shard;
    if (!shards.empty()) {
      const auto &[otherPath, other] = shards.begin()->second;
      if (count != other.shard.count)
        throw UserError(fmt::format("mismatched shards: '{}' is one of {}, but '{}' is one of {}",
                                    path, count, otherPath, other.shard.count));
      if (next.run != other.run)
        throw UserError(fmt::format("mismatched shards: '{}' and '{}' differ in their sources, "
                                    "their options or the version of numan",
                                    path, otherPath));
    }
    if (const auto [same, isNew] = shards.try_emplace(index, path, std::move(next)); !isNew)
      throw UserError(fmt::format("'{}' and '{}' are both shard {}/{}", same->second.first, path,
                                  index, count));
  }

  const ShardFindings &first = shards.begin()->second.second;
  Findings findings{.settings = first.findings.settings};
  for (unsigned index = 1; index <= first.shard.count; ++index) {
    if (!shards.contains(index))
      throw UserError(fmt::format("shard {}/{} is missing", index, first.shard.count));
    merge(findings, std::move(shards[index].second.findings));
  }
  return findings;
}

std::pair<std::size_t, std::size_t> shareOf(Shard shard, std::size_t total) {
  const auto start = [&](std::size_t index) {
    return (index * total + shard.count - 1) / shard.count;
  };
  return {start(shard.index - 1), start(shard.index)};
}

} // namespace numan::driver
