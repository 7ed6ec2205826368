/* Keys, accessible names, small screens and presenting. */
#include "gui.h"
#include "state.h"

static const char pendulum[] = "g = 1 in [0, 4]\nH(q, p) = p^2/2 - g*cos(q)\nq(0) = 1\np(0) = 0\n"
                               "[run]\nmethod = hbvm(4,2)\nh = 0.1\n[run]\nmethod = verlet\n"
                               "[pane 1]\nview = phase\n[pane 2]\nview = drift\n";

static bool has_words(GtkWidget *widget)
{
  if (GTK_IS_LABEL(widget))
    return *gtk_label_get_text(GTK_LABEL(widget)) != '\0';
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
       child = gtk_widget_get_next_sibling(child))
    if (gtk_widget_get_mapped(child) && has_words(child))
      return true;
  return false;
}

static bool is_named(GtkWidget *widget)
{
  GtkAccessible *accessible = GTK_ACCESSIBLE(widget);
  bool is_button =
      GTK_IS_BUTTON(widget) || GTK_IS_MENU_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget);

  return gtk_test_accessible_has_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL) ||
         gtk_test_accessible_has_relation(accessible, GTK_ACCESSIBLE_RELATION_LABELLED_BY) ||
         (is_button && has_words(widget));
}

static bool is_control(GtkWidget *widget)
{
  return GTK_IS_BUTTON(widget) || GTK_IS_MENU_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget) ||
         GTK_IS_EDITABLE(widget) || GTK_IS_RANGE(widget) || GTK_IS_TEXT_VIEW(widget) ||
         GTK_IS_DROP_DOWN(widget) || GTK_IS_SWITCH(widget) ||
         g_str_equal(G_OBJECT_TYPE_NAME(widget), "UovoPlotView");
}

/* Returns how many controls it saw. The parts of a control go by its name. */
static int check_names(GtkWidget *widget)
{
  int count = 0;

  if (!gtk_widget_get_mapped(widget) || GTK_IS_SCROLLBAR(widget))
    return 0;
  if (is_control(widget)) {
    if (!is_named(widget))
      g_test_fail_printf("The %s “%s” in a %s has no name", G_OBJECT_TYPE_NAME(widget),
                         gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)),
                         G_OBJECT_TYPE_NAME(gtk_widget_get_parent(widget)));
    return 1;
  }
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
       child = gtk_widget_get_next_sibling(child))
    count += check_names(child);
  return count;
}

static void check_popovers(UovoWindow *window)
{
  GtkWidget *button;

  for (int i = 0; (button = gui_find_type(window, GTK_TYPE_MENU_BUTTON, i)); i++) {
    gtk_menu_button_popup(GTK_MENU_BUTTON(button));
    GtkWidget *popover = GTK_WIDGET(gtk_menu_button_get_popover(GTK_MENU_BUTTON(button)));
    gui_wait_frame(popover);
    check_names(popover);
    gtk_menu_button_popdown(GTK_MENU_BUTTON(button));
  }
}

static void test_names(void)
{
  static const char *const dialog_keys[] = {"ctrl+e", "ctrl+alt+e", "ctrl+n", "ctrl+question"};
  UovoWindow *window = gui_open(pendulum);

  gui_click(gui_get(window, "details_button"));
  gui_get(window, "run-name");
  g_assert_cmpint(check_names(GTK_WIDGET(window)), >, 40);
  check_popovers(window);

  for (size_t i = 0; i < G_N_ELEMENTS(dialog_keys); i++) {
    gui_focus(window);
    gui_key(dialog_keys[i]);
    g_assert_cmpint(check_names(GTK_WIDGET(gui_get_window(ADW_TYPE_WINDOW))), >, 0);
    gui_key("Escape");
    GUI_WAIT(!gui_find_window(ADW_TYPE_WINDOW));
  }
  gui_close(window);
}

