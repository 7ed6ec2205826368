#include "config.h"

#include "solve/recurrence-sequence.h"

#include "solve/arrays.h"

#include <lapacke.h>
#include <math.h>

enum {
  MAX_ENTRIES = 1 << 25
};

void uovo_sequence_free(UovoSequence *sequence)
{
  g_free(sequence->y);
  g_free(sequence);
}

/* It starts with the model's first @kept conditions. */
static UovoSequence *sequence_new(const UovoModel *model, size_t kept, gint64 first, gint64 last)
{
  UovoSequence *sequence = g_new0(UovoSequence, 1);

  sequence->first = first;
  if (last - first >= UOVO_MAX_SEQUENCE_LENGTH) {
    sequence->status = UOVO_SEQUENCE_TOO_LONG;
    return sequence;
  }
  sequence->length = (size_t)(last - first + 1);
  sequence->y = g_new(double, sequence->length);
  for (size_t i = 0; i < sequence->length; i++)
    sequence->y[i] = (double)NAN;
  for (size_t i = 0; i < kept; i++)
    sequence->y[model->terms[i].index - first] = model->terms[i].value;
  return sequence;
}

static void set_fault(UovoSequence *sequence, UovoSequenceStatus status, size_t place)
{
  sequence->status = status;
  sequence->fault = sequence->first + (gint64)place;
}

/* a_0..a_k and d of the equation whose lowest term is at @place; NULL if one is not a number. */
static const double *equation_at(UovoSequence *sequence, UovoEvaluator *evaluator, size_t place)
{
  const double *a = uovo_evaluator_at(evaluator, (double)sequence->first + (double)place, NULL);

  sequence->evaluations++;
  return uovo_all_finite(a, evaluator->n_outputs) ? a : NULL;
}

/* Solves the equation at @place for its term @wanted. */
static void recur_once(UovoSequence *sequence, UovoEvaluator *evaluator, size_t k, size_t place,
                       size_t wanted)
{
  const double *a = equation_at(sequence, evaluator, place);
  double *y = &sequence->y[place];

  if (a == NULL || a[wanted] == 0) {
    set_fault(sequence, a == NULL ? UOVO_SEQUENCE_NOT_FINITE : UOVO_SEQUENCE_SINGULAR,
              place + wanted);
    return;
  }
  double sum = a[k + 1];
  for (size_t l = 0; l <= k; l++)
    if (l != wanted)
      sum -= a[l] * y[l];
  y[wanted] = sum / a[wanted];
}

UovoSequence *uovo_sequence_recur(const UovoModel *model, gint64 first, gint64 last)
{
  size_t k = model->problem->recurrence_order;
  size_t start = (size_t)(model->terms[0].index - first);
  UovoSequence *sequence = sequence_new(model, k, first, last);
  g_autoptr(UovoEvaluator) evaluator = uovo_model_evaluator(model, UOVO_FUNCTION_RECURRENCE, 1);

  for (size_t place = start; place > 0 && sequence->status == UOVO_SEQUENCE_OK; place--)
    recur_once(sequence, evaluator, k, place - 1, 0);
  for (size_t place = start; place + k < sequence->length && sequence->status == UOVO_SEQUENCE_OK;
       place++)
    recur_once(sequence, evaluator, k, place, k);
  return sequence;
}

/* The terms that are still NaN are the unknowns, and there are as many as equations. The known ones
 * go to the right-hand side, so that no pivoting mixes a condition into the equations: tiny terms
 * then keep their relative accuracy. */
static void solve_unknowns(UovoSequence *sequence, UovoEvaluator *evaluator, size_t k)
{
  size_t n = sequence->length - k;
  size_t height = 3 * k + 1;
  g_autofree double *band = g_new0(double, (n * height));
  g_autofree double *right = g_new0(double, n);
  g_autofree lapack_int *pivots = g_new(lapack_int, n);
  size_t earlier = 0; /* unknowns before the equation's lowest term */

  for (size_t row = 0; row < n; row++) {
    const double *a = equation_at(sequence, evaluator, row);
    const double *y = &sequence->y[row];
    if (a == NULL) {
      set_fault(sequence, UOVO_SEQUENCE_NOT_FINITE, row + k);
      return;
    }
    right[row] = a[k + 1];
    for (size_t l = 0, column = earlier; l <= k; l++) {
      if (isnan(y[l])) {
        band[column * height + 2 * k + row - column] = a[l];
        column++;
      } else {
        right[row] -= a[l] * y[l];
      }
    }
    earlier += isnan(y[0]) ? 1 : 0;
  }

  lapack_int info =
      LAPACKE_dgbsv_work(LAPACK_COL_MAJOR, (lapack_int)n, (lapack_int)k, (lapack_int)k, 1, band,
                         (lapack_int)height, pivots, right, (lapack_int)n);
  for (size_t place = 0, unknown = 0; place < sequence->length; place++) {
    if (!isnan(sequence->y[place]))
      continue;
    if (info == 0)
      sequence->y[place] = right[unknown];
    if (++unknown == (size_t)info)
      set_fault(sequence, UOVO_SEQUENCE_SINGULAR, place);
  }
}

UovoSequence *uovo_sequence_solve(const UovoModel *model, size_t kept, gint64 first, gint64 last)
{
  size_t k = model->problem->recurrence_order;
  UovoSequence *sequence = sequence_new(model, kept, first, last);
  g_autoptr(UovoEvaluator) evaluator = uovo_model_evaluator(model, UOVO_FUNCTION_RECURRENCE, 1);

  if (sequence->length * (3 * k + 1) > MAX_ENTRIES)
    sequence->status = UOVO_SEQUENCE_TOO_LONG;
  if (sequence->status != UOVO_SEQUENCE_OK)
    return sequence;

  for (size_t i = 0; i < k - kept; i++)
    sequence->y[sequence->length - 1 - i] = 0;
  if (sequence->length > k)
    solve_unknowns(sequence, evaluator, k);
  return sequence;
}
