/* The inside of a problem: its formulas, and the steps that build them from an outline. */
#pragma once

#include "expr/parser.h"
#include "problem/problem.h"
#include "problem/statement.h"

enum {
  UOVO_MOST_STATES = 1000,
  UOVO_DEFAULT_LENGTH = 10, /* of an interval that the text does not give */
};

/* A number that depends on the parameters alone, and where it was written. */
typedef struct {
  UovoExpr expr;
  UovoPlace place;
} UovoConstant;

/* The order of UovoSystem.constants. */
enum {
  UOVO_CONSTANT_T0,
  UOVO_CONSTANT_T1,
  UOVO_CONSTANT_PERIOD,
  /* Then the initial values, or index and value for each term of a recurrence, and after those
   * the points of the conditions, each followed by the end that it must equal. */
  UOVO_CONSTANT_VALUES,
};

typedef struct {
  UovoProblem problem;
  UovoPool *pool;
  GHashTable *symbols;
  GPtrArray *memory; /* everything that `problem` points to */
  double *defaults;  /* the parameters' values in the text */

  UovoExpr *rhs;
  UovoExpr *invariants;
  UovoExpr *conditions; /* of a boundary value problem */
  UovoExpr *exact;      /* NULL when no state has one */
  UovoExpr *guess;
  UovoExpr *recurrence;
  GArray *constants;
  size_t n_values;
  bool has_period;

  UovoProgram *programs[UOVO_N_FUNCTIONS]; /* read them with uovo_problem_program() */
  gsize compiled[UOVO_N_FUNCTIONS];
  UovoProgram *constants_program;
  UovoWalk rhs_in_time; /* the nodes of f, if it uses time */
} UovoSystem;

static inline UovoSystem *uovo_system_of(UovoProblem *problem)
{
  return (UovoSystem *)problem;
}

/* Zeroed memory, or a string, that lasts as long as the problem. */
#define UOVO_SYSTEM_NEW(system, type, count)                                                       \
  ((type *)uovo_system_keep(system, g_new0(type, (count) + 1)))
void *uovo_system_keep(UovoSystem *system, void *memory);

UovoSymbol *uovo_system_lookup(const UovoSystem *system, const char *name);
UovoScope uovo_system_scope(const UovoSystem *system);

/* Adds a symbol, unless the name is taken. */
UovoSymbol *uovo_system_declare(UovoSystem *system, UovoSymbolKind kind, const char *name,
                                UovoPlace place, UovoDiagnostic **error);

/* Reads a formula that may depend on the parameters only. Its `expr` is UOVO_EXPR_NONE on error. */
UovoConstant uovo_system_read_constant(UovoSystem *system, UovoRange range, UovoDiagnostic **error);

/* The steps of reading, in their order. */
bool uovo_system_declare_states(UovoSystem *system, const UovoOutline *outline,
                                UovoDiagnostic **error);
bool uovo_system_read_definitions(UovoSystem *system, const UovoOutline *outline,
                                  UovoDiagnostic **error);
bool uovo_system_read_equations(UovoSystem *system, const UovoOutline *outline,
                                UovoDiagnostic **error);
bool uovo_system_read_interval(UovoSystem *system, const UovoOutline *outline,
                               UovoDiagnostic **error);
bool uovo_system_read_conditions(UovoSystem *system, const UovoOutline *outline,
                                 UovoDiagnostic **error);
bool uovo_system_read_recurrence(UovoSystem *system, const UovoOutline *outline,
                                 UovoDiagnostic **error);
bool uovo_system_read_extras(UovoSystem *system, const UovoOutline *outline,
                             UovoDiagnostic **error);
void uovo_system_find_structure(UovoSystem *system);
void uovo_system_compile(UovoSystem *system);

/* Reads the two sides of a condition or a recurrence, adding to @samples. */
bool uovo_system_read_sampled(UovoSystem *system, const UovoStatement *statement, GArray *samples,
                              UovoExpr sides[2], UovoDiagnostic **error);

/* Fails unless @point is, but for rounding, that @end of the @interval. */
bool uovo_check_condition_point(double point, double end, const double interval[2], UovoPlace place,
                                UovoDiagnostic **error);

/* The problem of uovo_model_linearise(), or NULL if it is past the limits. */
UovoProblem *uovo_system_linearise(const UovoSystem *base);
