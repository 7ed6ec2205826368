#include "solve/legendre.h"

#include <glib.h>
#include <math.h>

enum {
  MAX_NEWTON_STEPS = 20
};

typedef struct {
  long double value; /* L_n(x), the classical polynomial on [-1, 1] */
  long double below; /* L_(n-1)(x) */
} Pair;

static Pair raise_degree(Pair pair, size_t degree, long double x)
{
  long double n = (long double)degree;
  return (Pair){((2 * n + 1) * x * pair.value - n * pair.below) / (n + 1), pair.value};
}

static Pair classical(size_t degree, long double x)
{
  Pair pair = {1, 0};
  for (size_t n = 0; n < degree; n++)
    pair = raise_degree(pair, n, x);
  return pair;
}

void uovo_gauss_rule(size_t k, long double *nodes, long double *weights)
{
  long double n = (long double)k;
  for (size_t i = 0; 2 * i < k; i++) {
    long double x = 2 * i + 1 == k ? 0 : cos(G_PI * ((double)i + 0.75) / ((double)k + 0.5));
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
      Pair pair = classical(k, x);
      long double change = pair.value * (1 - x * x) / (n * (pair.below - x * pair.value));
      x -= change;
      if (fabsl(change) < 1e-13L) /* convergence is quadratic */
        break;
    }
    Pair pair = classical(k, x);
    long double slope = n * (pair.below - x * pair.value);
    nodes[i] = (1 - x) / 2;
    nodes[k - 1 - i] = (1 + x) / 2;
    weights[i] = weights[k - 1 - i] = (1 - x * x) / (slope * slope);
  }
}

/* The nodes are the zeros of L_k - L_(k-1), whose derivative is k (L_k + L_(k-1)) / (1 + x). */
static void radau_rule(size_t k, long double *nodes, long double *weights)
{
  long double n = (long double)k;
  for (size_t i = 0; i < k; i++) {
    long double x = i == 0 ? 1 : cos(G_PI * ((double)i + 0.25) / (double)k);
    for (int step = 0; i > 0 && step < MAX_NEWTON_STEPS; step++) {
      Pair pair = classical(k, x);
      long double change = (pair.value - pair.below) * (1 + x) / (n * (pair.value + pair.below));
      x -= change;
      if (fabsl(change) < 1e-13L)
        break;
    }
    Pair pair = classical(k, x);
    long double slope = n * (pair.value + pair.below);
    nodes[k - 1 - i] = (1 + x) / 2;
    weights[k - 1 - i] = 2 * (1 + x) / (slope * slope);
  }
}

void uovo_quadrature_rule(UovoNodes kind, size_t k, long double *nodes, long double *weights)
{
  if (kind == UOVO_NODES_GAUSS) {
    uovo_gauss_rule(k, nodes, weights);
  } else if (kind == UOVO_NODES_RADAU) {
    radau_rule(k, nodes, weights);
  } else {
    nodes[0] = 0;
    nodes[1] = 1;
    weights[0] = weights[1] = 0.5L;
  }
}

void uovo_legendre_values(size_t n, long double c, long double *values)
{
  Pair pair = {1, 0};
  for (size_t j = 0; j < n; j++) {
    values[j] = sqrtl((long double)(2 * j + 1)) * pair.value;
    pair = raise_degree(pair, j, 2 * c - 1);
  }
}

void uovo_legendre_integrals(size_t n, long double c, long double *integrals)
{
  Pair pair = {1, 0};
  for (size_t j = 0; j < n; j++) {
    Pair next = raise_degree(pair, j, 2 * c - 1);
    integrals[j] = j == 0 ? c : (next.value - pair.below) / (2 * sqrtl((long double)(2 * j + 1)));
    pair = next;
  }
}

long double uovo_legendre_xi(size_t j)
{
  return 0.5L / sqrtl((long double)(4 * j * j - 1));
}

/* The slope at @c of the polynomial that is 1 at node @l and 0 at the others. */
static long double cardinal_slope(size_t n_nodes, const double *nodes, size_t l, long double c)
{
  long double value = 1;
  long double slope = 0;
  long double scale = 1;
  for (size_t i = 0; i < n_nodes; i++) {
    if (i == l)
      continue;
    slope = slope * (c - nodes[i]) + value;
    value *= c - nodes[i];
    scale *= (long double)nodes[l] - nodes[i];
  }
  return slope / scale;
}

void uovo_dense_weights(size_t n_nodes, const double *nodes, double *weights)
{
  if (n_nodes < 2)
    return;
  size_t n = n_nodes - 1;
  g_autofree long double *points = g_new0(long double, (4 + n) * n);
  long double *masses = points + n;
  long double *sums = masses + n;
  long double *values = sums + n;
  uovo_gauss_rule(n, points, masses);
  for (size_t q = 0; q < n; q++)
    uovo_legendre_values(n, points[q], values + q * n);

  for (size_t l = 0; l < n_nodes; l++) {
    for (size_t j = 0; j < n; j++)
      sums[j] = 0;
    for (size_t q = 0; q < n; q++) {
      long double slope = masses[q] * cardinal_slope(n_nodes, nodes, l, points[q]);
      for (size_t j = 0; j < n; j++)
        sums[j] += slope * values[q * n + j];
    }
    for (size_t j = 0; j < n; j++)
      weights[j * n_nodes + l] = (double)sums[j];
  }
}

void uovo_dense_hermite(size_t n_states, double h, const double *increment, const double *f0,
                        const double *f1, double *gamma)
{
  for (size_t i = 0; i < n_states; i++) {
    double mean = increment[i] / h;
    gamma[i] = mean;
    gamma[n_states + i] = (f1[i] - f0[i]) * (0.5 / sqrt(3));
    gamma[2 * n_states + i] = (f0[i] + f1[i] - 2 * mean) * (0.5 / sqrt(5));
  }
}
