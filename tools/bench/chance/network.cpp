// The direct method with a dependency graph.

#include "../chance.h"

int main(int, char **argv) {
  const int64_t species = flag(argv, 1), n = flag(argv, 2), duration = flag(argv, 3),
                samples = flag(argv, 4);

  struct Reaction {
    int in[2], out[2];
    double k;
  }; // index `species` is no molecule, with a count of 1

  std::vector<Reaction> reactions;
  const int none = species;
  for (int i = 0; i < n / 2; ++i) {
    auto pick = [&](int j, int m) { return int(noise(8 * i + j) % m); };
    int a = pick(0, species), b = (a + 1 + pick(1, species - 1)) % species;
    int c = pick(2, species), d = (c + 1 + pick(3, species - 1)) % species;
    double k = (1 + pick(4, 100)) / 100.0, weight = 1 + a % 2;
    if (i % 2)
      weight *= (1 + b % 2) / 100.0 / (1 + c % 2) / (1 + d % 2);
    else
      b = d = none, weight /= 1 + c % 2;
    double back = k * weight, forth = i % 2 ? k / 100.0 : k;
    reactions.push_back({{a, b}, {c, d}, forth});
    reactions.push_back({{c, d}, {a, b}, back});
  }
  std::vector<std::vector<int>> readers(species + 1), affected(reactions.size());
  for (size_t r = 0; r < reactions.size(); ++r)
    for (int s : reactions[r].in)
      if (s != none)
        readers[s].push_back(r);
  for (size_t r = 0; r < reactions.size(); ++r) {
    auto &list = affected[r];
    for (int s : {reactions[r].in[0], reactions[r].in[1], reactions[r].out[0], reactions[r].out[1]})
      list.insert(list.end(), readers[s].begin(), readers[s].end());
    std::ranges::sort(list);
    list.erase(std::ranges::unique(list).begin(), list.end());
  }
  std::vector<double> count(species + 1, 100.0);
  count[none] = 1;
  // Propensities are summed in blocks of 64, so that a change costs one addition and a choice two
  // short scans.
  std::vector<double> rate(reactions.size()), block((reactions.size() + 63) / 64);
  double total = 0;
  auto weigh = [&](int r) {
    double now = reactions[r].k * count[reactions[r].in[0]] * count[reactions[r].in[1]],
           change = now - rate[r];
    rate[r] = now, block[r / 64] += change, total += change;
  };
  for (size_t r = 0; r < reactions.size(); ++r)
    weigh(r);
  Random random;
  double odd = 0;
  int64_t sample = 0;
  for (double t = 0;;) {
    t += random.wait(total);
    for (; sample < samples && (sample + 1.0) * duration / samples < t; ++sample) {
      odd = 0;
      for (int s = 1; s < species; s += 2)
        odd += count[s];
    }
    if (sample == samples)
      break;
    double u = random.uniform() * total;
    size_t b = 0;
    while (b + 1 < block.size() && u >= block[b])
      u -= block[b++];
    size_t r = 64 * b;
    while (r + 1 < rate.size() && u >= rate[r])
      u -= rate[r++];
    if (rate[r] == 0)
      continue;
    for (int s : reactions[r].in)
      --count[s];
    for (int s : reactions[r].out)
      ++count[s];
    for (int other : affected[r])
      weigh(other);
  }
  std::printf("%ld\n", std::lround(12 * odd / (100 * species)));
}
