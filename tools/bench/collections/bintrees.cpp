// Binary trees whose nodes own their children.

#include "../common.h"

#include <memory>

struct Node {
  std::unique_ptr<Node> l;
  int64_t k;
  std::unique_ptr<Node> r;
};

static std::unique_ptr<Node> make(int d, int64_t k) {
  // NOLINTNEXTLINE(modernize-make-unique): a node is allocated before its children, as it is read.
  return d ? std::unique_ptr<Node>(new Node{make(d - 1, 2 * k), k, make(d - 1, 2 * k + 1)})
           : nullptr;
}

static int64_t total(const Node *t) { return t ? total(t->l.get()) + t->k + total(t->r.get()) : 0; }

int main(int, char **argv) {
  int64_t sum = 0;
  for (int k = 0; k < flag(argv, 2); ++k)
    sum += total(make(flag(argv, 1), k).get());
  std::printf("%ld\n", sum);
}
