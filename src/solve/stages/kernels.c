/* The inner loops of the stage solver. They are written once, for any shape, and compiled again for
 * each common shape with AVX2, where they unroll completely. */
#include "expr/cpu.h"
#include "solve/stages/private.h"

#include <math.h>

#define INLINE static inline __attribute__((always_inline))

enum {
  MOST_VECTORS = 4, /* in a row of a shape that unrolls */
  MOST_ROWS = 4,    /* that are multiplied together */
};

typedef struct {
  size_t lanes;
  size_t terms;
} Shape;

INLINE UovoVector *vector_at(void *values)
{
  return values;
}

INLINE const UovoVector *constant_at(const void *values)
{
  return values;
}

/* *sum = x times one vector's width of columns, from a matrix whose rows are @stride apart. Small
 * terms come first, and two chains hide the latency. */
INLINE void dot(const double *restrict x, size_t depth, const double *restrict columns,
                size_t stride, UovoVector *sum)
{
  UovoVector odd = x[depth - 1] * *constant_at(columns + (depth - 1) * stride);
  UovoVector even = x[depth - 2] * *constant_at(columns + (depth - 2) * stride);
#pragma GCC unroll 8
  for (size_t j = depth - 2; j > 0; j -= 2) {
    odd += x[j - 1] * *constant_at(columns + (j - 1) * stride);
    even += x[j - 2] * *constant_at(columns + (j - 2) * stride);
  }
  *sum = odd + even;
}

INLINE void multiply(const double *restrict x, size_t depth, const double *restrict matrix,
                     size_t width, double *restrict product)
{
#pragma GCC unroll 4
  for (size_t at = 0; at < width; at += UOVO_WIDTH)
    dot(x, depth, matrix + at, width, vector_at(product + at));
}

/* Rows that are multiplied by a matrix together. They share its loads, and their sums hide each
 * other's latency. */
typedef struct {
  size_t count;
  size_t rows[MOST_ROWS];
} Group;

/* The last row is repeated to fill the group. */
INLINE Group group_from(size_t first, size_t count, size_t m)
{
  Group group = {.count = count};
  for (size_t r = 0; r < count; r++)
    group.rows[r] = MIN(first + r, m - 1);
  return group;
}

INLINE void multiply_rows(const double *const *x, size_t n_rows, size_t depth,
                          const double *restrict matrix, size_t stride, size_t count,
                          UovoVector sums[MOST_ROWS][MOST_VECTORS])
{
  for (size_t r = 0; r < n_rows; r++)
    for (size_t v = 0; v < count; v++)
      sums[r][v] = (UovoVector){0};
#pragma GCC unroll 16
  for (size_t j = depth; j > 0; j--)
    for (size_t r = 0; r < n_rows; r++)
      for (size_t v = 0; v < count; v++)
        sums[r][v] += x[r][j - 1] * constant_at(matrix + (j - 1) * stride)[v];
}

/* How many vectors of a row to take at once: all of them where the loops unroll. */
INLINE size_t vectors_at_once(size_t width)
{
  return __builtin_constant_p(width) ? width / UOVO_WIDTH : 1;
}

/* One state at the nodes: start + (remainder + scale * terms . matrix + slope * nodes). */
INLINE void expand_row(Shape shape, const double *restrict terms, const double *restrict matrix,
                       double scale, double start, double remainder, double slope,
                       const double *restrict nodes, double *restrict out)
{
#pragma GCC unroll 4
  for (size_t at = 0; at < shape.lanes; at += UOVO_WIDTH) {
    UovoVector sum;
    dot(terms, shape.terms, matrix + at, shape.lanes, &sum);
    if (nodes)
      sum = scale * sum + (slope * *constant_at(nodes + at) + remainder);
    else
      sum = scale * sum + remainder;
    *vector_at(out + at) = start + sum;
  }
}

/* Writes the states of the rows from @first to @end at the nodes into @evaluator. */
INLINE void expand(const UovoStages *stages, Shape shape, size_t first, size_t end,
                   UovoEvaluator *evaluator)
{
  for (size_t row = first; row < end; row++) {
    size_t i = stages->states[row];
    expand_row(shape, stages->gamma + row * shape.terms, stages->integrals, stages->h, stages->y[i],
               stages->solver->remainder[i], 0, NULL, evaluator->in + i * shape.lanes);
  }
}