static void test_keys(void)
{
  UovoWindow *window = gui_open(pendulum);
  GtkApplication *application = GTK_APPLICATION(gui_application());
  g_auto(GStrv) actions = g_action_group_list_actions(G_ACTION_GROUP(window));

  for (char **action = actions; *action; action++) {
    /* Escape leaves a presentation, which test_presenting() tries. */
    if (g_action_group_get_action_parameter_type(G_ACTION_GROUP(window), *action) ||
        g_str_equal(*action, "leave-presenting"))
      continue;
    g_autofree char *name = g_strconcat("win.", *action, NULL);
    g_auto(GStrv) keys = gtk_application_get_accels_for_action(application, name);
    if (!keys[0])
      g_error("%s has no key", name);
    g_auto(GStrv) owners = gtk_application_get_actions_for_accel(application, keys[0]);
    g_assert_cmpuint(g_strv_length(owners), ==, 1);
  }

  static const char *const places[][2] = {
      {"alt+1", "view"}, {"alt+2", "slider"}, {"alt+3", "add_button"}, {"alt+4", "grid"}};
  gui_key("F9");
  GUI_WAIT(!gui_find(window, "view", 0));
  for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
    gui_key(places[i][0]);
    gpointer root = i == 3 ? (gpointer)uovo_window_get_board(window) : window;
    GUI_WAIT(gtk_widget_get_state_flags(gui_get(root, places[i][1])) & GTK_STATE_FLAG_FOCUS_WITHIN);
  }
  gui_close(window);
}

static void assert_fits(UovoWindow *window, int width, int height)
{
  GtkRequisition least;

  gtk_widget_get_preferred_size(GTK_WIDGET(window), &least, NULL);
  g_assert_cmpint(least.width, <=, width);
  g_assert_cmpint(least.height, <=, height);
}

static void test_small_screen(void)
{
  UovoWindow *window = gui_open(pendulum);

  gui_key("F2");
  gui_get(window, "title-entry");
  gui_type("A very long title, which goes on for more than any header bar could hold\n");
  gui_key("ctrl+period");
  gui_get(window, "restart_button");
  g_assert_true(g_str_has_prefix(gtk_window_get_title(GTK_WINDOW(window)), "• A very long"));
  assert_fits(window, 1024, 600);
  gui_close(window);
}

static void test_presenting(void)
{
  static const char *const hidden[] = {"header", "view", "add_button", "results"};
  UovoWindow *window = gui_open(pendulum);
  double before = state_end(window, 0);

  gui_key("F5");
  gui_get(window, "stage_bar");
  for (size_t i = 0; i < G_N_ELEMENTS(hidden); i++)
    g_assert_null(gui_find(window, hidden[i], 0));
  g_assert_nonnull(gui_find(window, "plot", 1));
  g_assert_cmpint(check_names(GTK_WIDGET(window)), >=, 5);
  assert_fits(window, 1024, 768);

  gui_key("alt+2 Home");
  g_assert_cmpfloat(before, !=, 1);
  g_assert_cmpfloat(state_end(window, 0), ==, 1);
  g_assert_nonnull(gui_find(window, "stage_bar", 0));

  gui_click(gui_get(window, "stage_sidebar_button"));
  gui_get(window, "add_button");
  gui_key("F9");
  GUI_WAIT(!gui_find(window, "add_button", 0));

  gui_key("Escape");
  for (size_t i = 0; i < G_N_ELEMENTS(hidden); i++)
    gui_get(window, hidden[i]);
  g_assert_true(g_str_has_prefix(state_text(window), "g = 0 in"));
  gui_close(window);
}

int main(int argc, char **argv)
{
  g_setenv("GTK_A11Y", "test", TRUE);
  gui_init(&argc, &argv);
  g_test_add_func("/access/names", test_names);
  g_test_add_func("/access/keys", test_keys);
  g_test_add_func("/access/small-screen", test_small_screen);
  g_test_add_func("/access/presenting", test_presenting);
  return g_test_run();
}
