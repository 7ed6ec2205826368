#include "config.h"

#include "cli/input.h"
#include "problem/replacement.h"
#include "views/layout.h"
#include "views/view.h"

#include <glib/gi18n-lib.h>

static bool read_size(const char *text, UovoExport *options)
{
  g_auto(GStrv) sides = g_strsplit_set(text, "xX", -1);
  guint64 width = 0;
  guint64 height = 0;
  if (g_strv_length(sides) != 2 ||
      !g_ascii_string_to_unsigned(sides[0], 10, 1, G_MAXINT64, &width, NULL) ||
      !g_ascii_string_to_unsigned(sides[1], 10, 1, G_MAXINT64, &height, NULL)) {
    uovo_cli_refuse(_("--size takes a width and a height in pixels, such as 800x600"));
    return false;
  }
  options->width = (double)width;
  options->height = (double)height;
  return true;
}

/* The document's first pane with that view, whose options it keeps; or else a new one. */
static UovoGroup *pane_for(const UovoDocument *document, const char *view)
{
  const UovoGroup *pane = NULL;
  for (size_t i = 0; (pane = uovo_document_group(document, UOVO_GROUP_PANE, i)); i++) {
    const char *name = uovo_group_get(pane, "view");
    if (name && g_ascii_strcasecmp(name, view) == 0)
      break;
  }
  UovoGroup *copy = pane ? uovo_group_copy(pane) : uovo_group_new(UOVO_GROUP_PANE, "");
  uovo_group_set(copy, "view", view);
  uovo_group_set(copy, "maximised", NULL);
  return copy;
}

static void choose_panes(UovoDocument *document, GStrv views)
{
  g_autoptr(UovoDocument) original = uovo_document_copy(document);
  uovo_document_remove_all(document, UOVO_GROUP_PANE);
  uovo_group_set(uovo_document_header(document), "layout", NULL);
  for (size_t i = 0; views[i]; i++) {
    g_autofree char *view = g_utf8_make_valid(views[i], -1);
    uovo_document_add(document, pane_for(original, view));
  }
}

/* Sets the option in each pane whose view has it. */
static bool set_option(const UovoDocument *document, const char *assignment)
{
  g_auto(GStrv) sides = uovo_command_split("option", assignment);
  if (!sides)
    return false;
  g_autoptr(GError) error = NULL;
  bool used = false;
  UovoGroup *pane = NULL;
  for (size_t i = 0; (pane = uovo_document_group(document, UOVO_GROUP_PANE, i)); i++) {
    GError **first_error = error ? NULL : &error;
    const UovoView *view = uovo_view_find(uovo_group_get(pane, "view"), first_error);
    if (view && uovo_view_has_key(view, sides[0], first_error)) {
      uovo_group_set(pane, sides[0], sides[1]);
      used = true;
    }
  }
  if (!used && error)
    uovo_cli_refuse("%s", error->message);
  return used;
}

static void report(const UovoInput *input, const UovoGroup *pane, const GError *error)
{
  g_autoptr(UovoDiagnostic) fault =
      uovo_diagnostic_new(uovo_group_place(pane, "view"), "%s", error->message);
  uovo_cli_report(fault, input->source);
}

/* Checks all panes before anything is solved, and tells whether any needs the runs. */
static bool check_panes(const UovoInput *input, bool *needs_runs)
{
  const UovoGroup *pane = NULL;
  for (size_t i = 0; (pane = uovo_document_group(input->document, UOVO_GROUP_PANE, i)); i++) {
    g_autoptr(GError) error = NULL;
    const UovoView *view = uovo_view_find(uovo_group_get(pane, "view"), &error);
    if (!view || !uovo_view_check(view, input->scene->model->problem, pane, &error)) {
      report(input, pane, error);
      return false;
    }
    *needs_runs |= !(view->flags & UOVO_VIEW_IGNORES_RUNS);
  }
  return true;
}

