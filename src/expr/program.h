/* Formulas compiled to instructions on rows of numbers. */
#pragma once

#include "expr/evaluator.h"
#include "expr/expr.h"

typedef struct {
  UovoOp op;
  guint32 target;
  guint32 operands[4];
} UovoInstruction;

/* A row that is filled before anything runs. */
typedef struct {
  guint32 row;
  int parameter; /* or -1 for `number` */
  double number;
} UovoPreset;

/* The rows are t, the inputs, the outputs, and then working space. All start as zero. */
struct UovoProgram {
  size_t n_inputs;
  size_t n_outputs;
  size_t n_rows;
  GArray *presets;
  GArray *setup; /* instructions that depend on the parameters alone, and run once */
  GArray *body;
};

/* @outputs may use numbers, parameters, time and inputs. Returns NULL if the pool is exhausted. */
UovoProgram *uovo_program_new(UovoPool *pool, const UovoExpr *outputs, size_t n_outputs,
                              size_t n_inputs);
