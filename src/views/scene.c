#include "config.h"

#include "views/scene.h"

#include "analysis/parallel.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static bool same_method(const UovoSceneRun *a, const UovoSceneRun *b)
{
  g_autofree char *first = uovo_method_spec_label(&a->spec.method);
  g_autofree char *second = uovo_method_spec_label(&b->spec.method);
  return strcmp(first, second) == 0;
}

static const char *run_key(const UovoDocument *document, const UovoSceneRun *run, const char *key)
{
  return uovo_group_get(uovo_document_group(document, UOVO_GROUP_RUN, run->group), key);
}

/* Whether another run of the same method has a different value for @key. */
static bool key_tells_apart(const UovoScene *scene, const UovoDocument *document,
                            const UovoSceneRun *run, const char *key)
{
  for (size_t i = 0; i < scene->n_runs; i++)
    if (g_strcmp0(run_key(document, run, key), run_key(document, &scene->runs[i], key)) != 0 &&
        same_method(run, &scene->runs[i]))
      return true;
  return false;
}

static bool shares_its_method(const UovoScene *scene, const UovoSceneRun *run)
{
  for (size_t i = 0; i < scene->n_runs; i++)
    if (&scene->runs[i] != run && same_method(run, &scene->runs[i]))
      return true;
  return false;
}

static bool label_is_taken(const UovoScene *scene, const char *label)
{
  for (size_t i = 0; i < scene->n_runs; i++)
    if (g_strcmp0(scene->runs[i].label, label) == 0)
      return true;
  return false;
}

static void name_run(const UovoScene *scene, const UovoDocument *document, UovoSceneRun *run)
{
  const UovoGroup *group = uovo_document_group(document, UOVO_GROUP_RUN, run->group);
  const char *name = group ? uovo_group_name(group) : "";
  bool named = name[strspn(name, G_CSET_DIGITS " ")] != '\0';

  /* Names say more than a label that runs share, as all of the user's own methods do. */
  bool by_name = named && (run->spec.method.method->family == UOVO_FAMILY_USER ||
                           shares_its_method(scene, run));
  g_autofree char *method = by_name ? g_strdup(name) : uovo_method_spec_label(&run->spec.method);
  GString *label = g_string_new(method);
  const UovoRunKey *key = NULL;
  for (size_t i = 0; !by_name && (key = uovo_run_key_at(i)); i++) {
    const char *value = run_key(document, run, key->name);
    if (!value || g_str_equal(key->name, "method") ||
        !key_tells_apart(scene, document, run, key->name))
      continue;
    if (g_str_equal(key->name, "step"))
      g_string_append_printf(label, ", %s", value);
    else
      g_string_append_printf(label, ", %s = %s", key->name, value);
  }
  if (label_is_taken(scene, label->str))
    g_string_append_printf(label, " (%zu)", run->group + 1);
  run->label = g_string_free(label, FALSE);
  run->name = g_strdup(named ? name : run->label);
}

size_t uovo_run_style(const UovoDocument *document, size_t index)
{
  const UovoGroup *group = uovo_document_group(document, UOVO_GROUP_RUN, index);
  double colour = uovo_group_get_double(group, "colour", -1);
  return colour >= 0 && colour <= G_MAXUINT16 ? (size_t)colour : index;
}

static void read_runs(UovoScene *scene, const UovoDocument *document, GPtrArray *faults)
{
  size_t count = MAX(uovo_document_count(document, UOVO_GROUP_RUN), 1);
  scene->runs = g_new(UovoSceneRun, MIN(count, UOVO_MAX_RUNS));
  scene->n_runs = 0;
  for (size_t i = 0; i < count; i++) {
    const UovoGroup *group = uovo_document_group(document, UOVO_GROUP_RUN, i);
    UovoDiagnostic *fault = NULL;
    UovoSceneRun run = {.style = uovo_run_style(document, i), .group = i};
    bool visible = !uovo_group_get_bool(group, "hidden", false);
    if (visible && scene->n_runs == UOVO_MAX_RUNS)
      fault = uovo_diagnostic_new(uovo_group_place(group, NULL),
                                  _("At most %d runs can be shown at once"), UOVO_MAX_RUNS);
    else if (visible && uovo_run_spec_read(&run.spec, group, scene->model, &fault))
      scene->runs[scene->n_runs++] = run;
    g_ptr_array_add(faults, fault);
  }
  for (size_t i = 0; i < scene->n_runs; i++)
    name_run(scene, document, &scene->runs[i]);
}

/* A start that no longer suits the problem stays in the document, as the text may change back; in
 * the scene it and those after it are left out. */
