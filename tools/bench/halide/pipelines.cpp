// usage: pipelines heat|boltzmann N PREFIX
// Compiles a model's steps on a torus of N x N to PREFIX.a, for this machine.
//
// The schedules are the fastest of about 150 that were tried on an AMD EPYC with AVX-512:
// - Vectors of 4, 8, 16 and 32 doubles. 4 takes boltzmann twice as long, and 16 is best for it.
// - Unrolling by up to 8 along a row and across rows. Four rows at once save heat loads.
// - Edges by ghost cells, or by indices modulo n, which take heat twice as long.
// - 1 to 20 steps fused. Sliding windows over whole rows are as fast as over strips, and faster
//   than overlapped tiles. Fusing saves heat a third of its time, and boltzmann a tenth.
// - Windows of 3 to 16 rows, on the stack or the heap; padded rows; bounds aligned to vectors.
// - Interleaved bands, as in layout.h. They save heat a twentieth, and slow boltzmann.

#include "layout.h"

#include <Halide.h>

#include <string>
#include <vector>

using Halide::Expr;
using Halide::Func;
using Halide::TailStrategy;

static const Halide::Var lane("lane"), x("x"), y("y"), xi("xi"), yi("yi");

static Func diffuse(const Func &g) {
  Expr around = g(lane, x, y - 1) + g(lane, x - 1, y) + g(lane, x + 1, y) + g(lane, x, y + 1);
  Func next;
  next(lane, x, y) = g(lane, x, y) + Expr(0.2) * (around - Expr(4.0) * g(lane, x, y));
  return next;
}

static Func streamAndCollide(const Func &g) {
  // o e n w s ne nw sw se
  const int dx[] = {0, -1, 0, 1, 0, -1, 1, 1, -1}, dy[] = {0, 0, 1, 0, -1, 1, 1, -1, -1};
  std::vector<Expr> f(9);
  for (int k = 0; k < 9; ++k)
    f[k] = g(lane, x + dx[k], y + dy[k])[k];
  Expr rho = f[0] + f[1] + f[2] + f[3] + f[4] + f[5] + f[6] + f[7] + f[8];
  Expr u = (f[1] + f[5] + f[8] - f[3] - f[6] - f[7]) / rho;
  Expr v = (f[2] + f[5] + f[6] - f[4] - f[7] - f[8]) / rho;
  Expr one(1.0), square = Expr(1.5) * (u * u + v * v);
  std::vector<Expr> q(9, Expr(4.0 / 9.0) * rho * (one - square));
  // Opposite directions share their products, which changes no bit of the result.
  auto opposite = [&](int forth, int back, double weight, const Expr &cu) {
    Expr linear = Expr(3.0) * cu, quadratic = Expr(4.5) * cu * cu;
    q[forth] = Expr(weight) * rho * (one + linear + quadratic - square);
    q[back] = Expr(weight) * rho * (one - linear + quadratic - square);
  };
  opposite(1, 3, 1.0 / 9.0, u);
  opposite(2, 4, 1.0 / 9.0, v);
  opposite(5, 7, 1.0 / 36.0, u + v);
  opposite(8, 6, 1.0 / 36.0, u - v);
  for (int k = 0; k < 9; ++k)
    f[k] += Expr(1.7) * (q[k] - f[k]);
  Func next;
  next(lane, x, y) = Halide::Tuple(f);
  return next;
}

/// Each earlier step keeps a window of rows, which slides down with the last step's loop.
static void slide(std::vector<Func> &steps, int rows) {
  for (size_t i = 0; i + 1 < steps.size(); ++i)
    steps[i]
        .store_root()
        .compute_at(steps.back(), y)
        .fold_storage(y, rows)
        .store_in(Halide::MemoryType::Stack);
}

static void scheduleHeat(std::vector<Func> &steps) {
  for (Func &step : steps)
    step.split(x, x, xi, 2, TailStrategy::ShiftInwards)
        .split(y, y, yi, 4, TailStrategy::ShiftInwards)
        .reorder(lane, xi, yi, x, y)
        .vectorize(lane)
        .unroll(xi)
        .unroll(yi);
  slide(steps, 8);
}

static void scheduleBoltzmann(std::vector<Func> &steps) {
  for (Func &step : steps)
    step.vectorize(x, 16, TailStrategy::RoundUp).unroll(lane).align_storage(x, 8);
  slide(steps, 3);
}

/// Fixes every size and stride, so that Halide knows which accesses are aligned.
static void fixShapes(const Layout &layout, Halide::ImageParam &input, const Func &output) {
  const int row = layout.columns() * layout.lanes;
  input.dim(0).set_bounds(0, layout.lanes);
  input.dim(1).set_bounds(-layout.margin(), layout.columns()).set_stride(layout.lanes);
  input.dim(2).set_bounds(-layout.top(), layout.rows()).set_stride(row);
  input.dim(3).set_bounds(0, layout.fields).set_stride(row * layout.rows());
  input.set_host_alignment(64);
  std::vector<Halide::OutputImageParam> fields = output.output_buffers();
  fields[0].dim(0).set_bounds(0, layout.lanes);
  fields[0].dim(1).set_bounds(0, layout.width());
  fields[0].dim(2).set_bounds(0, layout.n);
  for (Halide::OutputImageParam &field : fields) {
    field.dim(1).set_stride(layout.lanes).dim(2).set_stride(row);
    field.set_host_alignment(64);
  }
}

int main(int, char **argv) {
  const bool heat = std::string(argv[1]) == "heat";
  const Layout layout = (heat ? heatLayout : boltzmannLayout)(std::stoi(argv[2]));
  Halide::ImageParam input(Halide::Float(64), 4, "input");
  std::vector<Expr> fields(layout.fields);
  for (int k = 0; k < layout.fields; ++k)
    fields[k] = input(lane, x, y, k);
  Func state;
  state(lane, x, y) = Halide::Tuple(fields);

  std::vector<Func> steps(layout.fused);
  for (Func &step : steps) {
    step = state = (heat ? diffuse : streamAndCollide)(state);
    step.bound(lane, 0, layout.lanes);
  }
  state.bound(x, 0, layout.width()).bound(y, 0, layout.n);
  (heat ? scheduleHeat : scheduleBoltzmann)(steps);
  fixShapes(layout, input, state);
  state.compile_to_static_library(
      argv[3], {input}, "advance",
      Halide::get_host_target().with_feature(Halide::Target::StrictFloat));
}