INLINE void expand_group_twice(const UovoStages *stages, Shape shape, size_t first)
{
  size_t n = stages->n_pairs;
  const double *terms[MOST_ROWS];
  for (size_t r = 0; r < MOST_ROWS; r++)
    terms[r] = stages->gamma + (n + first + r) * shape.terms;
  size_t count = vectors_at_once(shape.lanes);
  double h = stages->h;
  const double *nodes = stages->integrals;
  for (size_t at = 0; at < shape.lanes; at += count * UOVO_WIDTH) {
    UovoVector sums[MOST_ROWS][MOST_VECTORS];
    multiply_rows(terms, MOST_ROWS, shape.terms, stages->twice + at, shape.lanes, count, sums);
    for (size_t r = 0; r < MOST_ROWS; r++) {
      size_t i = stages->states[first + r];
      double start = stages->y[i];
      double remainder = stages->solver->remainder[i];
      double slope = h * stages->y[stages->states[n + first + r]];
      UovoVector *out = vector_at(stages->forces->in + i * shape.lanes + at);
      for (size_t v = 0; v < count; v++)
        out[v] = start + (h * h * sums[r][v] + (slope * constant_at(nodes + at)[v] + remainder));
    }
  }
}

/* The coordinates at the nodes, from the terms of their momenta. */
INLINE void expand_twice(const UovoStages *stages, Shape shape)
{
  size_t n = stages->n_pairs;
  double h = stages->h;
  size_t row = 0;
  for (; row + MOST_ROWS <= n; row += MOST_ROWS)
    expand_group_twice(stages, shape, row);
  for (; row < n; row++) {
    size_t i = stages->states[row];
    expand_row(shape, stages->gamma + (n + row) * shape.terms, stages->twice, h * h, stages->y[i],
               stages->solver->remainder[i], h * stages->y[stages->states[n + row]],
               stages->integrals, stages->forces->in + i * shape.lanes);
  }
}

INLINE void project_row(Shape shape, const double *restrict f, const double *restrict weights,
                        double importance, double *restrict gamma, UovoVector *squares)
{
#pragma GCC unroll 4
  for (size_t at = 0; at < shape.terms; at += UOVO_WIDTH) {
    UovoVector sum;
    dot(f, shape.lanes, weights + at, shape.terms, &sum);
    UovoVector change = importance * (sum - *vector_at(gamma + at));
    *vector_at(gamma + at) = sum;
    *squares += change * change;
  }
}

/* The same for the rows from @first on, whose values of f are @f. */
INLINE void project_group(UovoStages *stages, Shape shape, size_t first, const double *const *f,
                          UovoVector *squares)
{
  size_t count = vectors_at_once(shape.terms);
  double *gamma = stages->gamma + first * shape.terms;
  const double *importance = stages->importance + first;
  for (size_t at = 0; at < shape.terms; at += count * UOVO_WIDTH) {
    UovoVector sums[MOST_ROWS][MOST_VECTORS];
    multiply_rows(f, MOST_ROWS, shape.lanes, stages->weights + at, shape.terms, count, sums);
    for (size_t r = 0; r < MOST_ROWS; r++)
      for (size_t v = 0; v < count; v++) {
        UovoVector *terms = vector_at(gamma + r * shape.terms + at) + v;
        UovoVector change = importance[r] * (sums[r][v] - *terms);
        *terms = sums[r][v];
        *squares += change * change;
      }
  }
}

/* Runs @evaluator, and takes the terms of the rows from @first on from its outputs, in order. */
INLINE void project(UovoStages *stages, Shape shape, size_t first, UovoEvaluator *evaluator,
                    const size_t *outputs, UovoVector *squares)
{
  uovo_evaluator_run(evaluator);
  size_t i = 0;
  for (; i + MOST_ROWS <= evaluator->n_outputs; i += MOST_ROWS) {
    const double *f[MOST_ROWS];
    for (size_t r = 0; r < MOST_ROWS; r++)
      f[r] = evaluator->out + (outputs ? outputs[i + r] : i + r) * shape.lanes;
    project_group(stages, shape, first + i, f, squares);
  }
  for (; i < evaluator->n_outputs; i++)
    project_row(shape, evaluator->out + (outputs ? outputs[i] : i) * shape.lanes, stages->weights,
                stages->importance[first + i], stages->gamma + (first + i) * shape.terms, squares);
}

