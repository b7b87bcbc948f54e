// What generated code knows about the runtime's help with strategies; see Abi.h for conventions.
// Generated code finds occurrences and evaluates rules. These structures remember and choose.
#pragma once

#include "runtime/Abi.h"

namespace mgs::runtime {

/// Simulated time. Where a function takes a null one, its choice takes no time.
struct Clock {
  double elapsed;
  double duration;
};

/// Chooses one of a stream of entries, in proportion to its rate. It starts with a `total` of 0.
struct Lottery {
  double total;
  /// The entry that takes the total past this is the new winner. Zero until it is drawn.
  double threshold;
  /// Rates are multiplied by its square, so that their sum neither overflows nor is tiny.
  double scale;
};

class Shuffler;
class Pool;
class Agenda;

/// A sequence with holes, so that it can change in length while its elements keep their slots.
/// The first and the last slot stand for its two ends, and hold no element.
struct Strand {
  Collection *slots;
  int64_t capacity;
  int64_t size;
  /// For each slot, the next occupied one on either side. `next` is zero at a hole.
  int64_t *next;
  int64_t *previous;
  /// The slots that the last splice filled, emptied or gave another neighbour.
  const int64_t *changes;
  int64_t changeCount;
};

/// One of the distinct values of a set or bag. Its count may be zero.
struct Species {
  Species *next;
  uint64_t count;
  std::byte *value;
};

/// A set or bag while rules are applied to its counts.
struct Vessel {
  /// The species, in ascending order.
  Species *first;
  /// For `Request::Examine`: the species that each occurrence must include, or null for all.
  Species *subject;
  /// For a request for products: the species that the items of the rule stand for.
  Species *const *reactants;
};

struct VesselOptions {
  int64_t distinct;
  /// Whether rates stay as they are and there are many steps, so that they are worth remembering.
  int64_t remembers;
  /// Whether a step that changes nothing is the last.
  int64_t settles;
  int64_t longestPattern;
  /// A guess at the instructions that it takes to try every rule on one combination of species.
  int64_t trialCost;
};

/// What a vessel needs from generated code. Any other number asks for the products of that rule.
enum class Request : int64_t { Finished = -2, Examine = -1 };

extern "C" {

// Choosing without memory.
/// Tells whether the new entry is the winner so far.
int64_t mgs_lottery_enter(Lottery *lottery, double rate);
/// Tells whether there is a winner, and it fires in time.
int64_t mgs_lottery_fires(const Lottery *lottery, Clock *clock);

// Random orders, each made as far as it is needed. One is in progress at each `depth`.
Shuffler *mgs_shuffler_open();
/// The `number`-th of `count` in a random order. `number` must go up by one from zero.
int64_t mgs_shuffler_pick(Shuffler *shuffler, int64_t depth, int64_t number, int64_t count);
void mgs_shuffler_close(Shuffler *shuffler);

// Occurrences with rates. An occurrence is its rule's number, then `longest` positions, of which
// those that its pattern does not need are `positions`.
Pool *mgs_pool_open(int64_t positions, int64_t longest);
void mgs_pool_add(Pool *pool, const uint32_t *occurrence, double rate);
/// Withdraws each occurrence that includes the position.
void mgs_pool_withdraw(Pool *pool, int64_t position);
/// Null if none fires in time.
const uint32_t *mgs_pool_draw(Pool *pool, Clock *clock);
void mgs_pool_close(Pool *pool);

// An ordered set of numbers below `bound`.
Agenda *mgs_agenda_open(int64_t bound);
void mgs_agenda_add(Agenda *agenda, int64_t number);
/// The least number, or `bound` if there is none.
int64_t mgs_agenda_first(const Agenda *agenda);
void mgs_agenda_remove_first(Agenda *agenda);
void mgs_agenda_close(Agenda *agenda);

// Sequences whose length changes.
/// Consumes `view`.
Strand *mgs_strand_open(View view, const Layout *layout);
/// Consumes the next value of a replacement.
void mgs_strand_stage(Strand *strand, const std::byte *value);
/// Replaces the path between two slots. If the capacity changes, so has every slot.
void mgs_strand_splice(Strand *strand, int64_t first, int64_t last);
View mgs_strand_close(Strand *strand);

// Sets and bags as counts.
/// Consumes `view`. Steps are counted in `run`, unless that is null.
Vessel *mgs_vessel_open(View view, const Layout *layout, const VesselOptions *options,
                        Progress *run);
/// Sets how many more steps there may be.
void mgs_vessel_allow(Vessel *vessel, int64_t steps);
/// Takes steps until it has a `Request`.
int64_t mgs_vessel_run(Vessel *vessel, Clock *clock);
/// Answers `Request::Examine`: the rule matches these species.
void mgs_vessel_offer(Vessel *vessel, int64_t rule, Species *const *reactants, int64_t count,
                      double rate);
/// Consumes one product.
void mgs_vessel_produce(Vessel *vessel, const std::byte *value);
/// Ends the products. With `repeatable`, those reactants always give them.
void mgs_vessel_react(Vessel *vessel, int64_t repeatable);
View mgs_vessel_contents(const Vessel *vessel);
void mgs_vessel_close(Vessel *vessel);
}

} // namespace mgs::runtime
