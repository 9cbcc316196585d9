// The functions that a model can call. Most become a call of fixpoint/libc/primitives.cpp.
#include "system/model_expansion.h"

#include "system/options.h"

#include <fmt/core.h>

namespace numan::frontend::system {

Expansion::Term Expansion::intrinsic(const std::string &name, std::initializer_list<Term> arguments,
                                     std::optional<ir::Type> result) {
  ir::Call call{.callee = exprs_.function(editor_.intrinsic(name)),
                .site = editor_.copySite(call_.site)};
  for (const Term &argument : arguments) {
    const bool isPointer =
        argument.kind == Term::Value && exprs_.typeOf(argument.value).kind == ir::Type::Pointer;
    call.arguments.push_back(isPointer ? argument.value : number(argument));
    call.argumentSites.push_back(isPointer ? argument.origin : none);
  }
  if (result)
    call.results.push_back(builder_.temporary(*result));
  builder_.call(call);
  return result ? Term{Term::Value, exprs_.variable(call.results[0])} : Term();
}

Expansion::Term Expansion::elementSize(const Term &pointer) {
  return constant(sizeOf(pointee(pointer).type));
}

/// The functions of one model share their objects, as those of a C library do.
Expansion::Term Expansion::sameObjectKey(std::uint64_t which) {
  constexpr std::uint32_t hashFactor = 31;
  std::uint32_t key = 0;
  for (const char character : model_.text.substr(0, model_.text.find(',')))
    key = key * hashFactor + static_cast<unsigned char>(character);
  return constant(static_cast<std::uint32_t>(key * hashFactor + which));
}

std::optional<Expansion::Term> Expansion::accessPrimitive(std::string_view name, Terms given) {
  if (given.empty())
    return std::nullopt;
  const Term &first = given[0];
  const auto argument = [&](std::size_t index, Int128 otherwise) {
    return index < given.size() ? given[index] : constant(otherwise);
  };
  const auto isWide = [&] { return exprs_.constantOf(elementSize(first).value) != 1; };
  const ir::Type size = intType(program_.pointerBits, false);
  const std::string access = name.starts_with("reads") ? "__numan_read" : "__numan_write";
  if ((name == "reads" || name == "writes") && given.size() <= 2)
    return intrinsic(access, {first, argument(1, 1), elementSize(first)});
  if (name == "sends" && given.size() <= 2)
    return intrinsic("__numan_send", {first, argument(1, 1), elementSize(first)});
  if ((name == "reads_bytes" || name == "writes_bytes") && given.size() == 2) {
    pointee(first);
    return intrinsic(access, {first, given[1], constant(1)});
  }
  if (name == "reads_string" && given.size() == 1)
    return intrinsic(isWide() ? "wcslen" : "strlen", {first}, size);
  if (name == "reads_string" && given.size() == 2)
    return intrinsic(isWide() ? "wcsnlen" : "strnlen", {first, given[1]}, size);
  if (name == "writes_string" && given.size() >= 2 && given.size() <= 4)
    return intrinsic(isWide() ? "__numan_write_wide_string" : "__numan_write_string",
                     {first, given[1], argument(2, 0), argument(3, INT64_MAX)}, size);
  if (name == "within" && given.size() == 1) {
    Term part = intrinsic(isWide() ? "__numan_within_wide" : "__numan_within", {first},
                          exprs_.pointerType());
    part.type = first.type;
    return part;
  }
  if (name == "may_cut" && given.size() == 1 && !isWide())
    return intrinsic("__numan_may_cut", {first});
  if (name == "permutes" && given.size() == 2)
    return intrinsic("__numan_permute", {{Term::Value, pointer(first)}, given[1]});
  if (name == "len" && given.size() == 1) {
    const ExprId bytes = exprs_.unary(Op::BytesLeft, exprs_.offsetType(), pointee(first).value);
    return combine("/", {Term::Value, bytes}, elementSize(first));
  }
  return std::nullopt;
}

std::optional<Expansion::Term> Expansion::objectPrimitive(std::string_view name, Terms given) {
  const ir::Type address = exprs_.pointerType();
  const auto unchecked = [&](const Term &term) { return Term{Term::Value, pointer(term)}; };
  const auto place = static_cast<std::uint64_t>(tokens_.peek().data() - model_.text.data());
  if (name == "new_bytes" && given.size() == 1)
    return intrinsic("__numan_new_bytes", {given[0]}, address);
  if (name == "new_string" && given.size() == 2)
    return intrinsic("__numan_new_string", {given[0], given[1]}, address);
  if (name == "own_bytes" && given.size() == 1)
    return intrinsic("__numan_own_bytes", {sameObjectKey(place), given[0]}, address);
  if (name == "own_string" && given.size() == 2)
    return intrinsic("__numan_own_string", {sameObjectKey(place), given[0], given[1]}, address);
  if (name == "own_list" && given.size() == 2)
    return intrinsic("__numan_own_list", {sameObjectKey(place), unchecked(given[0]), given[1]},
                     address);
  if (given.empty())
    return std::nullopt;
  if (name == "scratch" && given.size() == 1) {
    const CTypeId type = pointee(given[0]).type;
    scratch_.push_back(append(program_.objects, {.kind = ir::Object::Stack,
                                                 .position = program_.sites[call_.site].position,
                                                 .size = sizeOf(type),
                                                 .cType = type,
                                                 .function = caller_}));
    builder_.allocate(scratch_.back(), exprs_.offsetConstant(sizeOf(type)));
    const Term object{Term::Value, exprs_.address(scratch_.back()), type};
    intrinsic("__numan_write", {object, constant(1), elementSize(object)});
    return object;
  }
  if (name == "own_copy" && given.size() == 1)
    return intrinsic("__numan_own_copy",
                     {sameObjectKey(place), unchecked(given[0]), elementSize(given[0])}, address);
  if (name == "new_list" && given.size() == 2)
    return intrinsic("__numan_new_list",
                     {unchecked(given[0]), elementSize(given[0]), unchecked(given[1])}, address);
  if (name == "frees" && given.size() == 1)
    return intrinsic("free", {{Term::Value, pointer(given[0]), none, given[0].origin}});
  if ((name == "may_free" || name == "may_free_all" || name == "keeps") && given.size() == 1)
    return intrinsic(fmt::format("__numan_{}", name), {unchecked(given[0])});
  return std::nullopt;
}

std::optional<Expansion::Term> Expansion::controlPrimitive(std::string_view name, Terms given) {
  if (name == "between" && given.size() == 2) {
    const bool isSigned = exprs_.typeOf(number(given[1])).isSigned;
    return intrinsic(isSigned ? "__numan_between" : "__numan_up_to", {given[0], given[1]}, wide);
  }
  if (name == "ensures" && given.size() == 1) {
    builder_.assume(condition(given[0]));
    return Term();
  }
  if (name == "requires" && given.size() == 1) {
    const SiteId site = editor_.copySite(call_.site);
    program_.sites[site].kind = ir::Site::Assertion;
    builder_.check(condition(given[0]), site);
    return Term();
  }
  if (name == "interrupts" && given.size() == 1)
    return intrinsic("__numan_interrupt", {{Term::Value, pointer(given[0])}});
  if (name == "starts_thread" && given.size() == 2)
    return intrinsic("__numan_thread",
                     {{Term::Value, pointer(given[0])}, {Term::Value, pointer(given[1])}});
  if (name == "calls" && !given.empty()) {
    ir::Call call{.callee = pointer(given[0]), .site = editor_.copySite(call_.site)};
    for (const Term &argument : given.subspan(1))
      call.arguments.push_back(argument.kind == Term::Any ? number(argument) : argument.value);
    builder_.call(std::move(call));
    return Term();
  }
  if (name == "reads_other_strings" && given.empty()) {
    for (std::size_t index = namedArguments_; index < call_.arguments.size(); ++index)
      if (const ExprId argument = call_.arguments[index];
          exprs_.typeOf(argument).kind == ir::Type::Pointer)
        intrinsic("__numan_read_any_string",
                  {{Term::Value, argument, none, call_.argumentSites[index]}});
    return Term();
  }
  if (name == "is_pointer" && given.size() == 1)
    return constant(given[0].kind == Term::Value &&
                    exprs_.typeOf(given[0].value).kind == ir::Type::Pointer);
  if (name == "returns_option_without_argument" && !given.empty() && given.size() <= 2) {
    returnOtherThan(
        optionsWithArgument(program_, given[0].value, given.size() == 2 ? given[1].value : none));
    return Term();
  }
  if (name == "sets_zone" && given.empty())
    return intrinsic("tzset", {});
  if (name == "unmodelled" && given.empty()) {
    builder_.call({call_.callee, call_.arguments, call_.argumentSites, results_, call_.site});
    return names_.contains("result") ? names_["result"] : Term();
  }
  return std::nullopt;
}

/// Each gap between the numbers has a return of its own, since a range has no holes.
void Expansion::returnOtherThan(const std::set<Int128> &numbers) {
  Int128 least = INT32_MIN;
  std::vector<Int128> ends(numbers.begin(), numbers.end());
  ends.push_back(Int128(INT32_MAX) + 1);
  for (const Int128 end : ends) {
    if (least < end) {
      const BlockId gap = builder_.newBlock(), others = builder_.newBlock();
      builder_.terminate({.targets = {gap, others}});
      builder_.startAt(gap);
      returnValue(intrinsic("__numan_between", {constant(least), constant(end - 1)}, wide));
      builder_.startAt(others);
    }
    least = end + 1;
  }
  builder_.stop();
}

Expansion::Term Expansion::primitive(std::string_view name, Terms given) {
  for (const auto family :
       {&Expansion::accessPrimitive, &Expansion::objectPrimitive, &Expansion::controlPrimitive})
    if (const auto result = (this->*family)(name, given))
      return *result;
  throw ModelError{fmt::format("there is no '{}' with {} arguments", name, given.size())};
}

} // namespace numan::frontend::system
