/* The points at which an autonomous problem rests, and what the orbits near them do. */
#pragma once

#include "solve/run.h"

typedef enum {
  UOVO_EQUILIBRIUM_STABLE_NODE,
  UOVO_EQUILIBRIUM_STABLE_SPIRAL,
  UOVO_EQUILIBRIUM_UNSTABLE_NODE,
  UOVO_EQUILIBRIUM_UNSTABLE_SPIRAL,
  UOVO_EQUILIBRIUM_SADDLE,
  UOVO_EQUILIBRIUM_SPIRAL_SADDLE,
  UOVO_EQUILIBRIUM_CENTRE,     /* of the linearised equations */
  UOVO_EQUILIBRIUM_DEGENERATE, /* an eigenvalue is 0, or only some are imaginary */
} UovoEquilibriumType;

enum {
  UOVO_MAX_EQUILIBRIUM_STATES = 3,
};

typedef struct {
  UovoEquilibriumType type;
  double y[UOVO_MAX_EQUILIBRIUM_STATES];
  /* By falling real part. Parts that cannot be told from 0 are 0. */
  double real[UOVO_MAX_EQUILIBRIUM_STATES];
  double imaginary[UOVO_MAX_EQUILIBRIUM_STATES];
} UovoEquilibrium;

/* A box in the space of the states. */
typedef struct {
  double low[UOVO_MAX_EQUILIBRIUM_STATES];
  double high[UOVO_MAX_EQUILIBRIUM_STATES];
} UovoStateBox;

/* The UovoEquilibrium values inside @box. Of a curve of equilibria it finds a sample. */
GArray *uovo_equilibria_find(const UovoModel *model, const UovoStateBox *box);

const char *uovo_equilibrium_type_label(UovoEquilibriumType type); /* translated */

/* One of the four orbits that leave (@branch 0 and 1) or reach (2 and 3) a saddle in the plane,
 * followed until it is far outside @box or comes to one of @equilibria. */
UovoTrajectory *uovo_separatrix_trace(const UovoModel *model, const UovoEquilibrium *saddle,
                                      size_t branch, const UovoStateBox *box,
                                      const GArray *equilibria);
