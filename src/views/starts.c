#include "views/starts.h"

#include <math.h>

size_t uovo_start_count(const UovoScene *scene)
{
  return scene->model->y0 ? scene->n_orbits + 1 : 0;
}

UovoStart uovo_start_at(const UovoScene *scene, size_t index)
{
  if (index == 0)
    return (UovoStart){scene->model->t0, scene->model->y0};
  const double *orbit = scene->orbits + (index - 1) * (scene->model->n_states + 1);
  return (UovoStart){orbit[0], orbit + 1};
}

UovoRunSpec uovo_start_spec(const UovoScene *scene, const UovoSceneRun *run)
{
  UovoRunSpec spec = run->spec;
  if (spec.steps > 0)
    spec.h = fabs(scene->model->t1 - scene->model->t0) / (double)spec.steps;
  spec.steps = 0;
  return spec;
}

bool uovo_start_of_gesture(const UovoScene *scene, const UovoGesture *gesture, UovoStart *start)
{
  int index = gesture->kind == UOVO_GESTURE_CLICK ? 0 : gesture->handle;
  if (gesture->kind == UOVO_GESTURE_TURN || index < 0 || (size_t)index >= uovo_start_count(scene))
    return false;
  *start = uovo_start_at(scene, (size_t)index);
  return true;
}

static double round_to_range(double value, const double range[2])
{
  double width = fabs(range[1] - range[0]);
  if (!isnormal(width))
    return value;
  int exponent = (int)floor(log10(width / 500));
  double power = pow(10, abs(exponent));
  double rounded = exponent < 0 ? round(value * power) / power : round(value / power) * power;
  return rounded == 0 ? 0 : rounded;
}

void uovo_gesture_place(const UovoGesture *gesture, double place[2])
{
  place[0] = round_to_range(gesture->x, gesture->x_range);
  place[1] = round_to_range(gesture->y, gesture->y_range);
}

static bool rewrite_conditions(const UovoModel *model, const double *y, UovoDocument *document)
{
  g_autofree char *text = g_strdup(uovo_document_mathematics(document));
  for (size_t i = 0; i < model->n_states; i++) {
    /* A condition that does not move keeps its formula. */
    if (y[i] == model->y0[i])
      continue;
    g_autofree char *value = uovo_number_to_text(y[i]);
    g_autofree char *old = g_steal_pointer(&text);
    text = uovo_text_set_initial_value(old, model->problem->states[i], value);
    if (!text)
      return false;
  }
  if (g_str_equal(text, uovo_document_mathematics(document)))
    return false;
  uovo_document_set_mathematics(document, text);
  return true;
}

bool uovo_start_edit(const UovoScene *scene, const UovoGesture *gesture, UovoStart start,
                     UovoDocument *document, UovoGroup *pane)
{
  if (gesture->kind == UOVO_GESTURE_CLICK) {
    uovo_orbit_add(document, scene->model, start.t, start.y);
    return true;
  }
  if (gesture->handle == 0) {
    if (gesture->kind != UOVO_GESTURE_DRAG || !rewrite_conditions(scene->model, start.y, document))
      return false;
    /* Automatic axes would follow the new orbit, and slide away under the pointer. */
    uovo_group_set_doubles(pane, "x-range", gesture->x_range, 2);
    uovo_group_set_doubles(pane, "y-range", gesture->y_range, 2);
    return true;
  }
  UovoGroup *orbit = uovo_document_group(document, UOVO_GROUP_ORBIT, (size_t)gesture->handle - 1);
  if (!orbit)
    return false;
  if (gesture->kind == UOVO_GESTURE_REMOVE)
    uovo_document_remove(document, orbit);
  else
    uovo_orbit_move(orbit, scene->model, start.t, start.y);
  return true;
}
