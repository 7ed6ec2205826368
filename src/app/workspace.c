#include "app/workspace.h"

#include "app/history.h"
#include "app/plan.h"
#include "views/view.h"

#include <math.h>
#include <string.h>

enum {
  LONG_TEXT = 8192,  /* bytes; a longer text is read in the background */
  HOLD_BACK_MS = 90, /* how long the last picture stays while new runs have nothing to show */
};

typedef enum {
  SIGNAL_CHANGED,
  SIGNAL_PROBLEM_CHANGED,
  SIGNAL_SCENE_CHANGED,
  SIGNAL_TIME_CHANGED,
  N_SIGNALS,
} Signal;

/* An edit makes a new `latest` plan. It becomes `active`, and its jobs start, once the active one
 * has been shown: if each move of a slider cancelled the last, none might ever be drawn. */
struct _UovoWorkspace {
  GObject parent_instance;
  UovoDocument *document;
  UovoHistory *history;

  char *text;            /* the mathematics that was last read, or is being read */
  GCancellable *reading; /* while it is being read in the background */
  UovoDiagnostic *error;
  UovoModel *model;   /* the last good one */
  double *values;     /* of its problem's parameters in `text`; NULL when that is another problem */
  bool lacks_panes;   /* they are chosen once the problem is known */
  bool typed;         /* `text` came from the keyboard, with no other change to the document */
  GStrv orbit_states; /* the states that the document's orbits were last drawn for */

  UovoPlan *latest;
  UovoPlan *active;
  guint hold_back; /* a timeout, while the active plan has not been shown */
  UovoScene *shown;
  GCancellable *shown_cancellable;
  double time;
};

G_DEFINE_FINAL_TYPE(UovoWorkspace, uovo_workspace, G_TYPE_OBJECT)

static guint signals[N_SIGNALS];

static void emit(UovoWorkspace *self, Signal signal)
{
  g_signal_emit(self, signals[signal], 0);
}

static void advance(UovoWorkspace *self, bool force);

static gboolean end_hold_back(gpointer data)
{
  UovoWorkspace *self = data;
  self->hold_back = 0;
  advance(self, true);
  return G_SOURCE_REMOVE;
}

static void on_job_updated(UovoWorkspace *self)
{
  advance(self, false);
}

static void forget_jobs(UovoWorkspace *self)
{
  g_clear_handle_id(&self->hold_back, g_source_remove);
  for (guint i = 0; self->active && i < self->active->jobs->len; i++)
    g_signal_handlers_disconnect_by_data(self->active->jobs->pdata[i], self);
  g_clear_pointer(&self->active, uovo_plan_unref);
}

static void activate_latest(UovoWorkspace *self)
{
  forget_jobs(self);
  self->active = uovo_plan_ref(self->latest);
  for (guint i = 0; i < self->active->jobs->len; i++) {
    UovoRunJob *job = self->active->jobs->pdata[i];
    g_signal_connect_swapped(job, "updated", G_CALLBACK(on_job_updated), self);
    uovo_run_job_start(job);
  }
  self->hold_back = g_timeout_add(HOLD_BACK_MS, end_hold_back, self);
}

static void show_active(UovoWorkspace *self)
{
  g_clear_handle_id(&self->hold_back, g_source_remove);
  uovo_plan_refresh(self->active);
  g_clear_pointer(&self->shown, uovo_scene_unref);
  self->shown = uovo_scene_ref(self->active->scene);
  if (self->shown_cancellable != self->active->cancellable) {
    g_cancellable_cancel(self->shown_cancellable);
    g_set_object(&self->shown_cancellable, self->active->cancellable);
  }
}

/* Shows what is ready, and starts what waits. */
static void advance(UovoWorkspace *self, bool force)
{
  if (self->active && (force || !self->hold_back || uovo_plan_has_results(self->active)))
    show_active(self);
  if (self->active != self->latest && !self->hold_back) {
    activate_latest(self);
    if (!self->shown || uovo_plan_has_results(self->active))
      show_active(self);
  }
  uovo_plan_refresh(self->latest);
  emit(self, SIGNAL_SCENE_CHANGED);
}

/* A start is only a list of numbers, which would be taken for any other states of that count. */
static void drop_foreign_orbits(UovoWorkspace *self)
{
  const UovoProblem *problem = self->model->problem;
  if (!self->orbit_states || g_strv_length(self->orbit_states) != problem->n_states ||
      !self->model->y0 || g_strv_equal((const char *const *)self->orbit_states, problem->states))
    return;
  UovoGroup *orbit = NULL;
  while ((orbit = uovo_document_group(self->document, UOVO_GROUP_ORBIT, 0)))
    uovo_document_remove(self->document, orbit);
  g_clear_pointer(&self->orbit_states, g_strfreev);
  uovo_history_amend(self->history, self->document);
}

