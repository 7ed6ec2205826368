/* Runs a compiled program on a batch of points at once.
 *
 * Inputs and outputs are rows of `stride` doubles, one column (lane) for each point. Callers write
 * straight into the input rows, so nothing is copied. An evaluator belongs to one thread; any
 * number of them may share a program.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct UovoProgram UovoProgram;

void uovo_program_unref(UovoProgram *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoProgram, uovo_program_unref)

typedef struct {
  size_t n_inputs; /* not counting t */
  size_t n_outputs;
  size_t lanes;
  size_t stride;     /* 1 for one lane, else lanes rounded up to a multiple of 4 */
  double *t;         /* t[lane]; rows are aligned to 32 bytes when stride > 1 */
  double *in;        /* in[i * stride + lane]; running leaves inputs as they are */
  const double *out; /* out[i * stride + lane]; lanes past `lanes` hold anything */
} UovoEvaluator;

/* @parameters holds one value for each parameter of the program, and is copied. */
UovoEvaluator *uovo_evaluator_new(UovoProgram *program, const double *parameters, size_t lanes);
void uovo_evaluator_free(UovoEvaluator *evaluator);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoEvaluator, uovo_evaluator_free)

void uovo_evaluator_run(UovoEvaluator *evaluator);

/* For an evaluator of one lane: sets the inputs, runs, and returns its outputs. @in may be NULL
 * when the outputs depend on t alone. */
const double *uovo_evaluator_at(UovoEvaluator *evaluator, double t, const double *in);

/* Evaluates @count points, any number, stored point after point: in[point * n_inputs + i] and
 * out[point * n_outputs + i]. @in may be NULL as above. */
void uovo_evaluator_map(UovoEvaluator *evaluator, size_t count, const double *t, const double *in,
                        double *out);
