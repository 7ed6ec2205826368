/* The point that a marching strategy has reached, and what every such strategy does with it. */
#pragma once

#include "solve/stepper.h"

typedef struct {
  UovoSolver *solver;
  double t;
  double *y;
  double *scratch; /* room for the states */
} UovoMarch;

/* Records the initial values at @t. False when the run must end; clear @march either way. */
bool uovo_march_start(UovoMarch *march, UovoSolver *solver, double t);
void uovo_march_clear(UovoMarch *march);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UovoMarch, uovo_march_clear)

/* Records the step that @stepper has just tried, and moves to its end, at @end. @inner has the
 * times of a block's other points, or is NULL for its fractions. False when the run must end. */
bool uovo_march_accept(UovoMarch *march, UovoStepper *stepper, double end, const double *inner);

/* Ends the run, saying why the step of length @h could not be taken. */
void uovo_march_fail(UovoMarch *march, UovoStepStatus status, double h);

/* The state that has grown out of all proportion to the initial values, or -1. */
int uovo_march_runaway(const UovoMarch *march);
