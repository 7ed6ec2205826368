#include "analysis/directions.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum {
  MOST_PICKS = 256,
  FEWEST_PICKS = 12,
  REWEIGHTINGS = 7,
  POLISHINGS = 7,
  MOST_POLISHED_STATES = 12,
};

static const double PICKING_WORK = 1e6; /* multiplications for one decomposition */

typedef struct {
  const UovoFundamental *samples;
  size_t m;
  GArray *picks;   /* of size_t: the samples that stand for all */
  double *weights; /* the length of time that each stands for */
  double *stack;   /* by columns */
  double *vectors; /* right singular vectors, the one of the least value last */
  double *z;       /* room for two vectors */
} Search;

typedef struct {
  double ratio;
  double oscillation;
} Score;

double uovo_matrix_norm(size_t m, const double *matrix)
{
  double norm = 0;
  for (size_t r = 0; r < m; r++) {
    double sum = 0;
    for (size_t c = 0; c < m; c++)
      sum += fabs(matrix[r * m + c]);
    norm = sum > norm || isnan(sum) ? sum : norm;
  }
  return norm;
}

double uovo_perturbation_apply(size_t m, const double *phi, const double *eta, double noise,
                               double *z)
{
  double size = 0;
  double terms = 0;
  for (size_t r = 0; r < m; r++) {
    double sum = 0;
    double total = 0;
    for (size_t c = 0; c < m; c++) {
      sum += phi[r * m + c] * eta[c];
      total += fabs(phi[r * m + c] * eta[c]);
    }
    z[r] = sum;
    size = MAX(size, fabs(sum));
    terms = MAX(terms, total);
  }
  return size > noise * terms ? size : 0;
}

static size_t pick_at(const Search *search, size_t k)
{
  return g_array_index(search->picks, size_t, k);
}

static const double *phi_at(const Search *search, size_t k)
{
  return search->samples->phi + pick_at(search, k) * search->m * search->m;
}

/* Dense at the start, where fast modes die out, and even after that. */
static void pick_samples(Search *search)
{
  const UovoFundamental *samples = search->samples;
  double m = (double)search->m;
  size_t wanted = (size_t)CLAMP(PICKING_WORK / (m * m * m), FEWEST_PICKS, MOST_PICKS);
  size_t last = samples->length - 1;
  search->picks = g_array_new(false, false, sizeof(size_t));
  for (size_t i = 0; i < last; i += MAX(1, MIN(8 * i, last) / wanted))
    g_array_append_val(search->picks, i);
  g_array_append_val(search->picks, last);

  search->weights = g_new0(double, search->picks->len);
  for (size_t k = 1; k < search->picks->len; k++) {
    double h = fabs(samples->t[pick_at(search, k)] - samples->t[pick_at(search, k - 1)]);
    search->weights[k - 1] += h / 2;
    search->weights[k] += h / 2;
  }
}

static Score score(const Search *search, const double *eta)
{
  size_t m = search->m;
  double largest = 0;
  double integral = 0;
  double variation = 0;
  for (size_t k = 0; k < search->picks->len; k++) {
    double *z = search->z + k % 2 * m;
    double size = uovo_perturbation_apply(m, phi_at(search, k), eta, search->samples->noise, z);
    if (size == 0)
      break;
    double change = 0;
    for (size_t i = 0; k > 0 && i < m; i++)
      change = MAX(change, fabs(search->z[i] - search->z[m + i]));
    largest = MAX(largest, size);
    integral += search->weights[k] * size;
    variation += change;
  }
  return (Score){largest / integral, variation / integral};
}

/* The last singular vector of the stacked samples has the least integral of |z|^2. Weighted by the
 * sizes of @eta's own curve, it comes closer to the least integral of |z|. Growth is divided out.
 */
