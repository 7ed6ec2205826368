/* One multistep row for each interval. */
#include "solve/room.h"
#include "solve/whole/system.h"

static void prepare(UovoSystem *system)
{
  const UovoMethodSpec *method = &system->equations->method;
  system->rows = uovo_room_new(system->n, sizeof(UovoRow));
  for (size_t i = 1; i <= system->n; i++)
    method->method->multistep->row(method, system->t, system->n, i, &system->rows[i - 1]);
}

static void find_residual(const UovoSystem *system, const double *y, double *residual)
{
  size_t m = system->m;
  for (size_t i = 1; i <= system->n; i++) {
    const UovoRow *row = &system->rows[i - 1];
    double h = system->t[i] - system->t[i - 1];
    for (size_t c = 0; c < m; c++) {
      /* With y_i taken out, rounding in the alphas cannot pile up over a long mesh. */
      double level = y[i * m + c];
      double sum = 0;
      double total = 0;
      double size = 0;
      for (size_t l = 0; l <= row->k; l++) {
        size_t at = (row->first + l) * m + c;
        sum += row->alpha[l] * (y[at] - level) - h * row->beta[l] * system->f[at];
        total += row->alpha[l];
        size += ABS(row->alpha[l]);
      }
      bool consistent = ABS(total) <= 1e-12 * size;
      residual[i * m + c] = consistent ? sum : sum + total * level;
    }
  }
}

static bool linearise(const UovoSystem *system)
{
  size_t m = system->m;
  for (size_t i = 1; i <= system->n; i++) {
    const UovoRow *row = &system->rows[i - 1];
    double h = system->t[i] - system->t[i - 1];
    for (size_t l = 0; l <= row->k; l++) {
      size_t point = row->first + l;
      const double *jacobian = system->jacobians + point * m * m;
      for (size_t r = 0; r < m; r++)
        for (size_t c = 0; c < m; c++)
          uovo_band_set(system->band, i * m + r, point * m + c,
                        (r == c ? row->alpha[l] : 0) - h * row->beta[l] * jacobian[r * m + c]);
    }
  }
  return true;
}

const UovoScheme uovo_scheme_multistep = {
    .prepare = prepare,
    .residual = find_residual,
    .linearise = linearise,
};
