/* The fastest modes of the equations at a point: the outermost eigenvalues of f_y. */
#pragma once

#include "problem/model.h"

typedef struct {
  double decay; /* the fastest rate of decay, in the direction of the run */
  double speed; /* the largest modulus */
} UovoModes;

/* @jacobian is f_y, by rows. False where it is not finite. */
bool uovo_modes_find(const UovoModel *model, const double *jacobian, UovoModes *modes);
