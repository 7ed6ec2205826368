#include "config.h"

#include "analysis/step-spectrum.h"

#include <lapacke.h>
#include <math.h>

enum {
  FEWEST_SAMPLES = 2,
  MOST_SAMPLES = 400,
  BUDGET = 4000000, /* for the number of samples times the cube of the number of states */
};

static void add_eigenvalues(GArray *spectrum, UovoEvaluator *jacobian, double t, const double *y,
                            double h)
{
  size_t m = jacobian->n_inputs;
  g_autofree double *matrix = g_memdup2(uovo_evaluator_at(jacobian, t, y), m * m * sizeof(double));
  g_autofree double *parts = g_new(double, 2 * m);

  for (size_t i = 0; i < m * m; i++)
    if (!isfinite(matrix[i]))
      return;
  if (LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', (lapack_int)m, matrix, (lapack_int)m, parts,
                    parts + m, NULL, 1, NULL, 1) != 0)
    return;
  for (size_t i = 0; i < m; i++) {
    UovoStepEigenvalue value = {t, CMPLX(h * parts[i], h * parts[m + i])};
    g_array_append_val(spectrum, value);
  }
}

/* The last of a run's equal steps may be cut short to meet the end. That one step says nothing
 * about the stability of the others. */
static bool is_remainder(const UovoRun *run, const UovoPiece *piece, size_t i)
{
  return run->spec.h > 0 && piece->t[i] == run->model->t1 && i > 0 &&
         fabs(piece->h[i]) < 0.999 * fabs(piece->h[i - 1]);
}

GArray *uovo_step_spectrum(const UovoRun *run, GCancellable *cancellable)
{
  size_t m = run->model->n_states;
  size_t samples = CLAMP(BUDGET / (m * m * m), FEWEST_SAMPLES, MOST_SAMPLES);
  size_t stride = uovo_trajectory_length(run->trajectory) / samples + 1;
  g_autoptr(UovoEvaluator) jacobian = uovo_model_evaluator(run->model, UOVO_FUNCTION_JACOBIAN, 1);
  GArray *spectrum = g_array_new(false, false, sizeof(UovoStepEigenvalue));
  size_t next = 1; /* no step leads to the first point */

  for (size_t i = 0; i < uovo_trajectory_n_pieces(run->trajectory); i++) {
    UovoPiece piece = uovo_trajectory_piece(run->trajectory, i);
    for (; next < piece.length; next += stride)
      if (!g_cancellable_is_cancelled(cancellable) && !is_remainder(run, &piece, next))
        add_eigenvalues(spectrum, jacobian, piece.t[next], &piece.y[next * m], piece.h[next]);
    next -= piece.length;
  }
  return spectrum;
}
