/* The mathematics of a document, understood and compiled. Immutable, so threads may share it. */
#pragma once

#include "expr/diagnostic.h"
#include "expr/evaluator.h"

typedef enum {
  UOVO_PROBLEM_INITIAL,
  UOVO_PROBLEM_BOUNDARY,
  UOVO_PROBLEM_RECURRENCE,
} UovoProblemKind;

typedef struct {
  const char *name;
  double value; /* as written in the text */
  double min;   /* the slider's range: as written, or else chosen around the value */
  double max;
  bool has_range;
} UovoParameter;

/* What can be evaluated. With m states the inputs are t and y[m] unless stated. */
typedef enum {
  UOVO_FUNCTION_RHS,                 /* f: m outputs */
  UOVO_FUNCTION_JACOBIAN,            /* df_i/dy_j at i * m + j */
  UOVO_FUNCTION_VELOCITIES,          /* f of the coordinates: n_pairs outputs */
  UOVO_FUNCTION_FORCES,              /* f of the momenta: n_pairs outputs */
  UOVO_FUNCTION_INVARIANTS,          /* n_invariants outputs */
  UOVO_FUNCTION_INVARIANT_GRADIENTS, /* dI_i/dy_j at i * m + j */
  UOVO_FUNCTION_EXACT,               /* m outputs from t alone; NaN where not has_exact */
  UOVO_FUNCTION_GUESS,               /* m outputs from t alone; NaN where not has_guess */
  UOVO_FUNCTION_CONDITIONS,          /* inputs y(t0)[m], y(t1)[m]; m residuals */
  UOVO_FUNCTION_CONDITION_JACOBIAN,  /* the same inputs; dg_i/d(input j) at i * 2m + j */
  UOVO_FUNCTION_RECURRENCE,          /* from t = n: a_0..a_k, d in sum a_l y[n + l] = d */
  UOVO_N_FUNCTIONS,
} UovoFunction;

typedef enum {
  UOVO_CONDITION_LEFT,
  UOVO_CONDITION_RIGHT,
  UOVO_CONDITION_BOTH, /* periodic and other non-separated conditions */
} UovoConditionSide;

typedef struct {
  UovoProblemKind kind;
  const char *variable; /* the independent one: "t", "x", "n" */

  size_t n_states;           /* 1 for a recurrence */
  const char *const *states; /* "x", "x'", in the order of the text; ends with NULL */
  const bool *has_exact;     /* for each state; derivatives follow from `exact y` */
  const bool *has_guess;
  const UovoConditionSide *condition_sides; /* for each residual of a boundary value problem */

  size_t n_parameters;
  const UovoParameter *parameters;

  size_t n_invariants;
  const char *const *invariants; /* H comes first when has_energy; ends with NULL */
  size_t n_quantities;
  const char *const *quantities; /* named quantities that vary along a solution; ends with NULL */

  bool has_energy;   /* invariant 0 is H */
  bool hamiltonian;  /* f = J grad H: the states are the coordinates, then the momenta */
  int energy_degree; /* of H as a polynomial in the states, or -1 */
  bool autonomous;
  bool smooth; /* f has no jump or kink that depends on the states; see also a model's switches */
  bool linear; /* f is affine in the states, and so are the conditions */

  /* When the states split into coordinates and momenta (or velocities), however they were typed. */
  size_t n_pairs; /* n_states / 2, or 0 */
  const size_t *coordinates;
  const size_t *momenta;
  bool separable;    /* velocities depend on no coordinate, and forces on no momentum */
  bool second_order; /* the derivative of each coordinate is its momentum */

  size_t recurrence_order; /* k */
} UovoProblem;

UovoProblem *uovo_problem_parse(const char *text, UovoDiagnostic **error);
UovoProblem *uovo_problem_ref(UovoProblem *problem);
void uovo_problem_unref(UovoProblem *problem);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoProblem, uovo_problem_unref)

/* Owned by the problem, and perhaps compiled only now. NULL where there is no such function. */
UovoProgram *uovo_problem_program(UovoProblem *problem, UovoFunction function);

/* Compiles formulas in the problem's names ("q1", "x'", "H", "r - 1") to a program of t and the
 * states with one output each. @formulas ends with NULL. */
UovoProgram *uovo_problem_compile(UovoProblem *problem, const char *const *formulas,
                                  GError **error);

/* The index of a parameter or a state, or -1. */
int uovo_problem_find_parameter(const UovoProblem *problem, const char *name);
int uovo_problem_find_state(const UovoProblem *problem, const char *name);

/* The first-order system as it was understood, as plain text with one equation a line. */
char *uovo_problem_describe(UovoProblem *problem);

/* The keywords, constants and functions of the language, for completion. Ends with NULL. */
const char *const *uovo_language_words(void);

/* Edits that leave the rest of @text as it is, and compile nothing. @value is put in verbatim.
 * They return NULL when the text has no such statement. */
char *uovo_text_set_parameter(const char *text, const char *name, const char *value);
char *uovo_text_set_initial_value(const char *text, const char *state, const char *value);