/* Whether the document now asks for something else than the latest plan. */
static bool replan(UovoWorkspace *self)
{
  if (!self->model)
    return false;
  g_autoptr(UovoPlan) plan = uovo_plan_new(self->document, self->model, self->latest);
  if (plan->scene->n_orbits > 0) {
    g_strfreev(self->orbit_states);
    self->orbit_states = g_strdupv((GStrv)self->model->problem->states);
  }
  if (self->latest && uovo_plan_equal(plan, self->latest))
    return false;
  g_clear_pointer(&self->latest, uovo_plan_unref);
  self->latest = g_steal_pointer(&plan);
  return true;
}

static void add_default_panes(UovoWorkspace *self)
{
  g_auto(GStrv) views = uovo_view_defaults(self->model->problem);
  for (size_t i = 0; views[i]; i++) {
    UovoGroup *pane = uovo_document_add(self->document, uovo_group_new(UOVO_GROUP_PANE, ""));
    uovo_group_set(pane, "view", views[i]);
  }
  uovo_history_amend(self->history, self->document);
}

/* What came of reading a text: a model, or an error. */
typedef struct {
  char *text;
  UovoModel *model;
  UovoDiagnostic *error;
} Reading;

static void reading_free(gpointer data)
{
  Reading *reading = data;
  g_free(reading->text);
  g_clear_pointer(&reading->model, uovo_model_unref);
  uovo_diagnostic_free(reading->error);
  g_free(reading);
}

static void read_text(Reading *reading)
{
  g_autoptr(UovoProblem) problem = uovo_problem_parse(reading->text, &reading->error);
  if (problem)
    reading->model = uovo_model_new(problem, NULL, &reading->error);
}

/* Takes over the model or the error, and tells whether the error changed. */
static bool take_reading(UovoWorkspace *self, Reading *reading)
{
  bool error_changed = self->error || reading->error;
  uovo_diagnostic_free(self->error);
  self->error = g_steal_pointer(&reading->error);
  if (!reading->model)
    return error_changed;

  g_clear_pointer(&self->model, uovo_model_unref);
  self->model = g_steal_pointer(&reading->model);
  g_free(self->values);
  self->values =
      g_memdup2(self->model->parameters, self->model->problem->n_parameters * sizeof(double));
  if (self->lacks_panes && uovo_document_count(self->document, UOVO_GROUP_PANE) == 0)
    add_default_panes(self);
  self->lacks_panes = false;
  if (self->typed)
    drop_foreign_orbits(self);
  return error_changed;
}

/* Plans first, so that handlers of all three signals find the scene that suits the document. */
static void announce(UovoWorkspace *self, bool problem_changed)
{
  bool replanned = replan(self);
  emit(self, SIGNAL_CHANGED);
  if (problem_changed)
    emit(self, SIGNAL_PROBLEM_CHANGED);
  if (replanned)
    advance(self, false);
  else if (problem_changed)
    emit(self, SIGNAL_SCENE_CHANGED);
}

static void read_in_thread(GTask *task, G_GNUC_UNUSED gpointer source, gpointer reading,
                           GCancellable *cancellable)
{
  if (!g_cancellable_is_cancelled(cancellable))
    read_text(reading);
  g_task_return_boolean(task, TRUE);
}

/* The workspace cancels its reading when it goes, so it is alive if this was not cancelled. */
static void on_text_read(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data)
{
  if (!g_task_propagate_boolean(G_TASK(result), NULL))
    return;
  UovoWorkspace *self = data;
  g_clear_object(&self->reading);
  take_reading(self, g_task_get_task_data(G_TASK(result)));
  announce(self, true);
}

static void stop_reading(UovoWorkspace *self)
{
  g_cancellable_cancel(self->reading);
  g_clear_object(&self->reading);
}

