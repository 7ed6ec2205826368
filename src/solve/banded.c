#include "solve/banded.h"

#include "expr/doubles.h"
#include "solve/room.h"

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
    matrix->entries = uovo_room_new(count, sizeof(double));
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
bool uovo_banded_factor(UovoBanded *matrix, GCancellable *cancellable)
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
        (k % COLUMNS_BETWEEN_CHECKS == 0 && g_cancellable_is_cancelled(cancellable)))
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

static void solve(const UovoBanded *matrix, char transposition, double *x)
{
  LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, transposition, (int)matrix->size, (int)matrix->below,
                      (int)matrix->above, 1, matrix->entries, (int)height(matrix), matrix->pivots,
                      x, (int)matrix->size);
}

void uovo_banded_solve(const UovoBanded *matrix, double *x)
{
  solve(matrix, 'N', x);
}

void uovo_banded_solve_transposed(const UovoBanded *matrix, double *x)
{
  solve(matrix, 'T', x);
}
