/* What there is to know about a method, as plain data. Wherever the method has coefficients, all of
 * it is computed from them. */
#pragma once

#include "solve/method.h"

typedef enum {
  UOVO_TRUTH_UNKNOWN,
  UOVO_TRUTH_NO,
  UOVO_TRUTH_YES,
} UovoTruth;

typedef struct {
  double value;
  char text[48]; /* "-11/60" where it is rational, else "0.2113248654"; in any locale */
  bool rational;
} UovoCoefficient;

typedef enum {
  UOVO_FORMULA_INITIAL, /* on the first k + 1 points of a mesh */
  UOVO_FORMULA_MAIN,
  UOVO_FORMULA_FINAL, /* on the last k + 1 */
} UovoFormulaRole;

/* sum alpha_l y[n + l] = h sum beta_l f[n + l], l = 0..k, on equal steps. */
typedef struct {
  UovoFormulaRole role;
  char *title; /* "Initial formula 1", translated */
  size_t k;
  UovoCoefficient alpha[UOVO_MAX_USER_STAGES + 1];
  UovoCoefficient beta[UOVO_MAX_USER_STAGES + 1];
  int order;
  UovoCoefficient error_constant; /* of h^(order + 1) y^(order + 1) */
} UovoCardFormula;

/* One line of the card as a reader sees it: "A-stable", "no; A(86.03°)-stable". Translated. */
typedef struct {
  char *label;
  char *text;
  UovoTruth truth; /* unknown for a line that is not a yes or a no */
} UovoCardFact;

typedef struct {
  char *name;  /* "gbdf(6)" */
  char *label; /* "GBDF(6)", translated */
  const char *help;

  int order; /* 0 where there is none */
  /* Of the main formula, or of z^(p + 1) in exp(z) - R(z), for the linear order p. NaN: unknown. */
  UovoCoefficient error_constant;
  UovoTruth implicit;
  UovoTruth zero_stable;
  UovoTruth a_stable; /* for a multistep formula, A(k1,k2)-stable */
  UovoTruth l_stable;
  UovoTruth symmetric;
  UovoTruth symplectic;
  double angle; /* the largest alpha of A(alpha)-stability, in degrees; NaN where unknown */

  size_t n_facts; /* all of the above and a little more, in words, without the unknown */
  UovoCardFact *facts;

  /* A multistep method: its split, and its formulas in the order of the mesh. */
  size_t k1;
  size_t k2;
  size_t n_formulas; /* 0 for other methods */
  UovoCardFormula *formulas;

  /* A Runge-Kutta method: its tableau, with a[i * stages + j]. */
  size_t stages; /* 0 for other methods */
  UovoCoefficient *a;
  UovoCoefficient *b;
  UovoCoefficient *c;
} UovoMethodCard;

/* Takes a few milliseconds, and some tens of them for the largest tableaux. */
UovoMethodCard *uovo_method_card_new(const UovoMethodSpec *spec);
void uovo_method_card_free(UovoMethodCard *card);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoMethodCard, uovo_method_card_free)

/* The whole card, aligned for a fixed-width font. Ends with a newline. */
char *uovo_method_card_to_text(const UovoMethodCard *card);
/* The formulas or the tableau alone, likewise; "" for a method without coefficients. */
char *uovo_method_card_coefficients_text(const UovoMethodCard *card);
