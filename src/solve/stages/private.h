/* What the parts of the stage solver share.
 *
 * The nodes are SIMD lanes in the evaluators, and the terms are SIMD lanes in gamma; both are
 * padded to whole vectors. Each state has one row, coordinates first where the problem splits.
 */
#pragma once

#include "solve/stages.h"

enum {
  UOVO_WIDTH = 4
};
typedef double UovoVector __attribute__((vector_size(UOVO_WIDTH * sizeof(double)), may_alias));

/* How a sweep of fixed-point iteration uses the problem's structure. */
typedef enum {
  UOVO_SWEEP_TOGETHER,
  UOVO_SWEEP_ALTERNATE,    /* separable: new coordinates first, then the forces there */
  UOVO_SWEEP_SECOND_ORDER, /* q' = p: only the momenta's terms are unknown */
} UovoSweep;

typedef struct {
  /* One step of fixed-point iteration. Returns the squared size of the change. */
  double (*sweep)(UovoStages *stages);
  /* The same without use of structure, but with the change d taken as d + h (X (x) J) d: the first
   * two terms of Newton's correction, which need no factors. @jacobian is stored by columns. */
  double (*steered_sweep)(UovoStages *stages, const double *jacobian);
  /* Puts the change that a plain step would make into `change`, without use of structure. */
  void (*residual)(UovoStages *stages);
  /* Sets gamma to the first @n_terms of `last`, on [@offset, @offset + @ratio] of its step. */
  void (*carry)(UovoStages *stages, double offset, double ratio, size_t n_terms);
  /* Multiplies @n_rows rows of terms by a @matrix of `terms` by `terms`. */
  void (*mix)(const UovoStages *stages, size_t n_rows, const double *from, const double *matrix,
              double *to);
  /* Fills in the sizes of uovo_stages_spectrum(). */
  void (*spectrum)(const UovoStages *stages, const double *scales, double *sizes);
} UovoKernels;

typedef struct UovoStageMatrix UovoStageMatrix;
typedef struct UovoDefect UovoDefect;

struct UovoStages {
  UovoSolver *solver;
  UovoKernels kernels;
  size_t m;
  size_t k;
  size_t s;
  size_t lanes; /* k, padded */
  size_t terms; /* s, padded */
  bool legendre;

  /* The method. Spare lanes repeat the last node, with no weight. */
  double *nodes;
  double *integrals; /* integrals[j * lanes + l] */
  double *twice;     /* the same for integrating twice */
  double *weights;   /* weights[l * terms + j] */
  double *further;   /* further[l * UOVO_WIDTH + j]: the weights of gamma_(s + j), j < k - s */
  double *coupling;  /* X = weights integrals, as coupling[column * terms + row] */
  double *rise;      /* P_(j+1) = rise_j (2c - 1) P_j - fall_j P_(j-1) */
  double *fall;
  double radius;       /* about the largest modulus of an eigenvalue of X */
  double *unperturbed; /* the last two rows of `integrals` */

  /* The problem. */
  UovoSweep sweep;
  size_t n_pairs;
  size_t *states;            /* of each row */
  UovoEvaluator *rhs;        /* NULL until it is needed */
  UovoEvaluator *velocities; /* as `sweep` needs */
  UovoEvaluator *forces;

  /* The step under way. */
  double t;
  double h;
  const double *y;
  double *gamma; /* gamma[row * terms + j] */
  double *change;
  double *mixed;      /* room for gamma */
  double *importance; /* for each row: turns a change of its terms into a relative error */
  double *basis;      /* room for `integrals` of another step */
  double *values;     /* room for one row of lanes */

  /* The last solution. */
  double *last;
  double last_t;
  double last_h; /* 0 when there is none */

  /* The iteration. */
  UovoIteration iteration; /* never AUTO */
  bool steered;            /* fixed-point sweeps are steered by the matrix's f_y */
  size_t n_solved[UOVO_N_ITERATIONS];
  bool adapts;
  double share; /* of the tolerance; 0 for round-off */
  double rate;  /* of contraction, when it was last seen */
  /* What a small state counts as, at most. Infinite once such states were seen to be noisy. */
  double harmless;
  UovoStageMatrix *matrix;
  UovoDefect *defect;

  GPtrArray *blocks; /* of memory */
};

/* Zeroed and aligned for vectors; freed with @stages. */
double *uovo_stages_allocate(UovoStages *stages, size_t count);

UovoKernels uovo_kernels_choose(size_t lanes, size_t terms);

/* The first row whose terms are unknowns of the present iteration. */
static inline size_t uovo_stages_first_row(const UovoStages *stages)
{
  bool reduced =
      stages->iteration == UOVO_ITERATION_FIXED_POINT && stages->sweep == UOVO_SWEEP_SECOND_ORDER;
  return reduced ? stages->n_pairs : 0;
}

/* The matrices of Newton's and the blended iteration. */
UovoStageMatrix *uovo_stage_matrix_new(UovoStages *stages, UovoIteration wanted);
void uovo_stage_matrix_free(UovoStageMatrix *matrix);

/* Newton where the blended iteration was wanted but does not exist. */
UovoIteration uovo_stage_matrix_iteration(const UovoStageMatrix *matrix);

/* Takes f_y at the middle of the step, as gamma now has it. */
void uovo_stage_matrix_refresh(UovoStageMatrix *matrix);

/* That f_y, by columns, and h times about its largest eigenvalue. */
const double *uovo_stage_matrix_slopes(const UovoStageMatrix *matrix);
double uovo_stage_matrix_speed(const UovoStageMatrix *matrix);

/* Turn the residual in `change` into a correction; false where a matrix is singular. The second is
 * Newton's method proper, with f_y at every node. */
bool uovo_stage_matrix_correct(UovoStageMatrix *matrix);
bool uovo_stage_matrix_correct_exactly(UovoStageMatrix *matrix);

/* Replaces @x by the moduli of mu (I - h mu f_y)^-1 @x, for an eigenvalue mu of X. */
void uovo_stage_matrix_filter(UovoStageMatrix *matrix, double *x);

void uovo_defect_free(UovoDefect *defect);
