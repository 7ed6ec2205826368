#include "config.h"

#include "problem/examples.h"

#include "problem/lesson.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define FOLDER "/org/uovo/Uovo/examples/"

static const char *const shelves[] = {
    [UOVO_SHELF_EXAMPLES] = "examples",
    [UOVO_SHELF_LESSONS] = "lessons",
    [UOVO_SHELF_TEMPLATES] = "templates",
};

/* Resources end with a zero byte, and stay for as long as the program does. */
static const char *resource_text(const char *name, const char *extension)
{
  g_autofree char *path = g_strconcat(FOLDER, name, extension, NULL);
  g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  return bytes ? g_bytes_get_data(bytes, NULL) : NULL;
}

GStrv uovo_example_names(UovoShelf shelf)
{
  g_autoptr(GKeyFile) index = g_key_file_new();
  g_key_file_load_from_data(index, resource_text("shelves", ".ini"), (gsize)-1, G_KEY_FILE_NONE,
                            NULL);
  return g_key_file_get_string_list(index, "shelves", shelves[shelf], NULL, NULL);
}

/* What follows translates the very words that build-aux/extract-words offers to translators. */

static char *translate_comments(const char *mathematics)
{
  g_auto(GStrv) lines = g_strsplit(mathematics, "\n", -1);
  for (size_t i = 0; lines[i]; i++) {
    const char *comment = strstr(lines[i], "# ");
    if (!comment || !comment[2])
      continue;
    char *line = g_strdup_printf("%.*s# %s", (int)(comment - lines[i]), lines[i], _(comment + 2));
    g_free(lines[i]);
    lines[i] = line;
  }
  return g_strjoinv("\n", lines);
}

static void translate_keys(UovoGroup *group)
{
  static const char *const keys[] = {"title", "topic", "summary", "text", "try"};
  for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
    const char *words = uovo_group_get(group, keys[i]);
    if (words && *words)
      uovo_group_set(group, keys[i], _(words));
  }
  const char *mathematics = uovo_group_get(group, "mathematics");
  if (mathematics) {
    g_autofree char *translated = translate_comments(mathematics);
    uovo_group_set(group, "mathematics", translated);
  }
}

/* The name follows @skip words: a lesson's groups put their step's name first. */
static void translate_run_names(UovoDocument *document, const char *kind, int skip)
{
  for (size_t i = 0; i < uovo_document_count(document, kind); i++) {
    UovoGroup *run = uovo_document_group(document, kind, i);
    g_auto(GStrv) words = g_strsplit(uovo_group_name(run), " ", skip + 1);
    if (g_strv_length(words) <= (guint)skip)
      continue;
    g_autofree char *english = words[skip];
    words[skip] = g_strdup(_(english));
    g_autofree char *name = g_strjoinv(" ", words);
    uovo_group_rename(run, name);
  }
}

static void translate_run_options(UovoDocument *document, const char *kind)
{
  for (size_t i = 0; i < uovo_document_count(document, kind); i++) {
    UovoGroup *pane = uovo_document_group(document, kind, i);
    const char *run = uovo_group_get(pane, "run");
    if (run && *run)
      uovo_group_set(pane, "run", _(run));
  }
}

UovoDocument *uovo_example_open(const char *name)
{
  const char *text = resource_text(name, ".uovo");
  UovoDocument *document = text ? uovo_document_parse(text, NULL) : NULL;
  if (!document)
    return NULL;
  g_autofree char *mathematics = translate_comments(uovo_document_mathematics(document));
  uovo_document_set_mathematics(document, mathematics);
  translate_keys(uovo_document_header(document));
  for (size_t i = 0; i < uovo_document_count(document, UOVO_GROUP_STEP); i++)
    translate_keys(uovo_document_group(document, UOVO_GROUP_STEP, i));
  translate_run_names(document, UOVO_GROUP_RUN, 0);
  translate_run_names(document, UOVO_GROUP_STEP "-" UOVO_GROUP_RUN, 1);
  translate_run_options(document, UOVO_GROUP_PANE);
  translate_run_options(document, UOVO_GROUP_STEP "-" UOVO_GROUP_PANE);
  if (uovo_document_count(document, UOVO_GROUP_STEP) > 0)
    uovo_lesson_apply(document, 0);
  return document;
}
