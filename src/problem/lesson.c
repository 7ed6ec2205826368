/* A step is a `[step N]` group, with `[step-run N Name]`, `[step-pane N Name]` and
 * `[step-orbit N Name]` groups. A step that gives no mathematics, runs or panes has those of the
 * step before it, so that a step looks the same however it is reached. */
#include "problem/lesson.h"

#include "problem/problem.h"

#include <string.h>

typedef struct {
  const char *kind;
  const char *step_kind;
  bool inherited;
} Part;

static const Part parts[] = {
    {UOVO_GROUP_RUN, UOVO_GROUP_STEP "-" UOVO_GROUP_RUN, true},
    {UOVO_GROUP_PANE, UOVO_GROUP_STEP "-" UOVO_GROUP_PANE, true},
    {UOVO_GROUP_ORBIT, UOVO_GROUP_STEP "-" UOVO_GROUP_ORBIT, false},
};

static const char set_prefix[] = "set ";

static bool sets_parameter(const char *key)
{
  return g_ascii_strncasecmp(key, set_prefix, strlen(set_prefix)) == 0;
}

static UovoGroup *step_at(const UovoDocument *document, size_t step)
{
  return uovo_document_group(document, UOVO_GROUP_STEP, step);
}

/* The group's own name when it belongs to @step, else NULL. */
static const char *name_within(const UovoGroup *group, const UovoGroup *step)
{
  const char *name = uovo_group_name(group);
  size_t length = strlen(uovo_group_name(step));
  if (strncmp(name, uovo_group_name(step), length) != 0 || (name[length] && name[length] != ' '))
    return NULL;
  return name + length;
}

static GPtrArray *groups_of(const UovoDocument *document, size_t step, const Part *part)
{
  GPtrArray *groups = g_ptr_array_new();
  const UovoGroup *owner = step_at(document, step);
  UovoGroup *group = NULL;
  for (size_t i = 0; (group = uovo_document_group(document, part->step_kind, i)); i++)
    if (name_within(group, owner))
      g_ptr_array_add(groups, group);
  return groups;
}

static void apply_part(UovoDocument *document, size_t step, const Part *part)
{
  g_autoptr(GPtrArray) groups = groups_of(document, step, part);
  if (groups->len == 0 && part->inherited) {
    if (step > 0)
      apply_part(document, step - 1, part);
    return;
  }
  uovo_document_remove_all(document, part->kind);
  for (guint i = 0; i < groups->len; i++) {
    const char *name = name_within(groups->pdata[i], step_at(document, step));
    uovo_document_add(document, uovo_group_copy_as(groups->pdata[i], part->kind, name));
  }
}

static void apply_parameters(UovoDocument *document, const UovoGroup *step)
{
  for (size_t i = 0; i < uovo_group_n_keys(step); i++) {
    const char *key = uovo_group_key(step, i);
    if (!sets_parameter(key))
      continue;
    const char *name = key + strlen(set_prefix);
    g_autofree char *text = uovo_text_set_parameter(
        uovo_document_mathematics(document), name + strspn(name, " \t"), uovo_group_get(step, key));
    if (text)
      uovo_document_set_mathematics(document, text);
  }
}

static void apply_mathematics(UovoDocument *document, size_t step)
{
  size_t first = step;
  while (first > 0 && !uovo_group_get(step_at(document, first), "mathematics"))
    first--;
  const char *mathematics = uovo_group_get(step_at(document, first), "mathematics");
  if (mathematics)
    uovo_document_set_mathematics(document, mathematics);
  for (size_t i = first; i <= step; i++)
    apply_parameters(document, step_at(document, i));
}

static void set_current(UovoDocument *document, int step)
{
  g_autofree char *number = step < 0 ? NULL : g_strdup_printf("%d", step + 1);
  uovo_group_set(uovo_document_header(document), "step", number);
}

void uovo_lesson_apply(UovoDocument *document, size_t step)
{
  g_return_if_fail(step_at(document, step) != NULL);
  apply_mathematics(document, step);
  for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
    apply_part(document, step, &parts[i]);
  uovo_group_set(uovo_document_header(document), "layout",
                 uovo_group_get(step_at(document, step), "layout"));
  set_current(document, (int)step);
}

static void remove_parts(UovoDocument *document, size_t step)
{
  for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
    g_autoptr(GPtrArray) groups = groups_of(document, step, &parts[i]);
    for (guint j = 0; j < groups->len; j++)
      uovo_document_remove(document, groups->pdata[j]);
  }
}

/* Makes @step of @document set all that @state has. */
static void store(UovoDocument *document, size_t step, const UovoDocument *state)
{
  UovoGroup *own = step_at(document, step);
  for (size_t i = uovo_group_n_keys(own); i-- > 0;)
    if (sets_parameter(uovo_group_key(own, i)))
      uovo_group_set(own, uovo_group_key(own, i), NULL);
  uovo_group_set(own, "mathematics", uovo_document_mathematics(state));
  uovo_group_set(own, "layout", uovo_group_get(uovo_document_header(state), "layout"));

  remove_parts(document, step);
  for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
    const UovoGroup *group = NULL;
    for (size_t j = 0; (group = uovo_document_group(state, parts[i].kind, j)); j++) {
      g_autofree char *name = g_strjoin(" ", uovo_group_name(own), uovo_group_name(group), NULL);
      uovo_document_add(document, uovo_group_copy_as(group, parts[i].step_kind, name));
    }
  }
}

/* Gives the step after @step its own copy of what it inherits, before @step changes or goes. */
static void detach_next(UovoDocument *document, size_t step)
{
  if (!step_at(document, step + 1))
    return;
  g_autoptr(UovoDocument) state = uovo_document_copy(document);
  uovo_lesson_apply(state, step + 1);
  store(document, step + 1, state);
}

void uovo_lesson_update(UovoDocument *document, size_t step)
{
  g_return_if_fail(step_at(document, step) != NULL);
  detach_next(document, step);
  store(document, step, document);
  set_current(document, (int)step);
}

UovoGroup *uovo_lesson_record(UovoDocument *document)
{
  UovoGroup *step = uovo_document_add(document, uovo_group_new(UOVO_GROUP_STEP, ""));
  uovo_lesson_update(document, uovo_document_count(document, UOVO_GROUP_STEP) - 1);
  return step;
}

void uovo_lesson_remove(UovoDocument *document, size_t step)
{
  g_return_if_fail(step_at(document, step) != NULL);
  int current = uovo_lesson_current(document);
  detach_next(document, step);
  remove_parts(document, step);
  uovo_document_remove(document, step_at(document, step));
  set_current(document, current == (int)step ? -1 : current - (current > (int)step));
}

int uovo_lesson_current(const UovoDocument *document)
{
  double number = uovo_group_get_double(uovo_document_header(document), "step", 0);
  bool valid = number >= 1 && number <= (double)uovo_document_count(document, UOVO_GROUP_STEP);
  return valid ? (int)number - 1 : -1;
}

UovoGroup *uovo_lesson_current_step(const UovoDocument *document)
{
  int step = uovo_lesson_current(document);
  return step < 0 ? NULL : step_at(document, (size_t)step);
}
