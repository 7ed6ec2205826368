/* File choosers, questions and messages. The toolkit's own change from release to release, so only
 * this module names them.
 *
 * Each belongs to the window of @owner. A callback runs at most once, and never after @owner has
 * gone, so what it needs is best kept in @owner. All text is plain, not markup.
 */
#pragma once

#include <gtk/gtk.h>

typedef struct {
  const char *label;    /* marked with N_(); NULL ends the list */
  const char *suffixes; /* without dots, separated by spaces: "uovo ode"; "" for all files */
} UovoFileFilter;

/* @file is NULL when the user cancelled. */
typedef void (*UovoFileCallback)(GtkWidget *owner, GFile *file);

/* @filters may be NULL. The choosers start in the folder of uovo_dialog_set_folder(), or else where
 * the window's last one ended, or else in the working directory. */
void uovo_dialog_open_file(GtkWidget *owner, const char *title, const UovoFileFilter *filters,
                           UovoFileCallback callback);
void uovo_dialog_save_file(GtkWidget *owner, const char *title, const UovoFileFilter *filters,
                           const char *suggested_name, UovoFileCallback callback);
void uovo_dialog_choose_folder(GtkWidget *owner, const char *title, UovoFileCallback callback);
void uovo_dialog_set_folder(GtkWidget *owner, GFile *folder);

/* @title with what a file's name cannot hold replaced, a dot, and @suffix. */
char *uovo_dialog_suggest_name(const char *title, const char *suffix);

typedef enum {
  UOVO_ANSWER_CANCEL,
  UOVO_ANSWER_DISCARD,
  UOVO_ANSWER_ACCEPT,
} UovoAnswer;

/* A NULL label leaves that button out. Labels have mnemonics. Escape cancels. */
typedef struct {
  const char *heading;
  const char *body;
  const char *cancel;
  const char *discard; /* shown as destructive */
  const char *accept;  /* the default */
} UovoQuestion;

typedef void (*UovoAnswerCallback)(GtkWidget *owner, UovoAnswer answer);

void uovo_dialog_ask(GtkWidget *owner, const UovoQuestion *question, UovoAnswerCallback callback);
void uovo_dialog_error(GtkWidget *owner, const char *heading, const char *body);

/* For text that may be long: it is set flush left, and scrolls. */
void uovo_dialog_notes(GtkWidget *owner, const char *heading, const char *notes);

/* A passing note, in the nearest AdwToastOverlay around @owner or in the window behind it. */
void uovo_dialog_toast(GtkWidget *owner, const char *format, ...) G_GNUC_PRINTF(2, 3);

void uovo_dialog_about(GtkWidget *owner);