INLINE double sweep(UovoStages *stages, Shape shape)
{
  size_t n = stages->n_pairs;
  UovoVector squares = {0};
  if (stages->sweep == UOVO_SWEEP_SECOND_ORDER) {
    expand_twice(stages, shape);
    if (!stages->solver->model->problem->separable)
      expand(stages, shape, n, 2 * n, stages->forces);
    project(stages, shape, n, stages->forces, NULL, &squares);
  } else if (stages->sweep == UOVO_SWEEP_ALTERNATE) {
    expand(stages, shape, n, 2 * n, stages->velocities);
    project(stages, shape, 0, stages->velocities, NULL, &squares);
    expand(stages, shape, 0, n, stages->forces);
    project(stages, shape, n, stages->forces, NULL, &squares);
  } else {
    expand(stages, shape, 0, stages->m, stages->rhs);
    project(stages, shape, 0, stages->rhs, stages->states, &squares);
  }
  return (squares[0] + squares[1]) + (squares[2] + squares[3]);
}

INLINE void expand_group(const UovoStages *stages, Shape shape, Group group)
{
  const double *terms[MOST_ROWS];
  for (size_t r = 0; r < group.count; r++)
    terms[r] = stages->gamma + group.rows[r] * shape.terms;
  size_t count = vectors_at_once(shape.lanes);
  double h = stages->h;
  for (size_t at = 0; at < shape.lanes; at += count * UOVO_WIDTH) {
    UovoVector sums[MOST_ROWS][MOST_VECTORS];
    multiply_rows(terms, group.count, shape.terms, stages->integrals + at, shape.lanes, count,
                  sums);
    for (size_t r = 0; r < group.count; r++) {
      size_t i = stages->states[group.rows[r]];
      double start = stages->y[i];
      double remainder = stages->solver->remainder[i];
      UovoVector *out = vector_at(stages->rhs->in + i * shape.lanes + at);
      for (size_t v = 0; v < count; v++)
        out[v] = start + (h * sums[r][v] + remainder);
    }
  }
}

INLINE void compare_group(UovoStages *stages, Shape shape, Group group)
{
  const double *f[MOST_ROWS];
  for (size_t r = 0; r < group.count; r++)
    f[r] = stages->rhs->out + stages->states[group.rows[r]] * shape.lanes;
  const double *gamma = stages->gamma;
  double *change = stages->change;
  size_t count = vectors_at_once(shape.terms);
  for (size_t at = 0; at < shape.terms; at += count * UOVO_WIDTH) {
    UovoVector sums[MOST_ROWS][MOST_VECTORS];
    multiply_rows(f, group.count, shape.lanes, stages->weights + at, shape.terms, count, sums);
    for (size_t r = 0; r < group.count; r++)
      for (size_t v = 0, place = group.rows[r] * shape.terms + at; v < count; v++)
        vector_at(change + place)[v] = sums[r][v] - constant_at(gamma + place)[v];
  }
}

INLINE void residual(UovoStages *stages, Shape shape)
{
  size_t m = stages->m;
  for (size_t row = 0; row < m; row += 2)
    expand_group(stages, shape, group_from(row, 2, m));
  uovo_evaluator_run(stages->rhs);
  size_t row = 0;
  for (; row + 2 < m; row += MOST_ROWS)
    compare_group(stages, shape, group_from(row, MOST_ROWS, m));
  if (row < m)
    compare_group(stages, shape, group_from(row, 2, m));
}

INLINE void carry(UovoStages *stages, Shape shape, double offset, double ratio, size_t n_terms)
{
  for (size_t at = 0; at < shape.lanes; at += UOVO_WIDTH) {
    UovoVector x = 2 * ratio * *vector_at(stages->nodes + at) + (2 * offset - 1);
    UovoVector below = {0};
    UovoVector value = below + 1;
    for (size_t j = 0; j < shape.terms; j++) {
      *vector_at(stages->basis + j * shape.lanes + at) = j < n_terms ? value : (UovoVector){0};
      UovoVector next = stages->rise[j] * x * value - stages->fall[j] * below;
      below = value;
      value = next;
    }
  }
  for (size_t row = uovo_stages_first_row(stages); row < stages->m; row++) {
    multiply(stages->last + row * shape.terms, shape.terms, stages->basis, shape.lanes,
             stages->values);
    multiply(stages->values, shape.lanes, stages->weights, shape.terms,
             stages->gamma + row * shape.terms);
  }
}

