// The small imperative language that every reader produces and the engine analyses: functions as
// control-flow graphs of statements over expression trees. Everything lives in the flat tables of
// one Program and is named by its index there.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace numan::ir {

using Int128 = __int128;

using FileId = std::uint32_t;
using CTypeId = std::uint32_t;
using VarId = std::uint32_t;
using ObjectId = std::uint32_t;
using ExprId = std::uint32_t;
using SiteId = std::uint32_t;
using PointId = std::uint32_t;
using FunctionId = std::uint32_t;
/// Unlike the other ids, an index into one function's blocks.
using BlockId = std::uint32_t;
/// No entry, for every kind of id.
inline constexpr std::uint32_t none = UINT32_MAX;

/// Lines and columns count from 1; 0 is unknown.
struct Position {
  FileId file = none;
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  friend auto operator<=>(const Position &, const Position &) = default;
};

/// The machine type of a value.
struct Type {
  enum Kind : std::uint8_t {
    Int,     ///< A condition is an unsigned Int of one bit.
    Float,   ///< IEEE binary32 and binary64 are tracked; other widths hold any value.
    Pointer, ///< To data or to a function.
    Math,    ///< An unbounded integer, or a rational on request: nothing wraps or overflows.
  };
  Kind kind = Int;
  /// For a source variable, its C type's sign. Elsewhere a hint that affects precision only: an
  /// Int is a bit pattern, and each operator says how it reads its operands.
  bool isSigned = false;
  std::uint32_t bits = 0;
  friend bool operator==(const Type &, const Type &) = default;
};

/// A source type, without typedefs and qualifiers. It gives names and hints, never soundness.
struct CType {
  enum Kind : std::uint8_t { Other, Bool, Signed, Unsigned, Float, Pointer, Array, Record };
  struct Field {
    std::string name;
    std::uint64_t offset = 0; ///< In bytes. Bit-fields are not listed.
    CTypeId type = none;
    std::uint32_t countedBy = none; ///< The field that holds this one's number of elements.
  };
  Kind kind = Other;
  std::uint64_t size = 0; ///< In bytes; 0 if incomplete or variable.
  CTypeId element = none; ///< Of an Array or a Pointer; none for void and functions.
  std::vector<Field> fields;
  /// Of a Record that the user's code defines: `struct row`, or its typedef if it has no tag.
  std::string name;
  Position position;
};

/// A scalar whose address is never taken: a non-volatile local, a parameter or a temporary. It
/// holds any value until it is assigned.
struct Variable {
  std::string name; ///< Empty for a temporary.
  Type type;        ///< A _Bool is an unsigned Int of one bit.
  CTypeId cType = none;
  FunctionId function = none;
  bool isRestrict = false;
};

/// `count` consecutive scalars of one value, which is a constant expression without checks.
struct Initializer {
  std::uint64_t offset = 0;
  std::uint64_t count = 1;
  ExprId value = none;
};

/// A piece of memory that the program declares. Every global is one, scalars too.
struct Object {
  enum Kind : std::uint8_t {
    Global,   ///< Zero, apart from its initializers.
    External, ///< Declared but not defined, or replaceable at link time: holds any value.
    Stack,    ///< Exists from an Allocate to a Release or the return of its function.
    Alloca,   ///< As Stack, but a second Allocate leaves the earlier instance alive.
  };
  static constexpr std::uint64_t unknownSize = UINT64_MAX;
  Kind kind = Global;
  std::string name; ///< Empty if the source gives it none, as for a string literal.
  Position position;
  std::uint64_t size = unknownSize; ///< In bytes.
  CTypeId cType = none;
  FunctionId function = none; ///< The owner of a Stack or Alloca object.
  bool isConstant = false;
  bool isExported = false;               ///< Code outside the program can name it.
  std::vector<Initializer> initializers; ///< Sorted and disjoint.
  bool isVolatile = false;
  bool isRetained = false;    ///< It is `used` or in a section, as a vector table is.
  std::uint64_t sizeUnit = 1; ///< An unknown size is a multiple of it.
};

/// A place where something is checked. Sites may share a position, as in a macro.
struct Site {
  enum Kind : std::uint8_t {
    Access,         ///< A subscript or dereference: bounds, null and lifetime.
    Subscript,      ///< A subscript that only forms an address, checked by an Index alone: bounds.
    Argument,       ///< A pointer argument: as Access, if the callee's model or contract says so.
    Call,           ///< A call, as a link of a call chain.
    Division,       ///< Unsigned: div-zero.
    SignedDivision, ///< div-zero and overflow.
    Arithmetic,     ///< overflow.
    Shift,          ///< shift.
    Assertion,      ///< assert.
  };
  Kind kind = Access;
  Position position;
  std::uint32_t length = 0; ///< Columns to underline; 0 if unknown.
  FunctionId function = none;
  std::string text;    ///< The expression as written: `out[j]`.
  std::string subject; ///< The pointer or array of an access, or a divisor or shift count: `out`.
  bool isVolatile = false;   ///< Of an access.
  bool hasFixedBase = false; ///< Its address is an offset from a constant that is not null.
};

