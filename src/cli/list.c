#include "config.h"

#include "cli/command.h"
#include "problem/examples.h"
#include "views/view.h"

#include <glib/gi18n-lib.h>

static char *signature(const UovoMethod *method)
{
  GString *text = g_string_new(method->name);
  size_t count = 0;
  for (; count < UOVO_MAX_METHOD_ARGUMENTS && method->arguments[count].name; count++)
    g_string_append_printf(text, "%c%s", count == 0 ? '(' : ',', method->arguments[count].name);
  g_string_append(text, count > 0 ? ")" : method->parse ? "(...)" : "");
  return g_string_free(text, FALSE);
}

static void list_methods(GPtrArray *table)
{
  const UovoMethod *method = NULL;
  for (size_t i = 0; (method = uovo_method_at(i)); i++) {
    g_ptr_array_add(table, signature(method));
    uovo_cells_add(table, "%s", _(method->help));
  }
}

static void list_steps(GPtrArray *table)
{
  const UovoStrategy *strategy = NULL;
  for (size_t i = 0; (strategy = uovo_strategy_at(i)); i++) {
    uovo_cells_add(table, "%s", strategy->name);
    uovo_cells_add(table, "%s", _(strategy->help));
  }
}

static void list_views(GPtrArray *table)
{
  const UovoView *view = NULL;
  for (size_t i = 0; (view = uovo_view_at(i)); i++) {
    uovo_cells_add(table, "%s", view->name);
    uovo_cells_add(table, "%s", _(view->help));
  }
}

static void list_shelf(GPtrArray *table, UovoShelf shelf)
{
  g_auto(GStrv) names = uovo_example_names(shelf);
  for (size_t i = 0; names[i]; i++) {
    g_autoptr(UovoDocument) document = uovo_example_open(names[i]);
    uovo_cells_add(table, "%s", names[i]);
    uovo_cells_add(table, "%s", uovo_group_get(uovo_document_header(document), "title"));
  }
}

static void list_examples(GPtrArray *table)
{
  list_shelf(table, UOVO_SHELF_EXAMPLES);
}

static void list_lessons(GPtrArray *table)
{
  list_shelf(table, UOVO_SHELF_LESSONS);
}

static const struct {
  const char *name;
  void (*fill)(GPtrArray *table);
} lists[] = {
    {"methods", list_methods},   {"steps", list_steps},     {"views", list_views},
    {"examples", list_examples}, {"lessons", list_lessons},
};

static UovoExit run(GStrv arguments)
{
  const GOptionEntry entries[] = {G_OPTION_ENTRY_NULL};
  g_autofree char *name = uovo_command_parse(&uovo_command_list, arguments, entries, NULL);
  if (!name)
    return UOVO_EXIT_BAD_INPUT;
  for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
    if (g_ascii_strcasecmp(name, lists[i].name) == 0) {
      g_autoptr(GPtrArray) table = uovo_cells_new();
      lists[i].fill(table);
      uovo_cells_print(table, 2);
      return UOVO_EXIT_OK;
    }
  }
  return uovo_cli_refuse(_("There is no list “%s”; there are %s"), name,
                         uovo_command_list.arguments);
}

const UovoCommand uovo_command_list = {"list", "methods|steps|views|examples|lessons",
                                       N_("List what Uovo has"), run};
