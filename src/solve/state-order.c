#include "solve/state-order.h"

#include <glib.h>
#include <string.h>

void uovo_state_order_init(UovoStateOrder *order, size_t n_states)
{
  *order = (UovoStateOrder){
      .n_states = n_states,
      .places = g_new(size_t, n_states),
      .coupled = g_new0(bool, (n_states * n_states)),
  };
  for (size_t i = 0; i < n_states; i++)
    order->places[i] = i;
}

void uovo_state_order_clear(UovoStateOrder *order)
{
  g_free(order->places);
  g_free(order->coupled);
}

static size_t width_of(const UovoStateOrder *order, const size_t *places)
{
  size_t m = order->n_states;
  size_t width = 0;
  for (size_t i = 0; i < m; i++)
    for (size_t j = 0; j < m; j++)
      if (order->coupled[i * m + j] && places[i] > places[j] + width)
        width = places[i] - places[j];
  return width;
}

/* Numbers the states breadth first from @start, after Cuthill and McKee, and returns the last. */
static size_t number_from(const UovoStateOrder *order, size_t start, size_t *places)
{
  size_t m = order->n_states;
  g_autofree size_t *queue = g_new0(size_t, m + 1);
  size_t count = 0;
  for (size_t i = 0; i < m; i++)
    places[i] = m;
  for (size_t head = 0; head < m; head++) {
    if (head == count) {
      while (places[start] < m)
        start = (start + 1) % m;
      places[start] = count;
      queue[count++] = start;
    }
    for (size_t j = 0; j < m; j++)
      if (order->coupled[queue[head] * m + j] && places[j] == m) {
        places[j] = count;
        queue[count++] = j;
      }
  }
  return queue[m - 1];
}

void uovo_state_order_update(UovoStateOrder *order, const double *jacobian)
{
  size_t m = order->n_states;
  bool changed = false;
  for (size_t i = 0; i < m; i++)
    for (size_t j = 0; j < m; j++)
      if (jacobian[i * m + j] != 0 && !order->coupled[i * m + j])
        changed = order->coupled[i * m + j] = order->coupled[j * m + i] = true;
  if (!changed)
    return;

  /* The state that one search ends on lies at an end of the graph, where the next starts best. */
  g_autofree size_t *places = g_new(size_t, m);
  number_from(order, number_from(order, 0, places), places);
  size_t width = width_of(order, places);
  order->width = width_of(order, order->places);
  if (width < order->width) {
    order->width = width;
    memcpy(order->places, places, m * sizeof(size_t));
  }
}