/* Brings all else into line with the document. */
static void follow_document(UovoWorkspace *self, bool typed)
{
  const char *text = uovo_document_mathematics(self->document);
  if (g_strcmp0(text, self->text) == 0) {
    announce(self, false);
    return;
  }
  stop_reading(self);
  g_free(self->text);
  self->text = g_strdup(text);
  self->typed = typed;
  g_clear_pointer(&self->values, g_free);
  Reading *reading = g_new0(Reading, 1);
  reading->text = g_strdup(text);

  if (strlen(text) < LONG_TEXT) {
    read_text(reading);
    take_reading(self, reading);
    reading_free(reading);
  } else {
    self->reading = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(NULL, self->reading, on_text_read, self);
    g_task_set_task_data(task, reading, reading_free);
    g_task_run_in_thread(task, read_in_thread);
  }
  announce(self, true);
}

static void replace_document(UovoWorkspace *self, UovoDocument *document)
{
  g_autoptr(UovoDocument) outdated = self->document;
  self->document = document;
  follow_document(self, false);
}

static void forget_results(UovoWorkspace *self)
{
  stop_reading(self);
  forget_jobs(self);
  g_cancellable_cancel(self->shown_cancellable);
  g_clear_pointer(&self->latest, uovo_plan_unref);
  g_clear_pointer(&self->shown, uovo_scene_unref);
  g_clear_pointer(&self->model, uovo_model_unref);
  g_clear_pointer(&self->error, uovo_diagnostic_free);
  g_clear_pointer(&self->values, g_free);
  g_clear_pointer(&self->text, g_free);
  g_clear_pointer(&self->orbit_states, g_strfreev);
}

static void uovo_workspace_finalize(GObject *object)
{
  UovoWorkspace *self = UOVO_WORKSPACE(object);
  forget_results(self);
  g_object_unref(self->shown_cancellable);
  uovo_history_free(self->history);
  uovo_document_free(self->document);
  G_OBJECT_CLASS(uovo_workspace_parent_class)->finalize(object);
}

static void uovo_workspace_class_init(UovoWorkspaceClass *klass)
{
  static const char *const names[N_SIGNALS] = {
      [SIGNAL_CHANGED] = "changed",
      [SIGNAL_PROBLEM_CHANGED] = "problem-changed",
      [SIGNAL_SCENE_CHANGED] = "scene-changed",
      [SIGNAL_TIME_CHANGED] = "time-changed",
  };
  G_OBJECT_CLASS(klass)->finalize = uovo_workspace_finalize;
  for (size_t i = 0; i < N_SIGNALS; i++)
    signals[i] = g_signal_new(names[i], UOVO_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                              G_TYPE_NONE, 0);
}

static void uovo_workspace_init(UovoWorkspace *self)
{
  self->document = uovo_document_new("");
  self->history = uovo_history_new(self->document);
  self->shown_cancellable = g_cancellable_new();
  self->time = (double)NAN;
}

UovoWorkspace *uovo_workspace_new(void)
{
  return g_object_new(UOVO_TYPE_WORKSPACE, NULL);
}

static void ensure_run(UovoDocument *document)
{
  if (uovo_document_count(document, UOVO_GROUP_RUN) == 0)
    uovo_group_set(uovo_document_add(document, uovo_group_new(UOVO_GROUP_RUN, "")), "method",
                   "auto");
}

static void start_afresh(UovoWorkspace *self, UovoDocument *document)
{
  forget_results(self);
  self->lacks_panes = true;
  replace_document(self, document);
  uovo_workspace_set_time(self, (double)NAN);
}

void uovo_workspace_load(UovoWorkspace *self, UovoDocument *document)
{
  ensure_run(document);
  uovo_history_free(self->history);
  self->history = uovo_history_new(document);
  start_afresh(self, document);
}

void uovo_workspace_replace(UovoWorkspace *self, UovoDocument *document)
{
  ensure_run(document);
  uovo_history_record(self->history, document, NULL);
  start_afresh(self, document);
}

UovoDocument *uovo_workspace_get_document(UovoWorkspace *self)
{
  return self->document;
}

void uovo_workspace_commit(UovoWorkspace *self, const char *gesture)
{
  if (uovo_history_record(self->history, self->document, gesture))
    follow_document(self, false);
}

void uovo_workspace_type(UovoWorkspace *self, const char *text)
{
  uovo_document_set_mathematics(self->document, text);
  if (uovo_history_record(self->history, self->document, "typing"))
    follow_document(self, true);
}

