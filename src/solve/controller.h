/* Chooses steps from a measure of their error, and lands on periods, switches and the end. */
#pragma once

#include "solve/crossings.h"
#include "solve/march.h"
#include "solve/pulses.h"

typedef struct UovoController UovoController;

typedef struct {
  double ratio; /* of the error to the tolerance */
  double power; /* the ratio grows as h to this power */
} UovoErrorMeasure;

/* Tries the step of length @h from @t and the march's states, and measures its error. */
typedef UovoStepStatus (*UovoAttempt)(UovoController *controller, double t, double h,
                                      UovoErrorMeasure *measure);

struct UovoController {
  UovoMarch march;
  UovoStepper *stepper;
  UovoAttempt attempt;
  double safety; /* the share that is taken of the step that would just meet the tolerance */
  double log_safety;
  double rtol;
  double atol;
  double *error; /* room for the states */
  double *room;  /* for the attempt's own use; freed with the controller */

  double h;          /* the length to try next */
  double last_h;     /* of the last step that was free to follow the error, or 0 */
  double last_ideal; /* the length that its error called for */

  double max_h;
  double periods; /* the whole number of them at the next stop */
  size_t next_switch;
  bool on_switch;     /* the march stands where f jumps */
  size_t next_review; /* the step count at which progress is next judged */
  double reviewed_at;
  double crawl; /* a mean step that is too short, and the reviews since that found no better */
  size_t n_crawls;

  UovoPulses pulses;
  UovoCrossings *crossings; /* NULL where f is smooth in the states */
  double resume_h;          /* the length that a crossing has interrupted, or 0 */
  double jumped_at;         /* where f last jumped */
  size_t n_chatters;        /* jumps in a row with hardly a step between them */
};

/* Starts the march. False when the run must end; clear @controller either way. */
bool uovo_controller_start(UovoController *controller, UovoSolver *solver);
void uovo_controller_clear(UovoController *controller);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UovoController, uovo_controller_clear)

/* Goes on with @stepper, under the strategy `adaptive` or `spectral`. The second does nothing, and
 * is false, where the Legendre coefficients are not to be had. */
void uovo_controller_use_estimate(UovoController *controller, UovoStepper *stepper);
bool uovo_controller_use_spectrum(UovoController *controller, UovoStepper *stepper);

/* What the two above share. The attempt gets @room doubles. */
void uovo_controller_use(UovoController *controller, UovoStepper *stepper, UovoAttempt attempt,
                         double safety, size_t room);

/* Takes one step, after as many tries as it needs. False at the end, or when the run must end. */
bool uovo_controller_advance(UovoController *controller);

/* The size of state @i in a step that changes it by @increment, and the error that it may have. */
static inline double uovo_controller_size(const UovoController *controller, size_t i,
                                          double increment)
{
  return MAX(fabs(controller->march.y[i]), fabs(controller->march.y[i] + increment));
}

static inline double uovo_controller_scale(const UovoController *controller, size_t i,
                                           double increment)
{
  return controller->atol + controller->rtol * uovo_controller_size(controller, i, increment);
}

/* How much an error of the curve between mesh points counts beside one at a mesh point: it need
 * only be too small to see. */
double uovo_dense_error_weight(double rtol);
