#include "solve/modes.h"

#include "expr/doubles.h"
#include "solve/arrays.h"

#include <lapacke.h>
#include <math.h>

/* A larger matrix is first projected onto a Krylov space of this size. */
enum {
  MOST = 24
};

/* Arnoldi's process. Fills the zeroed @small, whose columns are MOST long, and returns its size. */
static size_t project(size_t m, const double *jacobian, double *small)
{
  g_autofree double *basis = g_new0(double, ((MOST + 1) * m));
  for (size_t i = 0; i < m; i++)
    basis[i] = sin((double)(i * i + 1));
  double length = uovo_euclidean_length(basis, m);

  for (size_t j = 0;; j++) {
    double *last = basis + j * m;
    double *next = last + m;
    for (size_t i = 0; i < m; i++)
      last[i] /= length;
    for (size_t i = 0; i < m; i++)
      next[i] = uovo_doubles_dot(m, jacobian + i * m, last);
    double whole = uovo_euclidean_length(next, m);
    for (size_t l = 0; l <= j; l++) {
      double part = small[j * MOST + l] = uovo_doubles_dot(m, basis + l * m, next);
      for (size_t i = 0; i < m; i++)
        next[i] -= part * basis[l * m + i];
    }
    length = uovo_euclidean_length(next, m);
    if (j + 1 == MOST || !(length > 1e-8 * whole))
      return j + 1;
    small[j * MOST + j + 1] = length;
  }
}

bool uovo_modes_find(const UovoModel *model, const double *jacobian, UovoModes *modes)
{
  size_t m = model->n_states;
  double small[MOST * MOST] = {0};
  if (!uovo_all_finite(jacobian, m * m))
    return false;
  size_t n = m > MOST ? project(m, jacobian, small) : m;
  for (size_t i = 0; m <= MOST && i < m; i++)
    memcpy(small + i * MOST, jacobian + i * m, m * sizeof(double));

  double real[MOST];
  double imaginary[MOST];
  double work[4 * MOST];
  if (!uovo_all_finite(small, n * MOST) ||
      LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', (int)n, small, MOST, real, imaginary, NULL, 1,
                         NULL, 1, work, G_N_ELEMENTS(work)) != 0)
    return false;

  *modes = (UovoModes){0};
  for (size_t i = 0; i < n; i++) {
    modes->decay = fmax(modes->decay, model->t1 > model->t0 ? -real[i] : real[i]);
    modes->speed = fmax(modes->speed, hypot(real[i], imaginary[i]));
  }
  return true;
}
