// Writes the explanation of one copy of one call. The files that are named below share this class.
//
// A hint asks only for what the user can do, so for no change to an installed library.
#pragma once

#include <string>
#include <vector>

#include "core/pipeline/explain/evidence.hpp"
#include "core/pipeline/explain/source_names.hpp"

namespace smelt::pipeline {

class Writer {
 public:
  Writer(Compilation& compilation, Evidence& evidence, const CallCopy& copy, Location call);

  auto write() -> CallInstance;

 private:
  struct Callee {
    // None if the call was resolved before flow analysis.
    Key key;
    cps::Origin origin;
    Location location;
  };

  // writer.cpp
  auto locate(const Site& site) const -> Location;
  auto functionOf(Key key) const -> const reach::Function&;
  auto nameOf(const cps::Origin& function) const -> std::string;
  auto isOwn(const Site& site) const -> bool { return isUsersOwn(compilation_, site); }
  // The callee as the call spells it, if that is short enough to quote.
  auto operand() const -> std::string;
  void findCallees();
  void addStep(const Location& location, std::string message);
  void suggest(const std::string& hint);

  // describe_verdict.cpp: a call with one callee.
  void describeVerdict();
  auto acceptance() -> std::string;
  auto weight() const -> std::string;
  // Whether `(*#inline*)` could be written at the call, and has not been asked for already. If so,
  // that is a remedy.
  auto offerDirective() -> bool;
  void describeTooLarge();
  void describeFullCaller();
  void describeRecursion();
  void showCycle(const Cycle& cycle);

  // describe_dispatch.cpp: a call with several.
  void describeDispatch();
  auto describe(const std::vector<Waypoint>& route) const -> std::string;
  void suggestCopies(const std::vector<std::vector<Waypoint>>& routes);

  // describe_closure.cpp: whether a call with one callee needs its closure.
  void describeEnvironment();
  auto keepClosure(const reach::Variable& variable, std::string_view why) -> std::string;
  void describe(const reach::Rebound& rebound);
  void describe(const reach::OutOfScope& hidden);
  auto describeSafe(bool isClosed, bool isKept) const -> std::string_view;

  Compilation& compilation_;
  Evidence& evidence_;
  const CallCopy& copy_;
  const flow::Facts& facts_;
  const cps::Instance& instance_;
  Location call_;
  std::vector<Callee> callees_;
  CallInstance out_;
};

}  // namespace smelt::pipeline