static void read_orbits(UovoScene *scene, const UovoDocument *document)
{
  size_t m = scene->model->n_states;
  size_t count = scene->model->y0 ? uovo_document_count(document, UOVO_GROUP_ORBIT) : 0;
  scene->orbits = g_new0(double, count *(m + 1) + 1);
  for (; scene->n_orbits < count; scene->n_orbits++) {
    const UovoGroup *group = uovo_document_group(document, UOVO_GROUP_ORBIT, scene->n_orbits);
    double *orbit = scene->orbits + scene->n_orbits * (m + 1);
    orbit[0] = uovo_group_get_double(group, "t", scene->model->t0);
    if (!uovo_group_get_doubles(group, "start", orbit + 1, m))
      break;
  }
}

UovoScene *uovo_scene_new(const UovoDocument *document, UovoModel *model, GPtrArray *faults)
{
  UovoScene *scene = g_atomic_rc_box_new0(UovoScene);
  scene->model = uovo_model_ref(model);
  scene->memo = uovo_memo_new();
  read_runs(scene, document, faults);
  read_orbits(scene, document);
  return scene;
}

UovoScene *uovo_scene_copy(const UovoScene *scene)
{
  UovoScene *copy = g_atomic_rc_box_new(UovoScene);
  *copy = *scene;
  uovo_model_ref(copy->model);
  uovo_memo_ref(copy->memo);
  copy->orbits = g_memdup2(scene->orbits,
                           (scene->n_orbits * (scene->model->n_states + 1) + 1) * sizeof(double));
  copy->runs = g_memdup2(scene->runs, scene->n_runs * sizeof *scene->runs);
  for (size_t i = 0; i < copy->n_runs; i++) {
    copy->runs[i].name = g_strdup(scene->runs[i].name);
    copy->runs[i].label = g_strdup(scene->runs[i].label);
    if (copy->runs[i].run)
      uovo_run_ref(copy->runs[i].run);
  }
  return copy;
}

UovoScene *uovo_scene_ref(UovoScene *scene)
{
  return g_atomic_rc_box_acquire(scene);
}

static void scene_clear(gpointer data)
{
  UovoScene *scene = data;
  for (size_t i = 0; i < scene->n_runs; i++) {
    g_free(scene->runs[i].name);
    g_free(scene->runs[i].label);
    g_clear_pointer(&scene->runs[i].run, uovo_run_unref);
  }
  g_free(scene->runs);
  g_free(scene->orbits);
  uovo_memo_unref(scene->memo);
  uovo_model_unref(scene->model);
}

void uovo_scene_unref(UovoScene *scene)
{
  g_atomic_rc_box_release_full(scene, scene_clear);
}

UovoScene *uovo_scene_read(const UovoDocument *document, UovoModel *model, UovoDiagnostic **error)
{
  g_autoptr(GPtrArray) faults = uovo_diagnostics_new();
  g_autoptr(UovoScene) scene = uovo_scene_new(document, model, faults);
  for (guint i = 0; i < faults->len; i++) {
    const UovoDiagnostic *fault = faults->pdata[i];
    if (fault) {
      uovo_diagnostic_set(error, fault->place, "%s", fault->message);
      return NULL;
    }
  }
  return g_steal_pointer(&scene);
}

typedef struct {
  UovoWork work;
  UovoScene *scene;
  const UovoSolveOptions *options;
} Solving;

static void solve_run(UovoWork *work, size_t index)
{
  const Solving *solving = (Solving *)work;
  UovoSceneRun *run = &solving->scene->runs[index];
  run->run = uovo_solve(solving->scene->model, &run->spec, solving->options);
}

void uovo_scene_complete(UovoScene *scene, const UovoSolveOptions *options)
{
  Solving solving = {{.perform = solve_run}, scene, options};
  /* Cancelled runs end at once by themselves, and each leaves a result. */
  uovo_parallel_for(&solving.work, scene->n_runs, NULL);
  scene->complete = true;
}

void uovo_orbit_add(UovoDocument *document, const UovoModel *model, double t, const double *y)
{
  g_autofree double *start = g_new(double, model->n_states);
  for (size_t i = uovo_document_count(document, UOVO_GROUP_ORBIT); i-- > 0;) {
    UovoGroup *orbit = uovo_document_group(document, UOVO_GROUP_ORBIT, i);
    if (!uovo_group_get_doubles(orbit, "start", start, model->n_states))
      uovo_document_remove(document, orbit);
  }
  uovo_orbit_move(uovo_document_add(document, uovo_group_new(UOVO_GROUP_ORBIT, "")), model, t, y);
}

void uovo_orbit_move(UovoGroup *orbit, const UovoModel *model, double t, const double *y)
{
  uovo_group_set_double(orbit, "t", t);
  uovo_group_set_doubles(orbit, "start", y, model->n_states);
}
