#include "solve/banded.h"

#include "expr/doubles.h"

#include <lapacke.h>
#include <math.h>

enum {
  COLUMNS_BETWEEN_CHECKS = 32
};

static size_t height(const UovoBanded *matrix)
{
  return 2 * matrix->below + matrix->above + 1;
}

void uovo_banded_reset(UovoBanded *matrix, size_t size, size_t below, size_t above)
{
  if (size != matrix->size)
    matrix->pivots = g_renew(int, matrix->pivots, size);
  matrix->size = size;
  matrix->below = below;
  matrix->above = above;
  size_t count = size * height(matrix);
  if (count > matrix->capacity) {
    g_free(matrix->entries);
    matrix->entries = g_new(double, count);
    matrix->capacity = count;
  }
  memset(matrix->entries, 0, count * sizeof(double));
}

void uovo_banded_clear(UovoBanded *matrix)
{
  g_free(matrix->entries);
  g_free(matrix->pivots);
}

/* The factors are those of LAPACK's dgbtrf, which cannot be interrupted. */
bool uovo_banded_factor(UovoBanded *matrix, UovoSolver *solver)
{
  size_t last = matrix->size - 1;
  size_t filled = 0; /* the last column that the rows so far reach */
  for (size_t k = 0; k <= last; k++) {
    double *column = uovo_banded_entry(matrix, k, k);
    size_t count = MIN(matrix->below, last - k);
    size_t pivot = 0;
    for (size_t i = 1; i <= count; i++)
      if (fabs(column[i]) > fabs(column[pivot]))
        pivot = i;
    double largest = column[pivot];
    if (!isnormal(largest) ||
        (solver && k % COLUMNS_BETWEEN_CHECKS == 0 && uovo_solver_should_stop(solver)))
      return false;

    matrix->pivots[k] = (int)(k + pivot + 1);
    column[pivot] = column[0];
    column[0] = largest;
    for (size_t i = 1; i <= count; i++)
      column[i] *= 1 / largest;
    filled = MAX(filled, MIN(k + pivot + matrix->above, last));
    for (size_t j = k + 1; j <= filled; j++) {
      double *other = uovo_banded_entry(matrix, k, j);
      double factor = other[pivot];
      other[pivot] = other[0];
      other[0] = factor;
      if (factor != 0)
        uovo_doubles_subtract(count, factor, column + 1, other + 1);
    }
  }
  return true;
}

void uovo_banded_solve(const UovoBanded *matrix, double *x)
{
  LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', (int)matrix->size, (int)matrix->below,
                      (int)matrix->above, 1, matrix->entries, (int)height(matrix), matrix->pivots,
                      x, (int)matrix->size);
}

void uovo_state_order_init(UovoStateOrder *order, size_t n_states)
{
  *order = (UovoStateOrder){
      .n_states = n_states,
      .places = g_new(size_t, n_states),
      .coupled = g_new0(bool, (n_states * n_states)),
  };
  for (size_t i = 0; i < n_states; i++)
    order->places[i] = i;
}

void uovo_state_order_clear(UovoStateOrder *order)
{
  g_free(order->places);
  g_free(order->coupled);
}

static size_t width_of(const UovoStateOrder *order, const size_t *places)
{
  size_t m = order->n_states;
  size_t width = 0;
  for (size_t i = 0; i < m; i++)
    for (size_t j = 0; j < m; j++)
      if (order->coupled[i * m + j] && places[i] > places[j] + width)
        width = places[i] - places[j];
  return width;
}

/* Numbers the states breadth first from @start, after Cuthill and McKee, and returns the last. */
static size_t number_from(const UovoStateOrder *order, size_t start, size_t *places)
{
  size_t m = order->n_states;
  g_autofree size_t *queue = g_new0(size_t, m + 1);
  size_t count = 0;
  for (size_t i = 0; i < m; i++)
    places[i] = m;
  for (size_t head = 0; head < m; head++) {
    if (head == count) {
      while (places[start] < m)
        start = (start + 1) % m;
      places[start] = count;
      queue[count++] = start;
    }
    for (size_t j = 0; j < m; j++)
      if (order->coupled[queue[head] * m + j] && places[j] == m) {
        places[j] = count;
        queue[count++] = j;
      }
  }
  return queue[m - 1];
}

void uovo_state_order_update(UovoStateOrder *order, const double *jacobian)
{
  size_t m = order->n_states;
  bool changed = false;
  for (size_t i = 0; i < m; i++)
    for (size_t j = 0; j < m; j++)
      if (jacobian[i * m + j] != 0 && !order->coupled[i * m + j])
        changed = order->coupled[i * m + j] = order->coupled[j * m + i] = true;
  if (!changed)
    return;

  /* The state that one search ends on lies at an end of the graph, where the next starts best. */
  g_autofree size_t *places = g_new(size_t, m);
  number_from(order, number_from(order, 0, places), places);
  size_t width = width_of(order, places);
  order->width = width_of(order, order->places);
  if (width < order->width) {
    order->width = width;
    memcpy(order->places, places, m * sizeof(size_t));
  }
}
