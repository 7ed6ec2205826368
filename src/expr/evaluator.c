#include "expr/evaluator.h"

#include "expr/kernel.h"
#include "expr/program.h"

#include <string.h>

enum {
  CACHE_LINE = 64
};

typedef struct {
  UovoEvaluator public;
  UovoKernel kernel;
  UovoKernelStep steps[];
} Evaluator;

static void fill_row(double *row, size_t stride, double value)
{
  for (size_t lane = 0; lane < stride; lane++)
    row[lane] = value;
}

/* In scalar arithmetic, so that constants are the same on every processor. */
static void run_setup(const UovoProgram *program, const double *parameters, double *rows,
                      size_t stride)
{
  for (guint i = 0; i < program->presets->len; i++) {
    const UovoPreset *preset = &g_array_index(program->presets, UovoPreset, i);
    fill_row(rows + preset->row * stride, stride,
             preset->parameter < 0 ? preset->number : parameters[preset->parameter]);
  }
  for (guint i = 0; i < program->setup->len; i++) {
    const UovoInstruction *instruction = &g_array_index(program->setup, UovoInstruction, i);
    const guint32 *x = instruction->operands;
    double value = rows[x[0] * stride];
    if (instruction->op != UOVO_OP_COPY)
      value = uovo_op_apply(instruction->op, value, rows[x[1] * stride], rows[x[2] * stride]);
    fill_row(rows + instruction->target * stride, stride, value);
  }
}

UovoEvaluator *uovo_evaluator_new(UovoProgram *program, const double *parameters, size_t lanes)
{
  g_assert(lanes > 0);
  size_t stride = lanes == 1 ? 1 : (lanes + 3) / 4 * 4;
  double *rows = g_aligned_alloc0(program->n_rows * stride, sizeof(double), CACHE_LINE);
  run_setup(program, parameters, rows, stride);

  size_t n_steps = program->body->len;
  Evaluator *self = g_malloc0(sizeof(Evaluator) + (n_steps + 1) * sizeof(UovoKernelStep));
  self->public = (UovoEvaluator){.n_inputs = program->n_inputs,
                                 .n_outputs = program->n_outputs,
                                 .lanes = lanes,
                                 .stride = stride,
                                 .t = rows,
                                 .in = rows + stride,
                                 .out = rows + (1 + program->n_inputs) * stride};
  self->kernel = uovo_kernel_choose(stride);
  for (size_t i = 0; i < n_steps; i++) {
    const UovoInstruction *instruction = &g_array_index(program->body, UovoInstruction, i);
    const guint32 *x = instruction->operands;
    self->steps[i] = (UovoKernelStep){instruction->op,      rows + instruction->target * stride,
                                      rows + x[0] * stride, rows + x[1] * stride,
                                      rows + x[2] * stride, rows + x[3] * stride};
  }
  self->steps[n_steps].op = UOVO_OP_END;
  return &self->public;
}

void uovo_evaluator_free(UovoEvaluator *evaluator)
{
  if (!evaluator)
    return;
  g_aligned_free(evaluator->t);
  g_free(evaluator);
}

void uovo_evaluator_run(UovoEvaluator *evaluator)
{
  const Evaluator *self = (const Evaluator *)evaluator;
  self->kernel(self->steps, evaluator->stride, evaluator->lanes);
}

const double *uovo_evaluator_at(UovoEvaluator *evaluator, double t, const double *in)
{
  g_assert(evaluator->lanes == 1);
  evaluator->t[0] = t;
  for (size_t i = 0; in && i < evaluator->n_inputs; i++)
    evaluator->in[i] = in[i];
  uovo_evaluator_run(evaluator);
  return evaluator->out;
}

void uovo_evaluator_map(UovoEvaluator *evaluator, size_t count, const double *t, const double *in,
                        double *out)
{
  size_t stride = evaluator->stride;
  size_t n_in = evaluator->n_inputs;
  size_t n_out = evaluator->n_outputs;
  for (size_t first = 0; first < count; first += evaluator->lanes) {
    size_t batch = MIN(evaluator->lanes, count - first);
    memcpy(evaluator->t, t + first, batch * sizeof *t);
    for (size_t i = 0; in && i < n_in; i++) {
      for (size_t lane = 0; lane < batch; lane++)
        evaluator->in[i * stride + lane] = in[(first + lane) * n_in + i];
    }
    uovo_evaluator_run(evaluator);
    for (size_t i = 0; i < n_out; i++) {
      for (size_t lane = 0; lane < batch; lane++)
        out[(first + lane) * n_out + i] = evaluator->out[i * stride + lane];
    }
  }
}