INLINE void mix(Shape shape, size_t n_rows, const double *from, const double *matrix, double *to)
{
  for (size_t at = 0; at < n_rows * shape.terms; at += shape.terms)
    multiply(from + at, shape.terms, matrix, shape.terms, to + at);
}

/* Puts the group's rows of J d into `mixed`. */
INLINE void apply_jacobian(UovoStages *stages, Shape shape, Group group,
                           const double *restrict jacobian)
{
  size_t m = stages->m;
  size_t count = vectors_at_once(shape.terms);
  const double *change = stages->change;
  double *mixed = stages->mixed;
  for (size_t at = 0; at < shape.terms; at += count * UOVO_WIDTH) {
    UovoVector sums[MOST_ROWS][MOST_VECTORS] = {0};
    for (size_t column = 0; column < m; column++)
      for (size_t r = 0; r < group.count; r++)
        for (size_t v = 0; v < count; v++)
          sums[r][v] += jacobian[column * m + group.rows[r]] *
                        constant_at(change + column * shape.terms + at)[v];
    for (size_t r = 0; r < group.count; r++)
      for (size_t v = 0; v < count; v++)
        vector_at(mixed + group.rows[r] * shape.terms + at)[v] = sums[r][v];
  }
}

INLINE void steer_group(UovoStages *stages, Shape shape, Group group,
                        const double *restrict jacobian, UovoVector *squares)
{
  apply_jacobian(stages, shape, group, jacobian);
  const double *mixed[MOST_ROWS];
  for (size_t r = 0; r < group.count; r++)
    mixed[r] = stages->mixed + group.rows[r] * shape.terms;
  const double *plain = stages->change;
  const double *importance = stages->importance;
  double *gamma = stages->gamma;
  size_t count = vectors_at_once(shape.terms);
  double h = stages->h;
  for (size_t at = 0; at < shape.terms; at += count * UOVO_WIDTH) {
    UovoVector sums[MOST_ROWS][MOST_VECTORS];
    multiply_rows(mixed, group.count, shape.terms, stages->coupling + at, shape.terms, count, sums);
    for (size_t r = 0; r < group.count; r++) {
      if (r > 0 && group.rows[r] == group.rows[r - 1])
        break;
      for (size_t v = 0, place = group.rows[r] * shape.terms + at; v < count; v++) {
        UovoVector change = constant_at(plain + place)[v] + h * sums[r][v];
        vector_at(gamma + place)[v] += change;
        change *= importance[group.rows[r]];
        *squares += change * change;
      }
    }
  }
}

INLINE double steered_sweep(UovoStages *stages, Shape shape, const double *restrict jacobian)
{
  size_t m = stages->m;
  UovoVector squares = {0};
  residual(stages, shape);
  size_t row = 0;
  for (; row + 2 < m; row += MOST_ROWS)
    steer_group(stages, shape, group_from(row, MOST_ROWS, m), jacobian, &squares);
  if (row < m)
    steer_group(stages, shape, group_from(row, 2, m), jacobian, &squares);
  return (squares[0] + squares[1]) + (squares[2] + squares[3]);
}

/* The values of f for a row, at the nodes, from the last iteration. */
INLINE const double *last_slopes(const UovoStages *stages, Shape shape, size_t row)
{
  size_t n = stages->n_pairs;
  if (n == 0 || stages->iteration != UOVO_ITERATION_FIXED_POINT)
    return stages->rhs->out + stages->states[row] * shape.lanes;
  return row < n ? stages->velocities->out + row * shape.lanes
                 : stages->forces->out + (row - n) * shape.lanes;
}

INLINE void add_moduli(double weight, const UovoVector *terms, UovoVector *sum)
{
  typedef gint64 Bits __attribute__((vector_size(sizeof(UovoVector))));
  *sum += weight * (UovoVector)((Bits)*terms & G_MAXINT64);
}

