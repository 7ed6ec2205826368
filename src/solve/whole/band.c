#include "solve/whole/band.h"

#include "solve/room.h"

#include <math.h>
#include <string.h>

/* The place of @index among 0..@last when they are taken from both ends in turn. */
static size_t fold(size_t index, size_t last)
{
  return 2 * index <= last ? 2 * index : 2 * (last - index) + 1;
}

static void order_unknowns(UovoBand *band, size_t m, size_t n, const UovoConditionSide *sides)
{
  bool folded = false;
  for (size_t c = 0; sides && c < m; c++)
    folded |= sides[c] == UOVO_CONDITION_BOTH;

  size_t above = 0;
  size_t below = 0;
  for (size_t c = 0; c < m; c++)
    band->rows[c] =
        folded || !sides || sides[c] == UOVO_CONDITION_LEFT ? above++ : band->size - ++below;
  for (size_t i = 1; i <= n; i++)
    for (size_t c = 0; c < m; c++)
      band->rows[i * m + c] = above + (folded ? fold(i - 1, n - 1) : i - 1) * m + c;
  for (size_t p = 0; p <= n; p++)
    for (size_t c = 0; c < m; c++)
      band->columns[p * m + c] = (folded ? fold(p, n) : p) * m + c;
}

/* Widens the band so that @row can involve every state at @point. */
static void reach(UovoBand *band, size_t m, size_t row, size_t point)
{
  size_t i = band->rows[row];
  size_t first = band->columns[point * m];
  size_t last = first + m - 1;
  band->lower = MAX(band->lower, i - MIN(i, first));
  band->upper = MAX(band->upper, last - MIN(i, last));
}

static void measure(UovoBand *band, size_t m, size_t n, const UovoConditionSide *sides,
                    const UovoRow *stencils)
{
  for (size_t c = 0; c < m; c++) {
    if (!sides || sides[c] != UOVO_CONDITION_RIGHT)
      reach(band, m, c, 0);
    if (sides && sides[c] != UOVO_CONDITION_LEFT)
      reach(band, m, c, n);
  }
  for (size_t i = 1; i <= n; i++) {
    size_t first = stencils ? stencils[i - 1].first : i - 1;
    size_t last = stencils ? first + stencils[i - 1].k : i;
    for (size_t p = first; p <= last; p++) {
      reach(band, m, i * m, p);
      reach(band, m, i * m + m - 1, p);
    }
  }
}

UovoBand *uovo_band_new(size_t m, size_t n, const UovoConditionSide *sides, const UovoRow *stencils)
{
  UovoBand *band = g_new0(UovoBand, 1);
  band->size = (n + 1) * m;
  band->rows = uovo_room_new0(2 * band->size, sizeof(size_t));
  band->columns = band->rows + band->size;
  order_unknowns(band, m, n, sides);
  measure(band, m, n, sides, stencils);
  band->scales = uovo_room_new(2 * band->size, sizeof(double));
  band->work = band->scales + band->size;
  return band;
}

void uovo_band_free(UovoBand *band)
{
  g_free(band->rows);
  g_free(band->scales);
  uovo_banded_clear(&band->matrix);
  g_free(band);
}

void uovo_band_zero(UovoBand *band)
{
  uovo_banded_reset(&band->matrix, band->size, band->lower, band->upper);
}

/* Column @j, indexed by the row, and the rows that it has in the band. */
static double *column_at(const UovoBand *band, size_t j, size_t *first, size_t *end)
{
  *first = j - MIN(j, band->upper);
  *end = MIN(band->size, j + band->lower + 1);
  return uovo_banded_entry(&band->matrix, 0, j);
}

static bool equilibrate(UovoBand *band)
{
  size_t first = 0;
  size_t end = 0;
  memset(band->scales, 0, band->size * sizeof(double));
  for (size_t j = 0; j < band->size; j++) {
    const double *column = column_at(band, j, &first, &end);
    for (size_t i = first; i < end; i++)
      band->scales[i] = MAX(band->scales[i], fabs(column[i]));
  }
  for (size_t i = 0; i < band->size; i++) {
    band->scales[i] = 1 / band->scales[i];
    if (!isnormal(band->scales[i]))
      return false;
  }
  for (size_t j = 0; j < band->size; j++) {
    double *column = column_at(band, j, &first, &end);
    for (size_t i = first; i < end; i++)
      column[i] *= band->scales[i];
  }
  return true;
}

bool uovo_band_factor(UovoBand *band, GCancellable *cancellable)
{
  return equilibrate(band) && uovo_banded_factor(&band->matrix, cancellable);
}

void uovo_band_solve(const UovoBand *band, double *x)
{
  for (size_t i = 0; i < band->size; i++)
    band->work[band->rows[i]] = x[i] * band->scales[band->rows[i]];
  uovo_banded_solve(&band->matrix, band->work);
  for (size_t i = 0; i < band->size; i++)
    x[i] = band->work[band->columns[i]];
}

void uovo_band_solve_transposed(const UovoBand *band, double *x)
{
  for (size_t i = 0; i < band->size; i++)
    band->work[band->columns[i]] = x[i];
  uovo_banded_solve_transposed(&band->matrix, band->work);
  for (size_t i = 0; i < band->size; i++)
    x[i] = band->work[band->rows[i]] * band->scales[band->rows[i]];
}
