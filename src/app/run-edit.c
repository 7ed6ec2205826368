#include "app/run-edit.h"

#include "solve/methods.h"
#include "views/view.h"

static const char *const stepping_keys[] = {"step", "h", "steps", "tol", "rtol", "atol"};

static UovoGroup *run_at(const UovoDocument *document, size_t index)
{
  return uovo_document_group(document, UOVO_GROUP_RUN, index);
}

bool uovo_run_get_method(const UovoGroup *run, UovoMethodSpec *spec)
{
  const char *text = uovo_group_get(run, "method");
  if (text && *text)
    return uovo_method_spec_parse(spec, text, NULL);
  uovo_method_spec_init(spec, &uovo_method_auto);
  return true;
}

const char *uovo_run_given_name(const UovoGroup *run)
{
  const char *name = uovo_group_name(run);
  return name[strspn(name, G_CSET_DIGITS " ")] ? name : NULL;
}

static bool is_sound(const UovoGroup *run, const UovoModel *model)
{
  UovoRunSpec spec;
  return uovo_run_spec_read(&spec, run, model, NULL);
}

/* Drops @key if the run's method cannot have that value, whatever else is wrong with the run. */
static void drop_if_unfit(UovoGroup *run, const char *key, const UovoModel *model)
{
  g_autoptr(UovoGroup) trial = uovo_group_new(UOVO_GROUP_RUN, "");

  uovo_group_set(trial, "method", uovo_group_get(run, "method"));
  if (!is_sound(trial, model))
    return;
  uovo_group_set(trial, "step", uovo_group_get(run, "step"));
  uovo_group_set(trial, key, uovo_group_get(run, key));
  if (!is_sound(trial, model))
    uovo_group_set(run, key, NULL);
}

void uovo_run_set_method(UovoGroup *run, const UovoMethodSpec *spec, const UovoModel *model)
{
  g_autofree char *text = uovo_method_spec_to_text(spec);
  UovoMethodSpec before;
  bool is_other = !uovo_run_get_method(run, &before) || before.method != spec->method;

  uovo_group_set(run, "method", text);
  if (is_other && !(spec->method->flags & UOVO_METHOD_ITERATES))
    uovo_group_set(run, "iteration", NULL);
  if (is_other && !(spec->method->flags & UOVO_METHOD_BLOCKS))
    uovo_group_set(run, "block", NULL);
  if (model) {
    drop_if_unfit(run, "step", model);
    drop_if_unfit(run, "project", model);
  }
}

static bool passes_check(const UovoMethodSpec *spec)
{
  return !spec->method->check || spec->method->check(spec, NULL);
}

void uovo_run_set_argument(UovoGroup *run, size_t argument, int value, const UovoModel *model)
{
  UovoMethodSpec spec;
  if (!uovo_run_get_method(run, &spec))
    return;

  spec.arguments[argument] = value;
  for (size_t i = 0; i < UOVO_MAX_METHOD_ARGUMENTS && !passes_check(&spec); i++) {
    const UovoMethodArgument *other = &spec.method->arguments[i];
    if (other->name)
      spec.arguments[i] = CLAMP(value, other->min, other->max);
  }
  uovo_run_set_method(run, &spec, model);
}

void uovo_run_set_strategy(UovoGroup *run, const UovoStrategy *strategy)
{
  uovo_group_set(run, "step", strategy ? strategy->name : NULL);
  if (!strategy || strategy->uses_tolerance) {
    uovo_group_set(run, "h", NULL);
    uovo_group_set(run, "steps", NULL);
  }
}

static size_t free_style(const UovoDocument *document)
{
  size_t count = uovo_document_count(document, UOVO_GROUP_RUN);
  g_autofree bool *taken = g_new0(bool, count + 1);
  size_t style = 0;

  for (size_t i = 0; i < count; i++)
    taken[MIN(uovo_run_style(document, i), count)] = true;
  while (style < count && taken[style])
    style++;
  return style;
}

static void append(UovoDocument *document, UovoGroup *run)
{
  uovo_group_set_double(run, "colour", (double)free_style(document));
  uovo_document_add(document, run);
}

void uovo_runs_add(UovoDocument *document, const UovoMethod *method, const UovoModel *model)
{
  size_t count = uovo_document_count(document, UOVO_GROUP_RUN);
  const UovoGroup *last = count > 0 ? run_at(document, count - 1) : NULL;
  UovoGroup *run = uovo_group_new(UOVO_GROUP_RUN, "");
  UovoMethodSpec spec;

  uovo_group_set(run, "method", method->name);
  for (size_t i = 0; method != &uovo_method_auto && i < G_N_ELEMENTS(stepping_keys); i++)
    uovo_group_set(run, stepping_keys[i], uovo_group_get(last, stepping_keys[i]));
  uovo_method_spec_init(&spec, method);
  uovo_run_set_method(run, &spec, model);
  append(document, run);
}

void uovo_runs_duplicate(UovoDocument *document, size_t index)
{
  UovoGroup *run = uovo_group_copy(run_at(document, index));

  uovo_group_set(run, "hidden", NULL);
  if (!uovo_run_given_name(run))
    uovo_group_rename(run, "");
  append(document, run);
}

void uovo_runs_remove(UovoDocument *document, size_t index)
{
  /* A run without a colour has that of its place, and the later ones are about to move up. */
  for (size_t i = index + 1; run_at(document, i); i++)
    uovo_group_set_double(run_at(document, i), "colour", (double)uovo_run_style(document, i));
  uovo_document_remove(document, run_at(document, index));
}

static bool is_taken(const UovoDocument *document, size_t except, const char *name)
{
  for (size_t i = 0; run_at(document, i); i++)
    if (i != except && g_ascii_strcasecmp(uovo_group_name(run_at(document, i)), name) == 0)
      return true;
  return false;
}

static void follow_name(UovoGroup *pane, const char *old_name, const char *new_name)
{
  const char *view_name = uovo_group_get(pane, "view");
  const UovoView *view = view_name ? uovo_view_find(view_name, NULL) : NULL;

  for (const UovoOption *option = view ? view->options : NULL; option && option->key; option++)
    if (option->kind == UOVO_OPTION_RUN &&
        g_strcmp0(uovo_group_get(pane, option->key), old_name) == 0)
      uovo_group_set(pane, option->key, new_name);
}

void uovo_runs_rename(UovoDocument *document, size_t index, const char *name)
{
  UovoGroup *run = run_at(document, index);
  g_autofree char *old_name = g_strdup(uovo_group_name(run));

  uovo_group_rename(run, name);
  for (size_t number = *name ? 2 : 1;
       !*uovo_group_name(run) || is_taken(document, index, uovo_group_name(run)); number++) {
    g_autofree char *numbered = g_strdup_printf("%s %zu", name, number);
    uovo_group_rename(run, numbered);
  }
  for (size_t i = 0; i < uovo_document_count(document, UOVO_GROUP_PANE); i++)
    follow_name(uovo_document_group(document, UOVO_GROUP_PANE, i), old_name,
                uovo_run_given_name(run));
}
