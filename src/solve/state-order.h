/* An order of the states that makes f_y a banded matrix. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* State i comes at places[i], and no two that are coupled lie further apart than `width`. */
typedef struct {
  size_t n_states;
  size_t *places;
  size_t width;
  bool *coupled;
} UovoStateOrder;

void uovo_state_order_init(UovoStateOrder *order, size_t n_states);
void uovo_state_order_clear(UovoStateOrder *order);

/* Takes in the couplings of one more Jacobian, stored by rows or by columns. */
void uovo_state_order_update(UovoStateOrder *order, const double *jacobian);