enum class Op : std::uint8_t {
  Constant,      ///< `value`, modulo 2^bits. A Pointer constant is a plain address; 0 is null.
  FloatConstant, ///< `real`.
  /// Any value of the type, computed from the operands if there are some. With `id` uninitialized,
  /// it is the address of nothing; with variableArgument, it comes from `va_arg`.
  Unknown,
  Var,      ///< The variable `id`.
  Address,  ///< The start of the object `id`.
  Function, ///< The address of the function `id`.
  Load,     ///< What operand 0 points to, checked if there is a site.
  /// Checked as a Load; gives any value. With `id` racing, it gives one that the program has
  /// stored.
  VolatileLoad,
  /// Operand 0, checked to lie in [0, operand 1), a declared dimension; both are signed and of
  /// pointer width. Its site is that of the access that it is part of, or a Subscript site. To
  /// allow the address one past the end, operand 1 is the dimension plus one.
  Index,
  // Wrapping arithmetic; with a site, the operands are signed and overflow is a failure. A Sub
  // whose `id` is 1 is the difference of two pointers in C, which leads from no object to another.
  Add,
  Sub,
  Mul,
  // A site checks the divisor.
  SDiv,
  UDiv,
  SRem,
  URem,
  // A site checks the count. A Shl whose `id` is 1 is signed, and its site checks the result too.
  Shl,
  LShr,
  AShr,
  And,
  Or,
  Xor,
  ZExt,
  SExt,
  Trunc, ///< With `id` 0 or 1, the operand is known to fit the unsigned or the signed type.
  // Conditions, on two Int, Pointer or Math operands of one type. Math ones compare as signed.
  Eq,
  Ne,
  SLt,
  SLe,
  ULt,
  ULe,
  Select, ///< Operand 1 if the condition operand 0 holds, else operand 2. Those two have no checks.
  FAdd,
  FSub,
  FMul,
  FDiv,
  FNeg,
  FCompare, ///< A condition that holds for the outcomes in the FloatOutcome mask `id`.
  FConvert,
  SIntToFloat,
  UIntToFloat,
  FloatToSInt,
  FloatToUInt,
  /// Operand 0 moved by operand 1 bytes, a signed Int of pointer width. If `value` is positive, the
  /// result is confined to the member array of that many bytes that starts there. If it is
  /// wholeObject, the result is no longer confined.
  PtrAdd,
  PtrToInt, ///< Of pointer width.
  IntToPtr, ///< From pointer width.
  /// The bytes from pointer operand 0 to the end of its object, a signed Int of pointer width.
  BytesLeft,
};

enum FloatOutcome : std::uint8_t { floatEqual = 1, floatGreater = 2, floatLess = 4, floatNan = 8 };

/// An expression changes nothing, but its checks run, operands first and left to right, and end
/// the executions that fail them. Operands have smaller ids than their user, and a tree is at most
/// maxExprDepth deep.
struct Expr {
  Op op = Op::Unknown;
  Type type;
  std::array<ExprId, 3> operands{none, none, none};
  std::uint32_t id = none;
  SiteId site = none;
  double real = 0;
  Int128 value = 0; ///< A constant that does not fit is spelt as arithmetic, or is Unknown.
};
inline constexpr unsigned maxExprDepth = 200;
inline constexpr Int128 wholeObject = -1;
inline constexpr std::uint32_t uninitialized = 1, variableArgument = 2, racing = 3;

struct Call {
  ExprId callee = none; ///< Op::Function for a direct call.
  /// Arguments and results may differ from the callee's in number and type, as in old C.
  std::vector<ExprId> arguments;
  std::vector<SiteId> argumentSites; ///< One each; none where there is nothing to check.
  std::vector<VarId> results;        ///< Several for a struct that is returned in registers.
  SiteId site = none;                ///< Always set.
};

struct Statement {
  enum Kind : std::uint8_t {
    Assign,   ///< Variable `id` = `value`; the two agree in kind and width.
    Store,    ///< *`address` = `value`, checked if there is a site. `value` is evaluated first.
    Evaluate, ///< `value`, for its checks.
    Assume,   ///< Keeps the executions where the condition `value` holds.
    /// Checks the condition `value`. Statements may share a site: an assertion that became
    /// branches is Assert(1) on the paths where it holds and Assert(0) on the others.
    Assert,
    Call,     ///< Program::calls[`id`].
    Allocate, ///< A new, uninitialised instance of object `id`, of `value` bytes.
    Release,  ///< Ends the lifetime of object `id`, if it has begun.
    Point,    ///< The invariant of point `id` is taken here.
  };
  Kind kind = Evaluate;
  std::uint32_t id = none;
  ExprId value = none;
  ExprId address = none;
  SiteId site = none;
};

