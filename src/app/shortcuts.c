#include "config.h"

#include "app/shortcuts.h"

#include "app/help-window.h"

#include <glib/gi18n-lib.h>

/* A line without keys is a heading. Keys without an action are handled by a widget. */
static const struct {
  const char *title;
  const char *keys; /* alternatives are separated by spaces */
  const char *action;
} shortcuts[] = {
    {.title = N_("Documents")},
    {N_("New from a template"), "<Control>n", "win.new"},
    {N_("Open"), "<Control>o", "win.open"},
    {N_("Recent files"), "<Control><Alt>o", "win.recent"},
    {N_("Examples"), "<Control><Shift>o", "win.examples"},
    {N_("Lessons"), "<Control>l", "win.lessons"},
    {N_("Save"), "<Control>s", "win.save"},
    {N_("Save as"), "<Control><Shift>s", "win.save-as"},
    {N_("Change the title"), "F2", "win.retitle"},

    {.title = N_("Editing")},
    {N_("Undo"), "<Control>z", "win.undo"},
    {N_("Redo"), "<Control><Shift>z <Control>y", "win.redo"},
    {N_("Complete a name"), "<Control>space", NULL},
    {N_("Go to the error"), "F8", "win.go-to-error"},
    {N_("Show the system"), "<Control>i", "win.show-system"},
    {N_("Add a method"), "<Control>m", "win.add-run"},
    {N_("Stop solving"), "<Control>period", "win.stop"},
    {N_("Solve again"), "<Control>r", "win.restart"},

    {.title = N_("Plots")},
    {N_("Add a pane"), "<Control>t", "win.add-pane"},
    {N_("Export as a picture"), "<Control>e", "win.export"},
    {N_("Export the data"), "<Control><Alt>e", "win.export-csv"},
    {N_("Copy the plots"), "<Control><Shift>c", "win.copy-plots"},
    {N_("Play or pause"), "<Control>p", "win.play"},

    {.title = N_("In a plot")},
    {N_("Pan"), "Left Right Up Down", NULL},
    {N_("Zoom in or out"), "plus minus", NULL},
    {N_("Zoom in along one axis; with Shift, out"), "x y", NULL},
    {N_("Reset the zoom"), "0", NULL},
    {N_("Click in the middle, as to start an orbit"), "Return", NULL},
    {N_("Pick the next starting point"), "h", NULL},
    {N_("Move it, with any arrow"), "<Shift>Right", NULL},
    {N_("Remove it"), "Delete", NULL},
    {N_("Maximise the pane"), "m", NULL},
    {N_("Copy this plot"), "<Control>c", NULL},

    {.title = N_("Teaching")},
    {N_("Present"), "F5", "win.present"},
    {N_("Leave the presentation"), "Escape", NULL},
    {N_("Next step of the lesson"), "Page_Down", "win.lesson-next"},
    {N_("Previous step of the lesson"), "Page_Up", "win.lesson-previous"},
    {N_("Add this state as a step"), "<Control><Shift>l", "win.lesson-add-step"},

    {.title = N_("Moving about")},
    {N_("Problem"), "<Alt>1", "win.focus-editor"},
    {N_("Parameters"), "<Alt>2", "win.focus-parameters"},
    {N_("Methods"), "<Alt>3", "win.focus-runs"},
    {N_("Plots"), "<Alt>4", "win.focus-plots"},
    {N_("Show or hide the sidebar"), "F9", "win.sidebar"},
    {N_("Main menu"), "F10", NULL},

    {.title = N_("General")},
    {N_("How to write a problem"), "F1", "win.reference"},
    {N_("Keyboard shortcuts"), "<Control>question", "win.shortcuts"},
    {N_("About Uovo"), "<Shift>F1", "win.about"},
    {N_("New window"), "<Control><Shift>n", "app.new-window"},
    {N_("Close the window"), "<Control>w", "window.close"},
    {N_("Quit"), "<Control>q", "app.quit"},
};

void uovo_shortcuts_install(GtkApplication *application)
{
  for (size_t i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
    if (!shortcuts[i].action)
      continue;
    g_auto(GStrv) keys = g_strsplit(shortcuts[i].keys, " ", -1);
    gtk_application_set_accels_for_action(application, shortcuts[i].action,
                                          (const char *const *)keys);
  }
}

static void fill(UovoHelpPage *page)
{
  for (size_t i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
    if (shortcuts[i].keys)
      uovo_help_page_add(page, gtk_shortcut_label_new(shortcuts[i].keys), _(shortcuts[i].title));
    else
      uovo_help_page_add_heading(page, _(shortcuts[i].title));
  }
}

void uovo_shortcuts_show(GtkWindow *parent)
{
  uovo_help_window_show(parent, _("Keyboard Shortcuts"), fill);
}
