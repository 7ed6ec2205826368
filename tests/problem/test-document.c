#include "problem/document.h"

#include <string.h>

static UovoDocument *parse(const char *text)
{
  g_autoptr(UovoDiagnostic) error = NULL;
  UovoDocument *document = uovo_document_parse(text, &error);
  if (!document)
    g_error("%s", uovo_diagnostic_format(error, text));
  return document;
}

static void test_keeps_everything(void)
{
  const char *text =
      "# Decay\n  y' = -y   # odd spacing\ny(0) = 1\n\n"
      "[document]\nformat = 1\n\n"
      "# above a run\n[run Slow, but sure]\n# above a key\nMETHOD=rk4  # beside it\n\n"
      "[from-the-future 7]\nwidget = a\\nb\n# the end\n";
  g_autoptr(UovoDocument) document = parse(text);
  g_autofree char *saved = uovo_document_to_text(document);
  g_assert_cmpstr(saved, ==, text);

  const UovoGroup *run = uovo_document_group(document, UOVO_GROUP_RUN, 0);
  g_assert_cmpstr(uovo_group_name(run), ==, "Slow, but sure");
  g_assert_cmpstr(uovo_group_get(run, "method"), ==, "rk4");
  g_assert_cmpint(uovo_group_place(run, "method").line, ==, 11);
  g_assert_cmpint(uovo_group_place(run, "method").column, ==, 8);
  g_assert_cmpstr(uovo_group_get(uovo_document_group(document, "from-the-future", 0), "widget"), ==,
                  "a\nb");
}

static void test_interval_is_no_heading(void)
{
  const char *text = "t in\n[a, b]\nx in\n  [pi - 1, 2]\n";
  g_autoptr(UovoDocument) document = parse(text);
  g_assert_cmpstr(uovo_document_mathematics(document), ==, text);
  g_assert_cmpstr(uovo_group_get(uovo_document_header(document), "format"), ==, "1");
}

static void test_brackets_beside_a_heading(void)
{
  g_autoptr(UovoDocument) document = parse("[document]\n[run] # see [1]\n[run y[0]] # [2], too\n");
  g_assert_cmpuint(uovo_document_count(document, UOVO_GROUP_RUN), ==, 2);
  g_autofree char *saved = uovo_document_to_text(document);
  g_assert_true(g_str_has_suffix(saved, "# see [1]\n[run]\n\n# [2], too\n[run y[0]]\n"));
}

static void test_refusals(void)
{
  static const struct {
    const char *text;
    int line;
    const char *words;
  } cases[] = {
      {"y' = y\n[document]\nformat = 2\n", 3, "newer"},
      {"y' = y\n[document]\nformat = 2\nnew syntax\n", 3, "newer"},
      {"[document]\nformat = one\n", 2, "whole number"},
      {"[run]\nh = 1\nH = 2\n", 3, "twice"},
      {"[run]\nrk4\n", 2, "key = value"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoDiagnostic) error = NULL;
    g_assert_null(uovo_document_parse(cases[i].text, &error));
    g_assert_cmpint(error->place.line, ==, cases[i].line);
    g_assert_nonnull(strstr(error->message, cases[i].words));
  }
}

static void test_names_stay_unique(void)
{
  g_autoptr(UovoDocument) document = parse("[run A]\n[pane 2]\n");
  const UovoGroup *run = uovo_document_add(document, uovo_group_new(UOVO_GROUP_RUN, "A"));
  const UovoGroup *pane = uovo_document_add(document, uovo_group_new(UOVO_GROUP_PANE, ""));
  g_assert_cmpstr(uovo_group_name(run), ==, "A 2");
  g_assert_cmpstr(uovo_group_name(pane), ==, "3");
  g_assert_true(uovo_document_group(document, UOVO_GROUP_RUN, 1) == run);
}

static void test_typed_values(void)
{
  g_autoptr(UovoGroup) group = uovo_group_new(UOVO_GROUP_PANE, "");
  const double written[] = {0.1, 1.0 / 3, -2.5e-300};
  double read[3] = {7, 7, 7};
  uovo_group_set_doubles(group, "v", written, 3);
  g_assert_true(g_str_has_prefix(uovo_group_get(group, "v"), "0.1, "));
  g_assert_false(uovo_group_get_doubles(group, "v", read, 2));
  g_assert_cmpfloat(read[0], ==, 7);
  g_assert_true(uovo_group_get_doubles(group, "v", read, 3));
  g_assert_cmpmem(read, sizeof read, written, sizeof written);

  uovo_group_set(group, "v", "0,5");
  g_assert_cmpfloat(uovo_group_get_double(group, "v", -1), ==, -1);
  uovo_group_set(group, "v", "Yes");
  g_assert_true(uovo_group_get_bool(group, "v", false));
}

static char *random_text(GRand *random)
{
  static const char *const bits[] = {"\n", " ", "#",  " #", "\\",     "\\n", "[run x]",  "[",
                                     "]",  "=", "\t", "μ",  "y' = 1", ",",   "\n[pane]", "s"};
  GString *text = g_string_new(NULL);
  for (int i = g_rand_int_range(random, 0, 8); i > 0; i--)
    g_string_append(text, bits[g_rand_int_range(random, 0, G_N_ELEMENTS(bits))]);
  return g_string_free(text, FALSE);
}

static void test_save_and_load(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(1492);
  for (int trial = 0; trial < 3000; trial++) {
    g_autofree char *mathematics = random_text(random);
    g_autofree char *name = random_text(random);
    g_autofree char *value = random_text(random);
    g_autoptr(UovoDocument) document = uovo_document_new(mathematics);
    UovoGroup *run = uovo_document_add(document, uovo_group_new(UOVO_GROUP_RUN, name));
    uovo_group_set(run, "key", value);

    g_autofree char *text = uovo_document_to_text(document);
    g_autoptr(UovoDocument) loaded = parse(text);
    g_assert_cmpstr(uovo_document_mathematics(loaded), ==, mathematics);
    g_assert_cmpuint(uovo_document_count(loaded, UOVO_GROUP_RUN), ==, 1);
    const UovoGroup *loaded_run = uovo_document_group(loaded, UOVO_GROUP_RUN, 0);
    g_assert_cmpstr(uovo_group_name(loaded_run), ==, uovo_group_name(run));
    g_assert_cmpstr(uovo_group_get(loaded_run, "key"), ==, value);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/document/keeps-everything", test_keeps_everything);
  g_test_add_func("/document/interval-is-no-heading", test_interval_is_no_heading);
  g_test_add_func("/document/brackets-beside-a-heading", test_brackets_beside_a_heading);
  g_test_add_func("/document/refusals", test_refusals);
  g_test_add_func("/document/names-stay-unique", test_names_stay_unique);
  g_test_add_func("/document/typed-values", test_typed_values);
  g_test_add_func("/document/save-and-load", test_save_and_load);
  return g_test_run();
}