void uovo_workspace_set_parameter(UovoWorkspace *self, const char *name, const char *value)
{
  const char *old_text = uovo_document_mathematics(self->document);
  g_autofree char *text = uovo_text_set_parameter(old_text, name, value);
  if (!text || strcmp(text, old_text) == 0)
    return;
  bool compiled = self->values && strcmp(old_text, self->text) == 0;
  int index = compiled ? uovo_problem_find_parameter(self->model->problem, name) : -1;
  g_autofree char *gesture = g_strconcat("slider ", name, NULL);
  uovo_document_set_mathematics(self->document, text);

  char *end = NULL;
  double number = g_ascii_strtod(value, &end);
  if (index < 0 || end == value || *end || !isfinite(number)) {
    uovo_workspace_commit(self, gesture);
    return;
  }
  uovo_history_record(self->history, self->document, gesture);
  g_free(self->text);
  self->text = g_steal_pointer(&text);
  self->values[index] = number;
  Reading reading = {0};
  reading.model = uovo_model_new(self->model->problem, self->values, &reading.error);
  announce(self, take_reading(self, &reading));
}

bool uovo_workspace_can_undo(UovoWorkspace *self)
{
  return uovo_history_can_undo(self->history);
}

bool uovo_workspace_can_redo(UovoWorkspace *self)
{
  return uovo_history_can_redo(self->history);
}

void uovo_workspace_undo(UovoWorkspace *self)
{
  if (uovo_workspace_can_undo(self))
    replace_document(self, uovo_history_undo(self->history));
}

void uovo_workspace_redo(UovoWorkspace *self)
{
  if (uovo_workspace_can_redo(self))
    replace_document(self, uovo_history_redo(self->history));
}

bool uovo_workspace_is_modified(UovoWorkspace *self)
{
  return uovo_history_is_modified(self->history);
}

void uovo_workspace_set_modified(UovoWorkspace *self, bool modified)
{
  uovo_history_set_modified(self->history, modified);
  emit(self, SIGNAL_CHANGED);
}

const UovoDiagnostic *uovo_workspace_get_error(UovoWorkspace *self)
{
  return self->error;
}

UovoScene *uovo_workspace_get_scene(UovoWorkspace *self)
{
  return self->latest ? self->latest->scene : NULL;
}

UovoScene *uovo_workspace_get_shown_scene(UovoWorkspace *self)
{
  return self->shown;
}

const UovoSceneRun *uovo_workspace_get_run(UovoWorkspace *self, size_t index)
{
  const UovoScene *scene = uovo_workspace_get_scene(self);
  for (size_t i = 0; scene && i < scene->n_runs; i++)
    if (scene->runs[i].group == index)
      return &scene->runs[i];
  return NULL;
}

const char *uovo_workspace_get_run_error(UovoWorkspace *self, size_t index)
{
  const GPtrArray *faults = self->latest ? self->latest->faults : NULL;
  const UovoDiagnostic *fault = faults && index < faults->len ? faults->pdata[index] : NULL;
  return fault ? fault->message : NULL;
}

bool uovo_workspace_is_busy(UovoWorkspace *self)
{
  const UovoScene *scene = uovo_workspace_get_scene(self);
  return self->reading || (scene && (!scene->complete || scene != self->shown));
}

double uovo_workspace_get_progress(UovoWorkspace *self)
{
  const UovoScene *scene = uovo_workspace_get_scene(self);
  if (!scene || self->reading || scene->n_runs == 0)
    return uovo_workspace_is_busy(self) ? 0 : 1;
  double sum = 0;
  for (size_t i = 0; i < scene->n_runs; i++) {
    const UovoRun *run = scene->runs[i].run;
    sum += !run ? 0 : run->status == UOVO_RUN_RUNNING ? run->progress : 1;
  }
  return sum / (double)scene->n_runs;
}

void uovo_workspace_stop(UovoWorkspace *self)
{
  if (!self->latest)
    return;
  for (guint i = 0; i < self->latest->jobs->len; i++)
    uovo_run_job_stop(self->latest->jobs->pdata[i]);
  g_cancellable_cancel(self->latest->cancellable);
  advance(self, true);
}

void uovo_workspace_restart(UovoWorkspace *self)
{
  if (!self->model)
    return;
  g_clear_pointer(&self->latest, uovo_plan_unref);
  replan(self);
  advance(self, false);
}

GCancellable *uovo_workspace_get_cancellable(UovoWorkspace *self)
{
  return self->shown_cancellable;
}

double uovo_workspace_get_time(UovoWorkspace *self)
{
  return self->time;
}

void uovo_workspace_set_time(UovoWorkspace *self, double time)
{
  if (time == self->time || (isnan(time) && isnan(self->time)))
    return;
  self->time = time;
  emit(self, SIGNAL_TIME_CHANGED);
}
