// The compiler's requests as functions. They run on a large stack (`runOnLargeStack`), and throw
// only `Cancelled`, `InternalError`, `profile::Refused` and `std::bad_alloc`.
#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/backend/object/format.hpp"
#include "core/base/decision.hpp"
#include "core/base/options.hpp"
#include "core/base/source.hpp"
#include "core/memo/request.hpp"

namespace smelt::backend {
class Outlet;
struct Platform;
}  // namespace smelt::backend

namespace smelt::profile {
struct Profile;
}  // namespace smelt::profile

namespace smelt::pipeline {

struct Findings;

// What `disable` and `dump` accept.
auto passNames() -> std::vector<std::string_view>;
auto dumpNames() -> std::vector<std::string_view>;
// Both also accept the name that a pass had in an earlier release, as this one.
auto presentNameOf(std::string_view former) -> std::optional<std::string_view>;

struct Input {
  Files& files;
  SourcePtr entry;
  // Any thread may set it.
  const std::atomic<bool>* cancelled = nullptr;
};

struct Checked {
  bool ok = false;
  std::vector<Diagnostic> diagnostics;
  std::vector<memo::StageReport> stages;
  // The milliseconds of `optimize`, by kind of round.
  std::map<std::string_view, double> rounds;
  // Only `checkFrontEnd` sets it: `check` may find more.
  bool hasUncheckedDirectives = false;
};

// What became of one copy of a call, in the words of `CallInstance`.
struct Fate {
  std::string_view outcome;
  std::string_view reason;

  friend auto operator<=>(const Fate&, const Fate&) = default;
};

struct TurnedCall {
  // Of the callee.
  Location location;
  // The distinct fates of its copies.
  std::vector<Fate> before;
  std::vector<Fate> after;
};

struct Optimized : Checked {
  std::map<std::string, uint64_t> counts;
  // By the latest edit that changed any code.
  std::vector<TurnedCall> turned;
  std::string ir;
};

struct Output {
  // In place of an object.
  bool isListing = false;
  bool hasHeader = false;
  // The pipeline fills in its private symbols.
  backend::Format format;
  // With it, an executable is made in place of an object.
  const backend::Platform* platform = nullptr;
  // As in `backend::LinkTask`.
  backend::Outlet* outlet = nullptr;
};

struct Emitted : Checked {
  // Null unless `ok`.
  std::shared_ptr<const std::string> bytes;
  // The C declarations of the exports, if they were asked for.
  std::string header;
  // Why `bytes` is an object although an executable was asked for: the imports that nothing
  // defines.
  std::vector<Diagnostic> missing;
};

// A way to follow a hint that can be made into an edit.
struct Remedy {
  enum class Kind : uint8_t { InlineCall, InlineFunction, OwnCopy, PassCaptured };

  Kind kind = Kind::InlineCall;
  // Those that it changes.
  std::vector<Site> functions;
};

struct Fix {
  struct Insertion {
    SourcePtr source;
    uint32_t offset = 0;
    std::string text;
  };

  std::string title;
  // By path and offset, and no two at one place.
  std::vector<Insertion> insertions;
};

// Up to `fix`, the fields are those of `smelt/explain-inlining-decision`. An empty one is left out.
struct CallInstance {
  struct Callee {
    std::string name;
    // Its source is null for a primitive.
    Location location;
  };

