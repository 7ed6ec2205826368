/* The terms of a linear recurrence over a range of indices, from conditions at one end or both. */
#pragma once

#include "problem/model.h"

enum {
  UOVO_MAX_SEQUENCE_LENGTH = 1 << 21
};

typedef enum {
  UOVO_SEQUENCE_OK,
  UOVO_SEQUENCE_NOT_FINITE, /* a coefficient is not a number */
  UOVO_SEQUENCE_SINGULAR,   /* the conditions do not determine a term */
  UOVO_SEQUENCE_TOO_LONG,
} UovoSequenceStatus;

typedef struct {
  UovoSequenceStatus status;
  gint64 fault; /* the index at which it went wrong */
  gint64 first;
  size_t length;
  double *y; /* y[n - first]; NaN where it was not reached */
  size_t evaluations;
} UovoSequence;

void uovo_sequence_free(UovoSequence *sequence);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoSequence, uovo_sequence_free)

/* Term by term, away from the model's first k conditions, which must be neighbours. */
UovoSequence *uovo_sequence_recur(const UovoModel *model, gint64 first, gint64 last);

/* All at once, from the model's first @kept conditions, and zeros at the last k - @kept indices,
 * which must come after them. */
UovoSequence *uovo_sequence_solve(const UovoModel *model, size_t kept, gint64 first, gint64 last);
