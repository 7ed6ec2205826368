/* The table of views. A view takes results in and gives a figure out, on a worker thread. */
#pragma once

#include "plot/figure.h"
#include "views/scene.h"

typedef enum {
  UOVO_OPTION_SWITCH,    /* true or false */
  UOVO_OPTION_CHOICE,    /* one of `choices` */
  UOVO_OPTION_INTEGER,   /* from min to max */
  UOVO_OPTION_FORMULA,   /* free text that the view reads */
  UOVO_OPTION_QUANTITY,  /* a state, a named quantity, an invariant or the independent variable */
  UOVO_OPTION_PARAMETER, /* a parameter's name */
  UOVO_OPTION_RUN,       /* a run's name */
} UovoOptionKind;

typedef struct {
  const char *value; /* NULL ends the list */
  const char *label; /* marked with N_() */
} UovoChoice;

/* A key of a `[pane]` group. The window builds its controls from these. */
typedef struct {
  const char *key;   /* NULL ends the list */
  const char *label; /* marked with N_(); NULL for a key that only gestures set */
  UovoOptionKind kind;
  const char *fallback; /* NULL: the view chooses to suit the problem */
  const UovoChoice *choices;
  int min;
  int max;
} UovoOption;

typedef struct UovoView UovoView;

typedef struct UovoViewRequest UovoViewRequest;
struct UovoViewRequest {
  const UovoView *view;
  UovoScene *scene;
  const UovoGroup *pane; /* its options; `x-range` and `y-range` hold the user's zoom */
  double width;          /* of the whole figure, in logical pixels */
  double height;
  GCancellable *cancellable;
  /* Takes a figure to show while a slow view works on. NULL where nobody is watching. */
  void (*partial)(const UovoViewRequest *request, UovoFigure *figure);
};

typedef enum {
  UOVO_GESTURE_CLICK,  /* on the background */
  UOVO_GESTURE_DRAG,   /* a handle of the figure has moved */
  UOVO_GESTURE_REMOVE, /* a handle was clicked with the secondary button, or Delete was pressed */
  UOVO_GESTURE_TURN,   /* a drag on a figure that turns: x and y are pixels since the last one */
} UovoGestureKind;

typedef struct {
  UovoGestureKind kind;
  int handle;
  double x; /* in the units of the axes */
  double y;
  double x_range[2]; /* what the axes show */
  double y_range[2];
} UovoGesture;

typedef enum {
  UOVO_VIEW_STREAMS = 1 << 0,      /* quick: build it again for each partial result */
  UOVO_VIEW_IGNORES_RUNS = 1 << 1, /* needs the runs' settings only, so need not wait for them */
  /* With neither, it is built when the scene changes, and again when the scene is complete. */
} UovoViewFlags;

struct UovoView {
  const char *name;  /* "phase" */
  const char *label; /* marked with N_() */
  const char *help;  /* one line, with what a click or a drag does; marked with N_() */
  UovoViewFlags flags;
  const UovoOption *options; /* may be NULL */

  /* Whether it has something to show for this problem; if not, @error says why. */
  bool (*fits)(const UovoProblem *problem, GError **error);

  /* It is called again after each pan, zoom and resize, so slow work belongs in the scene's memo.
   * NULL with @error set when an option is bad, or when it was cancelled. */
  UovoFigure *(*build)(const UovoViewRequest *request, GError **error);

  /* Turns a gesture into an edit of @document or of @pane, one of its groups, and tells whether it
   * changed anything. Quick, on the main thread. May be NULL. */
  bool (*react)(const UovoScene *scene, const UovoGesture *gesture, UovoDocument *document,
                UovoGroup *pane);
};

/* NULL past the end of the table. */
const UovoView *uovo_view_at(size_t index);
const UovoView *uovo_view_find(const char *name, GError **error);

/* Whether @key is one of the view's options, or a zoom; if not, @error names those that are. */
bool uovo_view_has_key(const UovoView *view, const char *key, GError **error);

/* Whether the view fits, and its options in @pane are sound. Other keys are passed over. */
bool uovo_view_check(const UovoView *view, const UovoProblem *problem, const UovoGroup *pane,
                     GError **error);

/* Sets @error to @reason unless @condition holds, and returns @condition. */
bool uovo_view_require(bool condition, GError **error, const char *reason);

/* The `fits` of a view that takes any differential equation, and no recurrence. */
bool uovo_view_fits_differential(const UovoProblem *problem, GError **error);

/* Checks the view, builds it, and applies the zoom. */
UovoFigure *uovo_view_build(const UovoViewRequest *request, GError **error);

/* An option's value, or else its fallback; NULL, false or 0 when it has neither. */
const char *uovo_view_option(const UovoViewRequest *request, const char *key);
bool uovo_view_switch(const UovoViewRequest *request, const char *key);
int uovo_view_integer(const UovoViewRequest *request, const char *key);

/* The run that a UOVO_OPTION_RUN names, or else the first; NULL when the scene has none. */
const UovoSceneRun *uovo_view_run(const UovoViewRequest *request, const char *key);

/* The user's zoom on one axis, if there is one. */
bool uovo_view_x_range(const UovoViewRequest *request, double range[2]);
bool uovo_view_y_range(const UovoViewRequest *request, double range[2]);

/* Hands a partial figure to whoever is watching, and frees it if nobody is. Takes @figure. */
void uovo_view_show_partial(const UovoViewRequest *request, UovoFigure *figure);

/* The names of the views that suit the problem best, for a document without panes. */
GStrv uovo_view_defaults(const UovoProblem *problem);