  std::string context;
  std::string_view outcome;
  std::string_view reason;
  // Both are zero unless the inliner weighed the callee.
  uint32_t cost = 0;
  uint32_t budget = 0;
  std::vector<Callee> callees;
  std::string_view environment;
  std::string variable;
  std::string_view closure;
  std::vector<Note> path;
  // The first line is the verdict. Any second one says what became of the closure.
  std::string message;
  std::string hint;
  bool isPrimitive = false;
  // It has been tried, and turns the verdict.
  std::optional<Fix> fix;
  // The best first.
  std::vector<Remedy> remedies;
};

// A cost in the profile that the options name, and its part of the whole run's.
struct Share {
  double seconds = 0;
  double ofTime = 0;
  double ofBytes = 0;
};

struct PlacedShare {
  Span span;
  Share share;
};

struct CallSite {
  // Of the callee: `f` or `f a` in `f a b`, and the operator of an infix call.
  Location location;
  // Some copy of it is in a loop or a recursive function.
  bool inLoop = false;
  // It passes a later argument of a curried call that is made at once, and repeats its verdict.
  bool continuesCall = false;
  // Never empty.
  std::vector<CallInstance> instances;
  // With its callee. Nothing without a profile.
  std::optional<Share> share;
  // In a ranking: a guess at how often it runs.
  std::optional<double> frequency;
};

struct Explained : Checked {
  // In the order of the text.
  std::vector<CallSite> sites;
  // What the places there spend themselves. Nothing without a profile.
  std::optional<std::vector<PlacedShare>> shares;
};

// An innermost loop that goes through an array or vector of words or reals.
struct ExplainedLoop {
  // Of its first access.
  Location location;
  // How many iterations it does at a time, or zero if it is not vectorised.
  uint32_t lanes = 0;
  std::string message;
  std::string hint;
};

struct Ranked : Checked {
  // The most important first.
  std::vector<CallSite> sites;
  // With those that were left out.
  size_t remaining = 0;
};

enum class CallEnd : uint8_t { Caller, Callee };

enum class View : uint8_t { Ir, MachineCode };

// One entry under one set of options. It keeps every stage's results, and updates them in place.
// Requests on one workspace run one at a time; different workspaces may run at once.
class Workspace {
 public:
  Workspace(memo::Caches& caches, Options options);
  ~Workspace();

  // It reads the options' profile, but optimises only if there are directives that may be broken.
  auto check(const Input& input) -> Checked;
  auto checkFrontEnd(const Input& input) -> Checked;
  // `dump` is empty or one of `dumpNames`.
  auto optimize(const Input& input, std::string_view dump) -> Optimized;
  auto emit(const Input& input, Output output) -> Emitted;
  // The calls in the file with this canonical path whose callee overlaps `span`. An empty span is a
  // position, which the callee must cover.
  auto explain(const Input& input, const std::string& path, Span span) -> Explained;
  // The same at a position, with fixes. Each that is tried costs as much as an edit.
  auto explainWithFixes(const Input& input, const std::string& path, uint32_t offset) -> Explained;
  // Of the same span. It takes linear time, and gives none if the program has errors.
  auto loops(const Input& input, const std::string& path, Span span) -> std::vector<ExplainedLoop>;
  // At most `top` of the calls that were not inlined: in that file, or without one in all but the
  // Basis Library.
  auto rank(const Input& input, const std::string& path, size_t top) -> Ranked;
  // Whether `explain` has a call at that position. It runs the front end alone.
  auto isCallee(const Input& input, const std::string& path, uint32_t offset) -> bool;
  // The calls that can run and have that end in `span`, each as the expression that is called and a
  // function that it can be. It takes linear time, and gives none if the program has errors.
  auto calls(const Input& input, const std::string& path, Span span, CallEnd end)
      -> std::vector<std::pair<Location, Location>>;
  // The optimised functions that hold code from `span`. Nothing if the program has errors.
  auto view(const Input& input, const std::string& path, Span span, View view)
      -> std::optional<std::string>;
  // Sums up the profile that was read from `path`, after restoring its tail calls.
  auto report(const Input& input, profile::Profile& profile, const std::string& path) -> Findings;

  // Every file that the latest request depended on, which takes linear time.
  auto inputs() const -> std::vector<SourcePtr>;
  // The paths through links by which it reached some of them.
  auto links() const -> std::vector<std::string>;
  // Whether the file with this canonical path is one of them.
  auto reads(const std::string& path) const -> bool;
  // Or is a member of a `.cm` file that the program does not use.
  auto skips(const std::string& path) const -> bool;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace smelt::pipeline