INLINE void spectrum(const UovoStages *stages, Shape shape, const double *scales, double *sizes)
{
  size_t first = uovo_stages_first_row(stages);
  size_t count = shape.terms / UOVO_WIDTH;
  double h = fabs(stages->h);
  UovoVector kept[UOVO_MAX_STAGES / UOVO_WIDTH];
  UovoVector dropped = {0};
  for (size_t v = 0; v < count; v++)
    kept[v] = dropped;

  for (size_t row = first; row < stages->m; row++) {
    double weight = h / scales[stages->states[row]];
    if (first > 0)
      weight += h * h / (4 * scales[stages->states[row - first]]);
    for (size_t v = 0; v < count; v++)
      add_moduli(weight, constant_at(stages->gamma + row * shape.terms) + v, &kept[v]);
    UovoVector further;
    dot(last_slopes(stages, shape, row), shape.lanes, stages->further, UOVO_WIDTH, &further);
    add_moduli(weight, &further, &dropped);
  }
  memcpy(sizes, kept, count * sizeof(UovoVector));
  memcpy(sizes + stages->s, &dropped, sizeof dropped);
}

#define DEFINE_KERNELS(name, target, lanes, terms)                                                 \
  TARGET_##target static double name##_sweep(UovoStages *stages)                                   \
  {                                                                                                \
    return sweep(stages, (Shape){lanes, terms});                                                   \
  }                                                                                                \
  TARGET_##target static double name##_steered_sweep(UovoStages *stages, const double *jacobian)   \
  {                                                                                                \
    return steered_sweep(stages, (Shape){lanes, terms}, jacobian);                                 \
  }                                                                                                \
  TARGET_##target static void name##_residual(UovoStages *stages)                                  \
  {                                                                                                \
    residual(stages, (Shape){lanes, terms});                                                       \
  }                                                                                                \
  TARGET_##target static void name##_carry(UovoStages *stages, double offset, double ratio,        \
                                           size_t n_terms)                                         \
  {                                                                                                \
    carry(stages, (Shape){lanes, terms}, offset, ratio, n_terms);                                  \
  }                                                                                                \
  TARGET_##target static void name##_mix(const UovoStages *stages G_GNUC_UNUSED, size_t n_rows,    \
                                         const double *from, const double *matrix, double *to)     \
  {                                                                                                \
    mix((Shape){lanes, terms}, n_rows, from, matrix, to);                                          \
  }                                                                                                \
  TARGET_##target static void name##_spectrum(const UovoStages *stages, const double *scales,      \
                                              double *sizes)                                       \
  {                                                                                                \
    spectrum(stages, (Shape){lanes, terms}, scales, sizes);                                        \
  }                                                                                                \
  static const UovoKernels name = {name##_sweep, name##_steered_sweep, name##_residual,            \
                                   name##_carry, name##_mix,           name##_spectrum};

#define TARGET_PORTABLE
DEFINE_KERNELS(portable, PORTABLE, stages->lanes, stages->terms)

#ifdef __x86_64__
#define TARGET_AVX2 UOVO_TARGET_AVX2
DEFINE_KERNELS(avx2_any, AVX2, stages->lanes, stages->terms)
DEFINE_KERNELS(avx2_4_4, AVX2, 4, 4)
DEFINE_KERNELS(avx2_8_4, AVX2, 8, 4)
DEFINE_KERNELS(avx2_12_4, AVX2, 12, 4)
DEFINE_KERNELS(avx2_8_8, AVX2, 8, 8)
DEFINE_KERNELS(avx2_12_8, AVX2, 12, 8)
DEFINE_KERNELS(avx2_16_8, AVX2, 16, 8)

static UovoKernels choose_avx2(size_t lanes, size_t terms)
{
  static const struct {
    Shape shape;
    const UovoKernels *kernels;
  } unrolled[] = {
      {{4, 4}, &avx2_4_4}, {{8, 4}, &avx2_8_4},   {{12, 4}, &avx2_12_4},
      {{8, 8}, &avx2_8_8}, {{12, 8}, &avx2_12_8}, {{16, 8}, &avx2_16_8},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(unrolled); i++)
    if (unrolled[i].shape.lanes == lanes && unrolled[i].shape.terms == terms)
      return *unrolled[i].kernels;
  return avx2_any;
}
#endif

UovoKernels uovo_kernels_choose(size_t lanes G_GNUC_UNUSED, size_t terms G_GNUC_UNUSED)
{
#ifdef __x86_64__
  if (uovo_cpu_use_avx2())
    return choose_avx2(lanes, terms);
#endif
  return portable;
}