struct Terminator {
  enum Kind : std::uint8_t {
    Goto,   ///< To any one of the targets; with none, the execution ends.
    Branch, ///< To target 0 if the condition `value` holds, else to target 1.
    Switch, ///< To target i if `value` equals cases[i] modulo 2^bits, else to the last target.
    Return, ///< With the values of Function::results.
  };
  Kind kind = Goto;
  ExprId value = none;
  std::vector<BlockId> targets;
  std::vector<Int128> cases;
};

struct Block {
  std::vector<Statement> statements;
  Terminator terminator;
};

/// Something that the source demands of a function's callers.
struct Precondition {
  ExprId condition = none;       ///< Over the parameters and memory, without checks.
  std::uint32_t argument = none; ///< The index of the pointer argument it is about, if any.
  bool isNullCheck = false;
  std::string text; ///< `n <= len(a)`.
};

/// What the C prototype of a function without a body says. Empty if there is none.
struct Prototype {
  struct Parameter {
    CTypeId type = none;
    bool isReadOnly = false; ///< What it points to is `const`, or has the access mode `read_only`.
  };
  bool isGiven = false;
  CTypeId result = none;
  std::vector<Parameter> parameters; ///< One for each argument of a call, up to any `...`.
  bool returnsNewObject = false;
  bool returnsNonNull = false;
  std::vector<std::uint32_t> sizeArguments; ///< Their product is the size of that object.

  bool isReadOnly(std::size_t argument) const {
    return argument < parameters.size() && parameters[argument].isReadOnly;
  }
};

struct Function {
  std::string name; ///< As in the source. Intrinsics bear their libc name, such as `memcpy`.
  Position position;
  std::vector<VarId> parameters; ///< Also of a function that has preconditions but no body.
  std::vector<VarId> results;
  std::vector<Block>
      blocks; ///< Empty if there is no body. Block 0 is the entry; nothing jumps to it.
  std::vector<Precondition> preconditions;
  bool isExported = false;
  bool isVariadic = false;
  bool neverReturns = false;
  bool returnsTwice = false;
  bool writesNoMemory = false;   ///< Declared `const` or `pure`, or such an intrinsic.
  bool clobbersMemory = false;   ///< Assembly that may write every escaped object.
  bool isAssembly = false;       ///< Inline assembly, as a function without a body.
  bool isInSystemHeader = false; ///< Its body is not the user's code.
  bool hasPrivateName = false;   ///< It is exported only under an alias.
  bool runsOnce = false;         ///< The program starts here, although it is not called `main`.
  bool isInterrupt = false;      ///< It has an attribute that says so.
  bool isOnlyCalled = false;     ///< It is `main`, but the program starts in its caller.
  Prototype prototype;
  bool runsBeside = false; ///< A thread or a handler may run it, between any two other statements.

  bool isStart() const { return runsOnce || (name == "main" && !isOnlyCalled); }
};

/// A place where an invariant is reported.
struct Point {
  enum Kind : std::uint8_t { Statement, Loop, Exit, Location };
  /// A named scalar: exactly one of the two ids is set.
  struct InScope {
    VarId variable = none;
    ObjectId object = none;
  };
  Kind kind = Statement;
  Position position;
  FunctionId function = none;
  std::string location;       ///< The state's name, in a FAST model.
  std::vector<InScope> scope; ///< In declaration order, without the shadowed ones.
};

struct SourceFile {
  std::string path; ///< As the user or the include directive named it.
  std::string text; ///< UTF-8 with \n line ends; empty if the file can't be read.
  bool isSystemHeader = false;
};

/// Something taken on trust, for the report.
struct Assumption {
  Position position;
  std::string message;
  friend auto operator<=>(const Assumption &, const Assumption &) = default;
};

/// From `low` to `high`, both included.
struct AddressRange {
  std::uint64_t low = 0, high = 0;
};

struct Program {
  bool isAutomaton = false; ///< Read from a FAST file: one function over Math variables.
  bool isBigEndian = false;
  std::uint32_t pointerBits = 64;
  std::uint32_t longBits = 64;
  std::uint32_t wcharBits = 32;
  bool isBareMetal = false;
  std::vector<AddressRange> deviceMemory; ///< If empty, any fixed address may be a device's.

  std::vector<SourceFile> files;
  std::vector<CType> cTypes;
  std::vector<Variable> variables;
  std::vector<Object> objects;
  std::vector<Site> sites;
  std::vector<Expr> exprs;
  std::vector<Call> calls;
  std::vector<Function> functions;
  std::vector<Point> points;
  std::vector<FunctionId> constructors; ///< In the order they run, before the entry function.
  std::vector<FunctionId> destructors;
  std::vector<FunctionId> interruptHandlers; ///< The hardware may call them at any time.
  std::vector<Assumption> assumptions;
};

} // namespace numan::ir
