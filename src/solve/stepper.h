/* One step of a method: a single interval, or a block of them. Strategies choose the steps.
 *
 * A method embeds UovoStepper first in its own state, and counts its work in the solver's
 * statistics. Its stepper_new() returns NULL after uovo_solver_fail() when it cannot run.
 */
#pragma once

#include "solve/solver.h"

#include <math.h>

typedef enum {
  UOVO_STEP_OK,
  UOVO_STEP_NOT_FINITE, /* f was not a number somewhere */
  UOVO_STEP_NO_CONVERGENCE,
  UOVO_STEP_SINGULAR,
} UovoStepStatus;

typedef struct {
  /* Tries the step of signed length @h (of the whole block) from (@t, @y), and fills `increments`
   * and `gamma`. Until accept() is called, the next try may start from anywhere. */
  UovoStepStatus (*step)(UovoStepper *stepper, double t, double h, const double *y);

  /* The local error of the step just tried, for each state. NULL: two half steps estimate it. */
  UovoStepStatus (*estimate)(UovoStepper *stepper, double t, double h, const double *y,
                             double *error);

  /* Before each fixed step, with @remaining intervals left: chooses how many the step takes, with
   * uovo_stepper_resize(). The strategy may then make `fractions` unequal. False after
   * uovo_solver_fail(). NULL for a method of one interval. */
  bool (*plan)(UovoStepper *stepper, size_t remaining);

  /* The step that was tried last stands, and the next starts at its end, or where the run's
   * projection moves that. May be NULL. */
  void (*accept)(UovoStepper *stepper);
  /* Forgets earlier steps, as after a jump in f. May be NULL. */
  void (*restart)(UovoStepper *stepper);
  /* Frees what the method added to the stepper. May be NULL. */
  void (*clear)(UovoStepper *stepper);
} UovoStepperFunctions;

struct UovoStepper {
  const UovoStepperFunctions *functions;
  UovoSolver *solver;
  size_t n_states;
  size_t n_intervals; /* in one step */
  size_t n_terms;     /* dense terms of each interval */
  int error_order;    /* the estimate is O(h^(error_order + 1)); the method's order at first */
  double *fractions;  /* where each interval ends, in (0, 1]; equal at first */
  double *increments; /* y at the end of each interval, less y at the step's start */
  double *gamma;      /* gamma[(interval * n_terms + j) * n_states + i] */
  size_t capacity;    /* the intervals that the arrays hold */

  /* What the method may tell a step controller; each is 0 unless it does. */
  double max_growth;  /* the next step may grow by this factor at most */
  double keep_growth; /* growth by less than this factor does not pay for a new factorisation */
  bool guards_small;  /* its estimate is held to uovo_guarded_size() */
  bool uses_forces;   /* in place of the whole of f, as q' = p */
};

/* The error that a state of @size may have, over rtol, where the @largest state sets the round-off.
 * A state far below atol still keeps half the digits, since a concentration that strays below zero
 * can ruin a whole run. That ends a millionth below atol, or at that round-off. */
static inline double uovo_guarded_size(double rtol, double atol, double size, double largest)
{
  double least = MAX(1e-6 * atol, 4 * DBL_EPSILON * largest);
  return size + (MIN(atol, sqrt(rtol) * size + least) + DBL_MIN) * (1 / rtol);
}

/* An iteration to round-off lets small states count as a share of the largest, whose rounding
 * errors they may inherit. Up to this size, what that leaves in them is far below @atol. */
static inline double uovo_harmless_size(double atol)
{
  return atol * (1e-4 / DBL_EPSILON);
}

/* Allocates @size zeroed bytes that begin with a stepper, and the stepper's arrays. */
UovoStepper *uovo_stepper_new(size_t size, const UovoStepperFunctions *functions,
                              UovoSolver *solver, size_t n_intervals, size_t n_terms);
/* Sets the number of intervals in a step, and makes them equal. */
void uovo_stepper_resize(UovoStepper *stepper, size_t n_intervals);
void uovo_stepper_free(UovoStepper *stepper);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoStepper, uovo_stepper_free)
