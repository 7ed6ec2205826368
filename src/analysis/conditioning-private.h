/* The four ways to the conditioning parameters. Their options are never NULL, and they return a
 * result also when they are cancelled. */
#pragma once

#include "analysis/conditioning.h"

UovoConditioning *uovo_conditioning_of_initial(UovoModel *model,
                                               const UovoConditioningOptions *options);
UovoConditioning *uovo_conditioning_of_boundary(UovoModel *model,
                                                const UovoConditioningOptions *options);
UovoConditioning *uovo_conditioning_of_marched(const UovoRun *run,
                                               const UovoConditioningOptions *options);
UovoConditioning *uovo_conditioning_of_whole(const UovoRun *run,
                                             const UovoConditioningOptions *options);

/* A result with no figures, and with a copy of @message. */
UovoConditioning *uovo_conditioning_new_unknown(const char *message);

typedef enum {
  UOVO_CUT_BY_BUDGET,
  UOVO_CUT_BY_OVERFLOW,
  UOVO_CUT_BY_JACOBIAN,
  UOVO_CUT_BY_SOLUTION,
} UovoCut;

/* Marks @result as complete if it reaches the end of @model, and else says that @cut ended it.
 * @reason is a further sentence on that, or NULL. */
void uovo_conditioning_close(UovoConditioning *result, const UovoModel *model, UovoCut cut,
                             const char *reason);

static inline double uovo_conditioning_effort(const UovoConditioningOptions *options)
{
  return options->effort > 0 ? options->effort : 1;
}
