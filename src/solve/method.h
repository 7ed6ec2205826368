/* The table of methods. Pickers, help, file keys and table-driven tests all read it. */
#pragma once

#include "problem/model.h"

enum {
  UOVO_MAX_STAGES = 64,
  UOVO_MAX_USER_STAGES = 16, /* of rk(...), and the steps of lmm(...) */
  UOVO_MAX_METHOD_ARGUMENTS = 2,
};

typedef struct UovoMethod UovoMethod;
typedef struct UovoSolver UovoSolver;
typedef struct UovoStepper UovoStepper;

/* A method with its arguments, such as hbvm(12,3). A plain value. */
typedef struct {
  const UovoMethod *method;
  int arguments[UOVO_MAX_METHOD_ARGUMENTS];
  size_t n_values; /* the coefficients of rk(...) and lmm(...), laid out as they see fit */
  double values[(UOVO_MAX_USER_STAGES + 1) * (UOVO_MAX_USER_STAGES + 1)];
} UovoMethodSpec;

/* A Runge-Kutta tableau. A is stored by rows: a[i * stages + j]. */
typedef struct {
  size_t stages;
  double a[UOVO_MAX_STAGES * UOVO_MAX_STAGES];
  double b[UOVO_MAX_STAGES];
  double c[UOVO_MAX_STAGES];
} UovoTableau;

/* One row of a multistep method: sum alpha_l y[first + l] = h sum beta_l f[first + l], l = 0..k,
 * where h is the length of the interval that the row belongs to. */
typedef struct {
  size_t first;
  size_t k;
  double alpha[UOVO_MAX_USER_STAGES + 1];
  double beta[UOVO_MAX_USER_STAGES + 1];
} UovoRow;

/* A linear multistep method, on any mesh. */
typedef struct {
  /* The main formula on equal steps, and how many of its k conditions stand at the start. */
  void (*formula)(const UovoMethodSpec *spec, UovoRow *row, size_t *k1);
  /* The fewest intervals that hold all of its rows. */
  size_t (*min_intervals)(const UovoMethodSpec *spec);
  /* The row of the interval [t[i - 1], t[i]], 1 <= i <= n, of the mesh t[0..n]. */
  void (*row)(const UovoMethodSpec *spec, const double *t, size_t n, size_t i, UovoRow *row);
} UovoMultistep;

typedef enum {
  UOVO_FAMILY_AUTOMATIC,
  UOVO_FAMILY_LINE_INTEGRAL,
  UOVO_FAMILY_BOUNDARY_VALUE,
  UOVO_FAMILY_MULTISTEP,
  UOVO_FAMILY_ONE_STEP,
  UOVO_FAMILY_USER,
  UOVO_FAMILY_RECURRENCE,
} UovoMethodFamily;

typedef enum {
  UOVO_METHOD_ITERATES = 1 << 0,     /* heeds the `iteration` key */
  UOVO_METHOD_BLOCKS = 1 << 1,       /* heeds the `block` key */
  UOVO_METHOD_NEEDS_H = 1 << 2,      /* needs an energy */
  UOVO_METHOD_NEEDS_PAIRS = 1 << 3,  /* needs coordinates and momenta */
  UOVO_METHOD_EQUAL_STEPS = 1 << 4,  /* runs with `fixed` steps only */
  UOVO_METHOD_SPECTRAL = 1 << 5,     /* its dense terms suit the `spectral` strategy */
  UOVO_METHOD_SYMPLECTIC = 1 << 6,   /* these two are for methods without coefficients to */
  UOVO_METHOD_SYMMETRIC = 1 << 7,    /* compute them from */
  UOVO_METHOD_KEEPS_ENERGY = 1 << 8, /* for every smooth H, to round-off */
} UovoMethodFlags;

typedef struct {
  const char *name; /* "k"; NULL ends the list */
  const char *help; /* marked with N_() */
  int min;
  int max;
  int stride;   /* 2 where only every other value is allowed, else 1 */
  int fallback; /* what a picker starts with */
} UovoMethodArgument;

struct UovoMethod {
  const char *name;  /* "hbvm" */
  const char *label; /* "HBVM", "Implicit Euler"; marked with N_() */
  const char *help;  /* one line; marked with N_() */
  UovoMethodFamily family;
  UovoMethodFlags flags;
  UovoMethodArgument arguments[UOVO_MAX_METHOD_ARGUMENTS];

  /* For a method that takes coefficients. Each text is what stands between its brackets. */
  const char *example;
  bool (*parse)(UovoMethodSpec *spec, const char *text, GError **error);
  char *(*print)(const UovoMethodSpec *spec);

  /* Checks what the arguments' ranges cannot, such as s <= k. May be NULL. */
  bool (*check)(const UovoMethodSpec *spec, GError **error);
  int (*order)(const UovoMethodSpec *spec); /* NULL where there is none */

  /* Its coefficients: either, both or neither. They give the method card and the stability region,
   * and let the method solve a whole interval at once. */
  void (*tableau)(const UovoMethodSpec *spec, UovoTableau *tableau);
  const UovoMultistep *multistep;

  /* Marches through an initial value problem, under a step strategy. */
  UovoStepper *(*stepper_new)(UovoSolver *solver);
  /* Does the whole run itself instead: `auto`, and the methods for recurrences. */
  void (*solve)(UovoSolver *solver);

  /* A sentence on how to set the method for this problem, or NULL. May be NULL. */
  char *(*advise)(const UovoMethodSpec *spec, UovoModel *model);
};

/* NULL past the end of the table. */
const UovoMethod *uovo_method_at(size_t index);
const UovoMethod *uovo_method_find(const char *name);
const char *uovo_method_family_label(UovoMethodFamily family);

/* Whether the method can solve this kind of problem; if not, @error says why. */
bool uovo_method_fits(const UovoMethod *method, const UovoProblem *problem, GError **error);

/* The method with the fallback of each argument, or its example. */
void uovo_method_spec_init(UovoMethodSpec *spec, const UovoMethod *method);
bool uovo_method_spec_parse(UovoMethodSpec *spec, const char *text, GError **error);
char *uovo_method_spec_to_text(const UovoMethodSpec *spec); /* "hbvm(12,3)" */
char *uovo_method_spec_label(const UovoMethodSpec *spec);   /* "HBVM(12,3)", translated */
int uovo_method_spec_order(const UovoMethodSpec *spec);     /* 0 where there is none */
