// Symbolic differentiation on shared terms.

#include "../common.h"

#include <memory>

enum Kind { Num, X, Add, Mul, Inv, Log, Exp };
struct Node;
using Term = std::shared_ptr<const Node>;

struct Node {
  Kind k;
  int64_t n;
  Term a, b;
};

static Term num(int64_t n) { return std::make_shared<Node>(Node{Num, n}); }

static Term make(Kind k, Term a = {}, Term b = {}) {
  return std::make_shared<Node>(Node{k, 0, std::move(a), std::move(b)});
}

const Term zero = num(0), one = num(1), minus = num(-1);

static bool is(const Term &t, int n) { return t->k == Num && t->n == n; }

static Term add(Term a, Term b) {
  return a->k == Num && b->k == Num ? num(a->n + b->n)
         : is(a, 0)                 ? b
         : is(b, 0)                 ? a
                                    : make(Add, std::move(a), std::move(b));
}

static Term mul(Term a, Term b) {
  return a->k == Num && b->k == Num ? num(a->n * b->n)
         : is(a, 0) || is(b, 0)     ? zero
         : is(a, 1)                 ? b
         : is(b, 1)                 ? a
                                    : make(Mul, std::move(a), std::move(b));
}

static Term d(const Term &t) {
  switch (t->k) {
  case Num: return zero;
  case X: return one;
  case Add: return add(d(t->a), d(t->b));
  case Mul: return add(mul(d(t->a), t->b), mul(t->a, d(t->b)));
  case Inv: return mul(mul(minus, d(t->a)), mul(t, t));
  case Log: return mul(d(t->a), make(Inv, t->a));
  default: return mul(t, d(t->a));
  }
}

static int64_t nodes(const Term &t) { return t ? 1 + nodes(t->a) + nodes(t->b) : 0; }

int main(int, char **argv) {
  Term x = make(X), t = make(Exp, make(Mul, x, make(Log, x)));
  for (int k = flag(argv, 1); k--;)
    t = d(t);
  std::printf("%ld\n", nodes(t));
}
