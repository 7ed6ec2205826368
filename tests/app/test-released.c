/* Drafts and settings as released versions wrote them. The fixtures are never edited. */
#include "app/draft.h"
#include "app/settings.h"

#include <glib/gstdio.h>

static char *read_fixture(const char *name)
{
  char *text = NULL;
  g_assert_true(g_file_get_contents(g_test_get_filename(G_TEST_DIST, "app", "fixtures", name, NULL),
                                    &text, NULL, NULL));
  return text;
}

/* Returns the file's path. */
static char *plant(const char *home, const char *subfolder, const char *name, const char *text)
{
  g_autofree char *folder = g_build_filename(home, subfolder, NULL);
  char *path = g_build_filename(folder, name, NULL);
  g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
  return path;
}

static void test_draft(void)
{
  g_autofree char *text = read_fixture("version-1.draft");
  g_autofree char *path = plant(g_get_user_state_dir(), "uovo/drafts", "old.draft", text);
  g_autoptr(GPtrArray) orphans = uovo_draft_claim_orphans();
  g_assert_cmpuint(orphans->len, ==, 1);

  UovoDraft *draft = orphans->pdata[0];
  g_autoptr(UovoDocument) document = uovo_draft_steal_document(draft);
  g_autofree char *uri = g_file_get_uri(uovo_draft_file(draft));
  const UovoGroup *run = uovo_document_group(document, UOVO_GROUP_RUN, 0);
  g_assert_true(g_str_has_prefix(uovo_draft_summary(draft), "Pendolo, prova è ("));
  g_assert_cmpstr(uri, ==, "file:///courses/odes/pendulum.uovo");
  g_assert_cmpstr(uovo_draft_etag(draft), ==, "1797767000:123456");
  g_assert_cmpstr(uovo_document_mathematics(document), ==,
                  "  # Half typed, and its last line looks like a group.\n"
                  "x'' = -sin(x)\nx(0) = 2\n[run");
  g_assert_cmpstr(uovo_group_name(run), ==, "Energy");
  g_assert_cmpstr(uovo_group_get(run, "method"), ==, "hbvm(6,2)");
  g_assert_cmpstr(uovo_group_get(uovo_document_group(document, UOVO_GROUP_PANE, 0), "view"), ==,
                  "phase");

  uovo_draft_discard(draft);
  g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
}

static void test_newer_draft_is_left_alone(void)
{
  g_autofree char *released = read_fixture("version-1.draft");
  g_autoptr(GString) text = g_string_new(released);
  g_assert_cmpuint(g_string_replace(text, "version=1", "version=999", 1), ==, 1);
  g_autofree char *path = plant(g_get_user_state_dir(), "uovo/drafts", "new.draft", text->str);

  g_autoptr(GPtrArray) orphans = uovo_draft_claim_orphans();
  g_assert_cmpuint(orphans->len, ==, 0);
  g_assert_cmpint(g_unlink(path), ==, 0);
}

/* Each stored value must still be one that its key can take, or GSettings would pass it over. */
static void test_settings(void)
{
  g_autofree char *text = read_fixture("version-1.settings");
  g_autoptr(GKeyFile) stored = g_key_file_new();
  g_autoptr(GSettings) settings = uovo_settings_new();
  g_autoptr(GSettingsSchema) schema = NULL;
  g_assert_true(g_key_file_load_from_data(stored, text, (gsize)-1, G_KEY_FILE_NONE, NULL));
  g_assert_nonnull(settings);
  g_object_get(settings, "settings-schema", &schema, NULL);

  g_autofree char *group = g_key_file_get_start_group(stored);
  g_autofree char *path = g_strconcat("/", group, "/", NULL);
  g_auto(GStrv) names = g_key_file_get_keys(stored, group, NULL, NULL);
  g_assert_cmpstr(g_settings_schema_get_path(schema), ==, path);
  g_assert_cmpuint(g_strv_length(names), ==, 5);
  for (char **name = names; *name; name++) {
    g_autofree char *written = g_key_file_get_value(stored, group, *name, NULL);
    g_autoptr(GVariant) value = g_variant_parse(NULL, written, NULL, NULL, NULL);
    g_assert_true(g_settings_schema_has_key(schema, *name));
    g_autoptr(GSettingsSchemaKey) key = g_settings_schema_get_key(schema, *name);
    g_assert_true(g_variant_is_of_type(value, g_settings_schema_key_get_value_type(key)));
    g_assert_true(g_settings_schema_key_range_check(key, value));
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/released/draft", test_draft);
  g_test_add_func("/released/newer-draft-is-left-alone", test_newer_draft_is_left_alone);
  g_test_add_func("/released/settings", test_settings);
  return g_test_run();
}
