/* One open document and all that follows from it: the problem, the runs as they are solved in the
 * background, and the history of edits. Widgets read it and edit through it. It has no widgets of
 * its own, and belongs to the main thread.
 *
 * Signals, none with arguments:
 *   changed          the document changed in any way: by an edit, undo or loading
 *   problem-changed  the problem (and so the list of parameters) or the text's error changed
 *   scene-changed    there is a new scene: new settings, or new results
 *   time-changed     the timeline moved
 */
#pragma once

#include "views/scene.h"

#define UOVO_TYPE_WORKSPACE (uovo_workspace_get_type())
G_DECLARE_FINAL_TYPE(UovoWorkspace, uovo_workspace, UOVO, WORKSPACE, GObject)

UovoWorkspace *uovo_workspace_new(void);

/* Takes @document, forgets the history, and counts as saved. A document without runs or panes gets
 * `auto` and the views that suit it. */
void uovo_workspace_load(UovoWorkspace *self, UovoDocument *document);

/* Takes @document in the same way, but as one step of undo. */
void uovo_workspace_replace(UovoWorkspace *self, UovoDocument *document);

/* Change it as you like and then call uovo_workspace_commit(). Undo and loading replace it and its
 * groups, so remember groups by kind and index, not by address. */
UovoDocument *uovo_workspace_get_document(UovoWorkspace *self);

/* Records what changed as one step of undo, and solves again what it touches. Commits that follow
 * each other closely with the same @gesture ("typing", "slider mu") are one step; NULL never is. */
void uovo_workspace_commit(UovoWorkspace *self, const char *gesture);

/* Commits @text as the mathematics. Further orbits are removed if it gives their numbers to other
 * states. */
void uovo_workspace_type(UovoWorkspace *self, const char *text);

/* Writes @value, a plain number, into the text and commits. Nothing is compiled again. */
void uovo_workspace_set_parameter(UovoWorkspace *self, const char *name, const char *value);

bool uovo_workspace_can_undo(UovoWorkspace *self);
bool uovo_workspace_can_redo(UovoWorkspace *self);
void uovo_workspace_undo(UovoWorkspace *self);
void uovo_workspace_redo(UovoWorkspace *self);

bool uovo_workspace_is_modified(UovoWorkspace *self);
void uovo_workspace_set_modified(UovoWorkspace *self, bool modified);

/* What is wrong with the text, or NULL. While there is an error, the last good scene stays. */
const UovoDiagnostic *uovo_workspace_get_error(UovoWorkspace *self);

/* NULL until the text has been good once. Its model has the parameters' present values. A new
 * scene with the same memo differs from the last in its results or its orbits only. */
UovoScene *uovo_workspace_get_scene(UovoWorkspace *self);

/* The scene to draw. It is the same, except that for a moment after an edit it is still the one
 * before, so that quick runs never show as empty plots and a dragged slider gives whole pictures.
 */
UovoScene *uovo_workspace_get_shown_scene(UovoWorkspace *self);

/* For the document's run @index: its place in the scene, or NULL when it is hidden or unsound; and
 * what is wrong with its settings, or NULL. */
const UovoSceneRun *uovo_workspace_get_run(UovoWorkspace *self, size_t index);
const char *uovo_workspace_get_run_error(UovoWorkspace *self, size_t index);

/* Whether it is still reading the text or solving, and how far the runs have come, from 0 to 1. */
bool uovo_workspace_is_busy(UovoWorkspace *self);
double uovo_workspace_get_progress(UovoWorkspace *self);

/* Stops the runs, which keep what they have, and cancels uovo_workspace_get_cancellable(). */
void uovo_workspace_stop(UovoWorkspace *self);
/* Solves everything again, as after a stop. */
void uovo_workspace_restart(UovoWorkspace *self);

/* For slow work on the shown scene: cancelled by Stop, and when a scene with another memo is shown.
 */
GCancellable *uovo_workspace_get_cancellable(UovoWorkspace *self);

/* The timeline's position, or NaN while it is not in use. */
double uovo_workspace_get_time(UovoWorkspace *self);
void uovo_workspace_set_time(UovoWorkspace *self, double time);
