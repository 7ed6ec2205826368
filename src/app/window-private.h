/* What window.c, window-actions.c and window-files.c share. */
#pragma once

#include "app/sidebar.h"
#include "app/window.h"

/* What the user asked for, which drops the document once the question about it is settled. */
typedef struct {
  bool close;
  GFile *file;
  char *example;
} UovoIntent;

struct _UovoWindow {
  AdwApplicationWindow parent;

  GtkWidget *header;
  GtkMenuButton *recent_button;
  GtkMenuButton *title_button;
  AdwWindowTitle *title;
  GtkMenuButton *menu_button;
  GtkWidget *stop_button;
  GtkWidget *restart_button;
  GtkProgressBar *progress;
  GtkPaned *paned;
  AdwBin *stage_bar;
  GtkWidget *stage_tools;

  UovoWorkspace *workspace;
  UovoSidebar *sidebar;
  UovoBoard *board;

  GFile *file; /* where the document came from or was saved to, or NULL */
  char *etag;  /* of that file at that time, or NULL */
  UovoIntent intent;
  UovoDraft *draft;
  guint draft_source;
  bool draft_failed;

  guint progress_source;
  int busy_ticks;
  bool presenting;
  bool was_fullscreen;
  bool had_sidebar; /* before the presentation */
};

/* window.c */
char *uovo_window_document_title(UovoWindow *self);
void uovo_window_update_title(UovoWindow *self);
void uovo_window_set_presenting(UovoWindow *self, bool presenting);

/* window-actions.c */
void uovo_window_actions_init(UovoWindow *self);
void uovo_window_actions_update(UovoWindow *self);

/* window-files.c. The requests ask about unsaved work first. */
void uovo_window_request_file(UovoWindow *self, GFile *file);
void uovo_window_request_example(UovoWindow *self, const char *name);
bool uovo_window_request_close(UovoWindow *self); /* true if it may close at once */
void uovo_window_choose_file(UovoWindow *self);
void uovo_window_save(UovoWindow *self);
void uovo_window_save_as(UovoWindow *self);
void uovo_window_schedule_draft(UovoWindow *self);
void uovo_window_files_dispose(UovoWindow *self);