static bool decompose(Search *search, const double *eta)
{
  size_t m = search->m;
  size_t rows = search->picks->len * m;
  double noise = search->samples->noise;
  for (size_t k = 0; k < search->picks->len; k++) {
    const double *phi = phi_at(search, k);
    double growth = fmax(1, uovo_matrix_norm(m, phi));
    double size = eta ? uovo_perturbation_apply(m, phi, eta, 0, search->z) / growth : 1;
    double weight = sqrt(search->weights[k] / fmax(size, noise)) / growth;
    for (size_t r = 0; r < m; r++)
      for (size_t c = 0; c < m; c++)
        search->stack[c * rows + k * m + r] = weight * phi[r * m + c];
  }
  g_autofree double *transposed = g_new0(double, m *m);
  if (LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'N', 'A', (int)rows, (int)m, search->stack, (int)rows,
                     search->z, NULL, 1, transposed, (int)m, search->z + m) != 0)
    return false;
  for (size_t r = 0; r < m; r++)
    for (size_t c = 0; c < m; c++)
      search->vectors[r * m + c] = transposed[c * m + r];
  return true;
}

/* Puts @eta in place of @highest and of @liveliest, where it scores better. */
static void compete(const Search *search, const double *eta, Score *best, double *highest,
                    double *liveliest)
{
  Score own = score(search, eta);
  if (own.ratio > best->ratio) {
    best->ratio = own.ratio;
    memcpy(highest, eta, search->m * sizeof(double));
  }
  if (liveliest && own.oscillation > best->oscillation) {
    best->oscillation = own.oscillation;
    memcpy(liveliest, eta, search->m * sizeof(double));
  }
}

/* Climbs along the singular vectors. It matters where no mode stands out. */
static void polish(const Search *search, double *eta)
{
  size_t m = search->m;
  g_autofree double *trial = g_new0(double, m);
  Score best = score(search, eta);
  for (int round = 0; round < POLISHINGS; round++)
    for (size_t j = 0; j < 2 * m; j++) {
      double step = ldexp(j % 2 ? -1 : 1, -round);
      for (size_t i = 0; i < m; i++)
        trial[i] = eta[i] + step * search->vectors[j / 2 * m + i];
      compete(search, trial, &best, eta, NULL);
    }
}

static void normalise(size_t m, double *eta)
{
  double size = 0;
  for (size_t i = 0; i < m; i++)
    size = fmax(size, fabs(eta[i]));
  for (size_t i = 0; i < m; i++)
    eta[i] = size > 0 ? eta[i] / size : 1;
}

double uovo_directions_propose(const UovoFundamental *samples, double *directions)
{
  size_t m = samples->m;
  Search search = {.samples = samples, .m = m};
  pick_samples(&search);
  g_autoptr(GArray) picks = search.picks;
  g_autofree double *weights = search.weights;
  g_autofree double *room = g_new0(double, (picks->len + 1) * m * m + 2 * m);
  search.vectors = room;
  search.z = room + m * m;
  search.stack = search.z + 2 * m;

  double *fastest = directions;
  double *highest = directions + m;
  double *liveliest = directions + 2 * m;
  double *polished = directions + 3 * m;
  memset(directions, 0, UOVO_N_DIRECTIONS * m * sizeof(double));
  Score best = {0, 0};
  for (size_t j = 0; j < m; j++) {
    search.vectors[j * m + j] = 1;
    compete(&search, search.vectors + j * m, &best, highest, liveliest);
  }
  for (int round = 0; m > 1 && round < REWEIGHTINGS; round++) {
    if (!decompose(&search, round > 0 ? fastest : NULL))
      break;
    memcpy(fastest, search.vectors + (m - 1) * m, m * sizeof(double));
    for (size_t j = round > 0 ? m - 1 : 0; j < m; j++)
      compete(&search, search.vectors + j * m, &best, highest, liveliest);
  }
  memcpy(polished, highest, m * sizeof(double));
  if (m > 1 && m <= MOST_POLISHED_STATES)
    polish(&search, polished);
  for (size_t k = 0; k < UOVO_N_DIRECTIONS; k++)
    normalise(m, directions + k * m);
  return (double)(picks->len * m * m * m) * 4 * REWEIGHTINGS;
}
