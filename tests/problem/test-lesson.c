#include "problem/lesson.h"

static const char lesson[] = "a = 1\ny' = a*y\ny(0) = 1\n"
                             "[step 1]\nmathematics = a = 1\\ny' = a*y\\ny(0) = 1\n"
                             "[step-run 1 First]\nmethod = euler\n"
                             "[step-pane 1 1]\nview = solution\n"
                             "[step-orbit 1 1]\nstart = 2\n"
                             "[step 2]\nset a = -3\n"
                             "[step-run 2 Second]\nmethod = rk4\n"
                             "[step 10]\ntext = The end.\n"
                             "[step-pane 10 1]\nview = error\n";

static const char *first(const UovoDocument *document, const char *kind, const char *key)
{
  return uovo_group_get(uovo_document_group(document, kind, 0), key);
}

static void assert_last_step(const UovoDocument *document)
{
  g_assert_cmpstr(uovo_document_mathematics(document), ==, "a = -3\ny' = a*y\ny(0) = 1");
  g_assert_cmpuint(uovo_document_count(document, UOVO_GROUP_RUN), ==, 1);
  g_assert_cmpstr(uovo_group_name(uovo_document_group(document, UOVO_GROUP_RUN, 0)), ==, "Second");
  g_assert_cmpstr(first(document, UOVO_GROUP_PANE, "view"), ==, "error");
  g_assert_cmpuint(uovo_document_count(document, UOVO_GROUP_ORBIT), ==, 0);
}

static void test_same_however_reached(void)
{
  g_autoptr(UovoDocument) document = uovo_document_parse(lesson, NULL);
  g_assert_cmpint(uovo_lesson_current(document), ==, -1);
  uovo_lesson_apply(document, 2);
  assert_last_step(document);

  uovo_lesson_apply(document, 0);
  g_assert_cmpint(uovo_lesson_current(document), ==, 0);
  g_assert_cmpstr(uovo_document_mathematics(document), ==, "a = 1\ny' = a*y\ny(0) = 1");
  g_assert_cmpuint(uovo_document_count(document, UOVO_GROUP_PANE), ==, 1);
  g_assert_cmpstr(first(document, UOVO_GROUP_ORBIT, "start"), ==, "2");

  uovo_document_set_mathematics(document, "z' = 1");
  uovo_lesson_apply(document, 2);
  assert_last_step(document);
}

static void test_set_is_spelt_freely(void)
{
  g_autoptr(UovoDocument) document = uovo_document_parse("A = 1\n[step 1]\nSet  A = 2\n", NULL);
  uovo_lesson_apply(document, 0);
  g_assert_cmpstr(uovo_document_mathematics(document), ==, "A = 2");
}

static void test_editing_leaves_other_steps(void)
{
  g_autoptr(UovoDocument) document = uovo_document_parse(lesson, NULL);
  uovo_lesson_apply(document, 0);
  uovo_document_set_mathematics(document, "z' = 1");
  uovo_lesson_update(document, 0);
  uovo_lesson_remove(document, 1);
  g_assert_cmpuint(uovo_document_count(document, UOVO_GROUP_STEP), ==, 2);
  uovo_lesson_apply(document, 1);
  assert_last_step(document);
  uovo_lesson_apply(document, 0);
  g_assert_cmpstr(uovo_document_mathematics(document), ==, "z' = 1");
}

static void test_recorded_step_survives_saving(void)
{
  g_autoptr(UovoDocument) document = uovo_document_parse(
      "y' = y # grows\n\n[run Mine, too]\nh = 0.1\n[pane 1]\nview = steps\n", NULL);
  uovo_group_set(uovo_lesson_record(document), "text", "Look.\nAgain.");
  uovo_document_set_mathematics(document, "");
  uovo_document_remove_all(document, UOVO_GROUP_RUN);

  g_autofree char *text = uovo_document_to_text(document);
  g_autoptr(UovoDocument) loaded = uovo_document_parse(text, NULL);
  uovo_lesson_apply(loaded, 0);
  g_assert_cmpstr(uovo_document_mathematics(loaded), ==, "y' = y # grows\n");
  g_assert_cmpstr(uovo_group_name(uovo_document_group(loaded, UOVO_GROUP_RUN, 0)), ==, "Mine, too");
  g_assert_cmpstr(first(loaded, UOVO_GROUP_RUN, "h"), ==, "0.1");
  g_assert_cmpstr(first(loaded, UOVO_GROUP_STEP, "text"), ==, "Look.\nAgain.");
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/lesson/same-however-reached", test_same_however_reached);
  g_test_add_func("/lesson/set-is-spelt-freely", test_set_is_spelt_freely);
  g_test_add_func("/lesson/editing-leaves-other-steps", test_editing_leaves_other_steps);
  g_test_add_func("/lesson/recorded-step-survives-saving", test_recorded_step_survives_saving);
  return g_test_run();
}