static GBytes *draw(const UovoInput *input, const UovoExport *options)
{
  UovoTile places[UOVO_MAX_PANES] = {0};
  size_t n_places = uovo_view_layout(input->document, places);
  UovoTile tiles[UOVO_MAX_PANES];
  size_t n_tiles = 0;
  g_autoptr(GPtrArray) figures = g_ptr_array_new_with_free_func((GDestroyNotify)uovo_figure_unref);
  g_autoptr(GError) error = NULL;
  for (size_t i = 0; i < n_places; i++) {
    if (places[i].width == 0)
      continue;
    const UovoGroup *pane = uovo_document_group(input->document, UOVO_GROUP_PANE, i);
    UovoViewRequest request = {.view = uovo_view_find(uovo_group_get(pane, "view"), NULL),
                               .scene = input->scene,
                               .pane = pane,
                               .width = places[i].width * options->width,
                               .height = places[i].height * options->height};
    places[i].figure = uovo_view_build(&request, &error);
    if (!places[i].figure) {
      report(input, pane, error);
      return NULL;
    }
    g_ptr_array_add(figures, places[i].figure);
    tiles[n_tiles++] = places[i];
  }
  GBytes *picture = uovo_export_tiles(tiles, n_tiles, options, NULL, &error);
  if (!picture)
    uovo_cli_refuse("%s", error->message);
  return picture;
}

static UovoExit plot(const UovoInput *input, const UovoExport *options, const char *path)
{
  bool needs_runs = false;
  if (!check_panes(input, &needs_runs))
    return UOVO_EXIT_BAD_INPUT;
  if (needs_runs)
    uovo_scene_complete(input->scene, NULL);
  g_autoptr(GBytes) picture = draw(input, options);
  if (!picture)
    return UOVO_EXIT_BAD_INPUT;
  g_autoptr(GError) error = NULL;
  g_autoptr(GFile) file = g_file_new_for_path(path);
  if (!uovo_file_replace(file, picture, &error))
    return uovo_cli_refuse("%s", error->message);
  return needs_runs ? uovo_input_report_failures(input) : UOVO_EXIT_OK;
}

static UovoExit run(GStrv arguments)
{
  g_auto(GStrv) views = NULL;
  g_auto(GStrv) assignments = NULL;
  g_autofree char *path = NULL;
  g_autofree char *size = NULL;
  double dpi = 96;
  gboolean transparent = FALSE;
  gboolean presenting = FALSE;
  const GOptionEntry entries[] = {
      {"view", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &views,
       N_("Draw this view, rather than the document’s panes; may be repeated"), N_("NAME")},
      {"option", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &assignments, N_("Set an option of the view"),
       N_("NAME=VALUE")},
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &path, N_("The PNG, SVG or PDF file to write"),
       N_("OUT")},
      {"size", 0, 0, G_OPTION_ARG_FILENAME, &size, N_("The size in pixels, at 96 to the inch"),
       "WxH"},
      {"dpi", 0, 0, G_OPTION_ARG_DOUBLE, &dpi, N_("The resolution of a PNG"), "DPI"},
      {"transparent", 0, 0, G_OPTION_ARG_NONE, &transparent, N_("Leave the background out"), NULL},
      {"large", 0, 0, G_OPTION_ARG_NONE, &presenting, N_("Use large type and thick lines"), NULL},
      G_OPTION_ENTRY_NULL};
  g_auto(UovoInput) input = {0};
  if (!uovo_input_read(&input, &uovo_command_plot, arguments, entries))
    return UOVO_EXIT_BAD_INPUT;
  if (!path)
    return uovo_cli_refuse(_("Say where the picture goes, as in -o figure.png"));
  if (!(dpi > 0))
    return uovo_cli_refuse(_("--dpi takes a number above 0"));

  if (!views && uovo_document_count(input.document, UOVO_GROUP_PANE) == 0)
    views = uovo_view_defaults(input.scene->model->problem);
  if (views)
    choose_panes(input.document, views);
  size_t n_panes = uovo_document_count(input.document, UOVO_GROUP_PANE);
  if (views && n_panes > UOVO_MAX_PANES)
    return uovo_cli_refuse(_("A picture holds at most %d views"), UOVO_MAX_PANES);
  for (size_t i = 0; assignments && assignments[i]; i++)
    if (!set_option(input.document, assignments[i]))
      return UOVO_EXIT_BAD_INPUT;

  UovoExport options = {.scale = dpi / 96, .transparent = transparent, .presenting = presenting};
  g_autoptr(GError) error = NULL;
  if (!read_size(size ? size : n_panes > 1 ? "1200x700" : "800x600", &options))
    return UOVO_EXIT_BAD_INPUT;
  if (!uovo_format_from_name(path, &options.format, &error) || !uovo_export_check(&options, &error))
    return uovo_cli_refuse("%s", error->message);
  return plot(&input, &options, path);
}

const UovoCommand uovo_command_plot = {"plot", "FILE", N_("Draw views as PNG, SVG or PDF"), run};
